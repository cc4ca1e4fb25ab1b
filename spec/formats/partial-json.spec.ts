import assert from "node:assert/strict";
import test from "ava";
import { LimitError, ParseError, parseSync, pushParser } from "dripfeed";
import { partialJson, type PartialJsonOptions } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { collect, cutAt, inChunks } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const RUNS = runsOf(15, 230);
const isContainer = (value: unknown) => typeof value === "object" && value !== null;

const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "medium" },
    fc.oneof(fc.double({ noNaN: true }), fc.integer(), fc.constantFrom(true, false, null)),
    fc.string({ unit: fc.constantFrom(...'ab "\\\né🌲') }),
    fc.array(tie("value"), { maxLength: 4 }),
    fc
      .uniqueArray(fc.tuple(fc.constantFrom("a", "", "🌲", "__proto__", "k\n"), tie("value")), {
        selector: ([key]) => key,
      })
      .map(Object.fromEntries),
  ),
}));
const documents = fc.tuple(values, fc.nat(2), fc.boolean()).map(([value, indent, ascii]) => {
  const text = JSON.stringify(value, null, indent);
  return ascii
    ? text.replace(/[^\n -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`)
    : text;
});
const cuts = fc.oneof(fc.array(fc.nat(), { maxLength: 12 }), fc.constant([...Array(400).keys()]));

/** Whether `later` is `earlier` grown at its end, and shares all that has not changed. */
function assertGrows(earlier: any, later: any, sharing: boolean) {
  if (typeof earlier === "string")
    return assert.ok(later.startsWith(earlier) && (earlier as any).isWellFormed());
  if (!isContainer(earlier)) return assert.equal(later, earlier);
  if (sharing && JSON.stringify(earlier) === JSON.stringify(later))
    return assert.equal(later, earlier);
  const keys = Object.keys(earlier);
  assert.deepEqual(Object.keys(later).slice(0, keys.length), keys);
  for (const key of keys.slice(0, -1))
    (sharing ? assert.equal : assert.deepEqual)(later[key], earlier[key]);
  for (const key of keys.slice(-1)) assertGrows(earlier[key], later[key], sharing);
}

/** Each snapshot, with a copy of it from the moment that it came. */
function watch(chunks: string[], options?: PartialJsonOptions) {
  const seen: { snapshot: any; copy: any }[] = [];
  const onEmit = (snapshot: unknown) => seen.push({ snapshot, copy: structuredClone(snapshot) });
  const pushed = pushParser(partialJson(options), { onEmit });
  for (const chunk of chunks) pushed.write(chunk);
  return { seen, end: () => pushed.end() };
}

test("snapshots only grow, never change, share what is finished and end in the value", (t) => {
  const property = fc.property(documents, cuts, (text, at) => {
    const { seen, end } = watch(cutAt(text, at));
    const result = end();
    assert.deepEqual(result, JSON.parse(text));
    for (const [i, { snapshot, copy }] of seen.entries()) {
      assert.deepEqual(snapshot, copy);
      assertGrows(snapshot, i + 1 < seen.length ? seen[i + 1].snapshot : result, true);
      if (i > 0) assert.notDeepEqual(snapshot, seen[i - 1].snapshot);
    }
  });
  t.notThrows(() => fc.assert(property, RUNS));
});

test("a snapshot depends only on what has arrived, and inPlace shows the same in one value", (t) => {
  const property = fc.property(documents, cuts, fc.nat(), (text, at, length) => {
    const prefix = text.slice(0, length % (text.length + 1));
    const { seen } = watch(cutAt(prefix, at));
    assert.deepEqual(seen.at(-1)?.copy, watch([prefix]).seen.at(-1)?.copy);
    const inPlace = watch(cutAt(prefix, at), { inPlace: true }).seen;
    assert.deepEqual(
      inPlace.map(({ copy }) => copy),
      seen.map(({ copy }) => copy),
    );
    for (const { snapshot } of inPlace)
      if (isContainer(snapshot)) assert.equal(snapshot, inPlace[0].snapshot);
  });
  t.notThrows(() => fc.assert(property, RUNS));
});

test("cut-short input is an error, after snapshots that are true of the whole", (t) => {
  const property = fc.property(
    documents,
    cuts,
    fc.nat(),
    fc.boolean(),
    (inner, at, length, lenient) => {
      const text = `[${inner}]`;
      const { values, error } = collect(
        partialJson({ lenient }),
        cutAt(text.slice(0, length % text.length), at),
      );
      assert.ok(error instanceof ParseError);
      for (const snapshot of values) assertGrows(snapshot, JSON.parse(text), false);
    },
  );
  t.notThrows(() => fc.assert(property, RUNS));
});

test("an escape that the end of the input cuts is not shown as a path", (t) => {
  for (const cut of ["\\ud", "\\ud83c\\udf3"])
    t.deepEqual(collect(partialJson({ lenient: true }), `["a${cut}`).values, [["a"]]);
});

test("onComplete hears of every part once, innermost first, as it stands in the result", (t) => {
  const parts = (value: any, path: any[]): any[] => [
    ...Object.entries(isContainer(value) ? value : {}).flatMap(([key, part]) =>
      parts(part, [...path, Array.isArray(value) ? Number(key) : key]),
    ),
    [value, path],
  ];
  const property = fc.property(documents, cuts, (text, at) => {
    const heard: any[] = [];
    const wanted = parts(
      watch(cutAt(text, at), { onComplete: (...all) => heard.push(all) }).end(),
      [],
    );
    assert.deepEqual(heard, wanted);
    heard.forEach(([value], i) => assert.equal(value, wanted[i][0]));
  });
  t.notThrows(() => fc.assert(property, RUNS));
});

const SHOWS: [arrived: string, snapshot: unknown][] = [
  ['{"a', {}],
  ['{"a":', {}],
  ['{"a":"', { a: "" }],
  ['{"a":"x\\u00', { a: "x" }],
  ['["x\\ud83c', ["x"]],
  ['["x\\ud83c\\udf32', ["x🌲"]],
  ['["x\\ud83c"', ["x\ud83c"]],
  ["[1,-", [1]],
  ["[1,2", [1]],
  ["[1,2 ", [1, 2]],
  ["[tru", []],
  ["[true", [true]],
  ['[[{"a":[', [[{ a: [] }]]],
  ["null", null],
];

test("what shows when", (t) => {
  for (const [arrived, snapshot] of SHOWS)
    t.deepEqual(watch([arrived]).seen.at(-1)!.copy, snapshot, arrived);
});

test("what came in the same chunk as an error is not lost", (t) => {
  t.deepEqual(collect(partialJson(), '{"a":[1,2.x').values, [{ a: [1] }]);
  t.deepEqual(collect(partialJson(), "[1] 2").values, [[1]]);
  t.regex(collect(partialJson(), "[1] 2").error.message, /end of input/);
  t.deepEqual(parseSync(partialJson({ bigint: true }), '{"a":1,"a":9007199254740993}'), {
    a: 9007199254740993n,
  });
});

const WRITTEN: [string, unknown][] = [
  ['```json\n{"a":1}\n```\n', { a: 1 }],
  ["```\n12", 12],
  ['{"a\nb":"c\r\n\td"}', { "a\nb": "c\r\n\td" }],
  [String.raw`["\d \' \user \u00e9"]`, ["\\d ' \\user é"]],
];

test("lenient takes what language models write, and errors name it", (t) => {
  for (const [text, value] of WRITTEN) {
    t.deepEqual(collect(partialJson({ lenient: true }), inChunks(text, 1)).values.at(-1), value);
    t.regex(collect(partialJson(), text).error.message, /set lenient/, text);
    checkChunking(partialJson({ lenient: true }), text);
    checkChunking(partialJson(), text);
  }
});

test("the limits apply", (t) => {
  for (const text of [
    `"${"x".repeat(200)}"`,
    `"${"\\n".repeat(200)}"`,
    `{"${"k".repeat(200)}":1}`,
    "[".repeat(99),
  ]) {
    const { error } = collect(partialJson(), inChunks(text, 7), {
      maxBuffered: 100,
      maxDepth: 100,
    });
    t.true(error instanceof LimitError, text);
  }
});
