import test from "ava";
import { partialJson } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { damaged, oneOf } from "../support/damage.js";
import { collect } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const lenient = partialJson({ lenient: true });
const { raw } = String;
const FENCE = "```";

const AROUND = [
  `Here is the list [short form]:\n\n${FENCE}json\n@\n${FENCE}\nEnjoy {it}!`,
  `See [1] and fill in {name}:\n${FENCE}\n@\n${FENCE}`,
  `${FENCE}python\nprint({"x": 1})\n${FENCE}\ngives\n@`,
  `${FENCE}js\n@\n${FENCE}`,
  '<think>Perhaps {"a": 2}?\n[3]\nNo.</think>@',
  "Hm.\n<thinking>\n{}</thinking>\n\n@\n",
  "[Note] 3 things, `so` to say:\n@",
  "the answer is @, as you asked.",
  "nothing but @",
  '@\n\nI left out {"b": 2} [and more].\n[1]: a source',
];

test("the value is found in prose, which without lenient is an error that names it", (t) => {
  for (const around of AROUND) {
    for (const value of [{ a: [1] }, [{ a: "}" }]]) {
      const text = around.replace("@", JSON.stringify(value));
      const { values, error } = collect(lenient, [...text]);
      t.deepEqual([values.at(-1), error], [value, undefined], text);
      checkChunking(lenient, text);
      if (text[0] !== "[") t.regex(collect(partialJson(), text).error.message, /set lenient/, text);
    }
  }
});

test("a scalar is the value if it has its line or a fence to itself", (t) => {
  for (const [text, value] of [
    ["42\nThat is all.", 42],
    ['"a"', "a"],
    ["<think>1</think> true", true],
    [`${FENCE}null${FENCE}`, null],
    [`So:\n${FENCE}json\n7\n${FENCE}`, 7],
  ] as const) {
    const { values, error } = collect(lenient, text);
    t.deepEqual([values.at(-1), error], [value, undefined], text);
  }
});

test("nothing of the answer is lost in silence", (t) => {
  for (const [text, message] of [
    ['{"a": 1}, "b": 2}', /out of place/],
    ['{"a": 1}\n  "b": 2', /out of place/],
    ['{"a": "say "} now"}', /out of place/],
    ["[1, 2], 3", /out of place/],
    ["[1]]", /out of place/],
    ['"a": 1', /out of place/],
    ['"a "b" c"', /out of place/],
    ['{"a": 1}\n{"b": 2}', /jsonSequence/],
    ['{"a": 1} [2]', /jsonSequence/],
    ['With {"a": 0} as the default, it is {"a": 1}', /jsonSequence/],
    [`${FENCE}json\n[1]\n${FENCE}\nor\n${FENCE}json\n[2]\n${FENCE}`, /jsonSequence/],
    ["It is {a: 1, b: [2, 3]}", /unexpected "a"/],
    ["I cannot help with that.", /no JSON value/],
    ['<think>{"a": 1}', /inside <think>/],
  ] as const) {
    t.regex(collect(lenient, text).error?.message ?? "", message, text);
    checkChunking(lenient, text);
  }
});

const STRINGS = [
  ...[
    raw`E:\games\backup`,
    raw`C:\temp\new folder\data.txt`,
    raw`Saved in C:\Program Files\tool\run.exe today`,
    raw`src\bin\components\table.tsx`,
    raw`..\tools\data`,
    raw`\\server\share\new`,
    raw`\frac{\pi}{2} + \beta`,
  ].map((text) => [text, text]),
  [raw`C:\\games\data\new`, raw`C:\games\data\new`],
  [raw`C:\users\Ren\u00e9\tmp`, raw`C:\users\René\tmp`],
  [raw`In C:\data.\nNext`, "In C:\\data.\nNext"],
  [raw`match(/\d+/);\nreturn;`, "match(/\\d+/);\nreturn;"],
  [raw`Plan A:\nuse \d`, "Plan A:\nuse \\d"],
  [raw`\alpha\nNext`, "\\alpha\nNext"],
];

test("backslashes that escape nothing are kept, with the others of their path", (t) => {
  for (const [written, meant] of STRINGS) {
    t.deepEqual(collect(lenient, `["${written}"]`).values.at(-1), [meant]);
    checkChunking(lenient, `["${written}"]`);
  }
});

test("valid JSON is read as it is without lenient", (t) => {
  const text = fc.string({ unit: oneOf(...'\\\n\t\b\f\x01"ab. ', "C:", "é") });
  const property = fc.property(fc.oneof(text, fc.array(text), fc.jsonValue()), (value) => {
    const written = JSON.stringify(value);
    return JSON.stringify(collect(lenient, [...written]).values.at(-1)) === written;
  });
  t.notThrows(() => fc.assert(property, runsOf(8259, 300)));
});

test("damaged answers come out the same however they are cut", (t) => {
  const answer = fc
    .tuple(oneOf(...AROUND), oneOf(...STRINGS))
    .map(([around, [written]]) => around.replace("@", `["${written}"]`));
  const property = fc.property(
    damaged(answer, '\\"`[]{}\n'),
    (text) => void checkChunking(lenient, text),
  );
  t.notThrows(() => fc.assert(property, runsOf(24, 30)));
});
