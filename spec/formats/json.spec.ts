import test from "ava";
import { LimitError, type ParseError, parseSync, Stream } from "dripfeed";
import { json, jsonSequence, jsonValue, lines, ndjson, sse } from "dripfeed/formats";
import { collect, inChunks } from "../support/run.js";

test("a path selects by key, index and wildcard", (t) => {
  const text = '{"list":[{"a":1},{"a":null},7,{"b":2}],"other":{"x":{"a":3}}}';
  t.deepEqual(collect(json({ path: ["list", "*", "a"] }), text).values, [1, null]);
  t.deepEqual(collect(json({ path: ["*", "*", "a"] }), text).values, [1, null, 3]);
  t.deepEqual(collect(json({ path: ["list", 2] }), text).values, [7]);
  t.throws(() => json({ path: "list.*" as any }), { message: /array/ });
});

test("what a path leaves out is not held", (t) => {
  const text = `{"skip":"${"x\\n".repeat(5000)}${"y".repeat(5000)}","keep":[1]}`;
  t.deepEqual(collect(json({ path: ["keep", "*"] }), inChunks(text, 50), { maxBuffered: 100 }), {
    values: [1],
    error: undefined,
  });
});

test("bigint is for integers that a number cannot hold", (t) => {
  const text =
    "[9007199254740991,9007199254740992,-9007199254740993,1e30,-0,12345678901234567890.0]";
  const expected = [
    9007199254740991,
    9007199254740992n,
    -9007199254740993n,
    1e30,
    -0,
    1.2345678901234567e19,
  ];
  t.deepEqual(parseSync(json({ bigint: true }), text), expected);
  t.deepEqual(collect(ndjson({ bigint: true }), text).values, [expected]);
});

test("__proto__ is an ordinary key", (t) => {
  const value = parseSync(json(), '{"__proto__":{"a":1}}');
  t.is(Object.getPrototypeOf(value), Object.prototype);
  t.deepEqual(Object.keys(value as object), ["__proto__"]);
});

test("jsonValue stops at the value's last character", (t) => {
  const stream = Stream.ofText(' {"a":1} 12\n"x"rest');
  t.deepEqual(
    [1, 2, 3].map(() => stream.matchSync(jsonValue())),
    [{ a: 1 }, 12, "x"],
  );
  t.is([...stream].join(""), "rest");
});

test("deep nesting parses, up to a LimitError", (t) => {
  t.true(Array.isArray(parseSync(json(), "[".repeat(20_000) + "]".repeat(20_000))));
  t.throws(() => parseSync(json(), "[".repeat(1e6)), { instanceOf: LimitError });
});

test("each of the JSON formats points to the one that reads the input", (t) => {
  const indented = '{\n "a": 1\n}\n{\n "a": 2\n}\n';
  t.regex(collect(json(), indented).error.message, /use jsonSequence$/);
  for (const text of [indented, "{}{}", "\x1e1\n", '{"a":\n1}']) {
    t.regex(collect(ndjson(), text).error.message, /jsonSequence/, text);
    t.is(collect(jsonSequence(), text).error, undefined);
  }
  t.regex(collect(json(), '{"a":1}\n{"a":2}\n').error.message, /line 2.*use ndjson/);
  t.regex(collect(ndjson(), '{\n  "a": 1\n}\n').error.message, /use json/);
});

test("ndjson reports each bad line and goes on", (t) => {
  const errors: ParseError[] = [];
  const { values } = collect(
    ndjson({ onError: (error) => errors.push(error) }),
    '1\r\n{"a":\r\n\r\n2 3\r\nnull\r\n"x',
  );
  t.deepEqual(values, [1, null]);
  t.deepEqual(
    errors.map(({ location }) => location.line),
    [2, 4, 6],
  );
});

test("maxLength counts a line without its ending", (t) => {
  t.deepEqual(collect(lines({ maxLength: 2 }), "ab\r\n\r\ncd").values, ["ab", "", "cd"]);
  t.true(collect(lines({ maxLength: 2 }), "abc").error instanceof LimitError);
});

test("sse flushes on request, and tells of comments", (t) => {
  const comments: string[] = [];
  const parser = sse({ flushAtEnd: true, onComment: (comment) => comments.push(comment) });
  for (const ending of ["", "\n", "\r"]) {
    t.deepEqual(collect(parser, `: hi\nid: 7\nevent: e\ndata: q${ending}`).values, [
      { type: "e", data: "q", lastEventId: "7" },
    ]);
  }
  t.deepEqual(comments, ["hi", "hi", "hi"]);
  t.is(collect(sse(), Buffer.from("data: \xff\n\n", "latin1")).values[0].data, "\ufffd");
});

const MENDED: [option: string, text: string, value: unknown][] = [
  ["nonFinite", "[NaN]", [NaN]],
  ["nonFinite", '{"a":Infinity}', { a: Infinity }],
  ["nonFinite", "-Infinity", -Infinity],
  ["comments", "/* a */ 1", 1],
  ["comments", "[1] // a", [1]],
  ["comments", '{/**/"a":1}', { a: 1 }],
  ["comments", '{"a"/* * / **/:1}', { a: 1 }],
  ["comments", '{"a":/**/"//"}', { a: "//" }],
  ["comments", '{"a":1/**/}', { a: 1 }],
  ["comments", "[1/**/,2]", [1, 2]],
  ["comments", "[1, ]", [1]],
  ["comments", '{"a":1,}', { a: 1 }],
];

for (const [option, text, value] of MENDED) {
  test(`${text} needs ${option}, and the error says so`, (t) => {
    for (const format of [json, ndjson, jsonSequence] as any[]) {
      t.regex(collect(format(), text).error.message, RegExp(`set ${option}`));
      const read = collect(format({ [option]: true }), inChunks(text, 1));
      t.deepEqual(read, { values: [value], error: undefined });
    }
    for (const path of [["*"], ["none"]]) {
      t.regex(collect(json({ path }), text).error.message, RegExp(`set ${option}`));
      t.is(collect(json({ path, [option]: true }), text).error, undefined);
    }
  });
}

test("an option is not named where it would not help, and takes no more than it says", (t) => {
  for (const text of ["None", "[1/2]", "[,]", "[1,,]", "-NaN", "1 /* a", "-\n"]) {
    t.notRegex(
      collect(json({ comments: text.includes("*") }), text).error.message,
      /set |use /,
      text,
    );
    const { error } = collect(json({ comments: true, nonFinite: true }), text);
    t.regex(String(error), /^Parse(?:Error|Failure): line 1, column \d: unexpected /, text);
  }
});

test("jsonSequence takes a path, and gives the values before an error", (t) => {
  t.deepEqual(collect(jsonSequence(), '1 2"a"[]\x1enull\n{').values, [1, 2, "a", [], null]);
  t.deepEqual(collect(jsonSequence({ path: ["*"] }), "[1,2][3]").values, [1, 2, 3]);
  t.regex(collect(jsonSequence(), "1 {").error.message, /end of input/);
});

test("ndjson drops the marks of joined files, and padding", (t) => {
  for (const ending of ["\n\x1a", "\x1a\r\n", "\0\0", "\n\ufeff"]) {
    const read = collect(ndjson(), Buffer.from(`\ufeff1\n\ufeff{}${ending}`));
    t.deepEqual(read, { values: [1, {}], error: undefined });
  }
});

test("sse tells of lines that are no fields, also of a last one", (t) => {
  const seen: string[] = [];
  collect(sse({ onUnknown: (line) => seen.push(line) }), 'Data: a\n:b\nid\n\n{"error":1}');
  t.deepEqual(seen, ["Data: a", '{"error":1}']);
});

const CUT_NUMBERS: [parser: any, input: string, values: unknown[]][] = [
  [json({ path: ["*"] }), "[1000,2500,37", [1000, 2500]],
  [json({ path: ["*"] }), "[7,12.", [7]],
  [json({ path: ["*"] }), "[7,-1e", [7]],
  [json({ path: ["*"], bigint: true }), '{"a":7 ,"b":1\0\0', [7]],
  [json({ path: ["*"] }), '[7,"a"', [7, "a"]],
  [json({ path: [] }), "12.", []],
  [jsonSequence(), "1 12e+", [1]],
  [jsonSequence(), "\x1e1000\n\x1e25\x1e3750\n", [1000]],
  [jsonSequence(), "\x1e1000\n\x1e25", [1000]],
  [jsonSequence({ path: ["*"] }), "\x1e[1,25\x1e[3]\n", [1]],
];

for (const [parser, input, expected] of CUT_NUMBERS) {
  test(`no number that was cut short is emitted from ${JSON.stringify(input)}`, (t) => {
    for (const source of [input, [...input]]) {
      const { values, error } = collect(parser, source);
      t.deepEqual([values, error?.name], [expected, "ParseError"]);
    }
  });
}
