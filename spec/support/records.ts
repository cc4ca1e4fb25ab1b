// Random input for the formats that have shortcuts, with random options.
import fc from "fast-check";
import { damaged, oneOf } from "./damage.js";

const some = <T>(item: fc.Arbitrary<T>, maxLength: number, minLength = 0) =>
  fc.array(item, { minLength, maxLength, size: "max" });
const joined = (item: fc.Arbitrary<string>, most: number, least = 0) =>
  some(item, most, least).map((all) => all.join(""));
/** Each option is left out more often than not. "heard" stands for a callback. */
const optionsOf = (choices: Record<string, unknown[]>) =>
  fc.record(
    Object.fromEntries(
      Object.entries(choices).map(([name, values]) => [
        name,
        oneOf(undefined, undefined, undefined, ...values.slice(0, 1), ...values),
      ]),
    ),
  );
const ending = oneOf("\n", "\n", "\r\n", "\r");
const inLines = (line: fc.Arbitrary<string>, most: number) =>
  joined(
    fc.tuple(line, ending).map((parts) => parts.join("")),
    most,
  );

const sseLine = oneOf(
  "",
  "",
  "",
  "data: a",
  "data:é b",
  "data",
  "data:",
  "data:  x",
  "event: e",
  "event:",
  "id: 1",
  "id:2",
  "id: \0",
  "id",
  ": ping",
  "retry: 5",
  "datum: 1",
);

const cell = oneOf(
  "a",
  "b c",
  "12",
  "é",
  "",
  " x",
  "y ",
  '"q"',
  '"a,b;c"',
  '"x""y"',
  '"l\nm"',
  ' "s"',
  "'t'",
  "u\\",
  "# n",
  "\t",
);
const table = fc
  .tuple(oneOf(...",;\t|"), fc.integer({ min: 1, max: 10 }), ending)
  .chain(([delimiter, width, end]) => {
    const top = Array.from(
      { length: 11 },
      (_, row) =>
        Array.from({ length: width }, (_, column) => `${row ? row : "h"}${column}`).join(
          delimiter,
        ) + end,
    );
    const row = fc.oneof(
      { weight: 8, arbitrary: some(cell, width, width) },
      some(cell, width + 1),
      fc.constant([top[0].trimEnd()]),
    );
    const rows = joined(
      row.map((cells) => cells.join(delimiter) + end),
      8,
    );
    return damaged(rows, '",;\r\n \\\x1a\0\ufeff').map((rest) => top.join("") + rest);
  });

const { reply } = fc.letrec<{ reply: string }>((tie) => ({
  reply: fc.oneof(
    { maxDepth: 3 },
    oneOf(
      "+OK",
      "+é",
      "+",
      "-ERR no",
      ":1",
      ":-12",
      ":-0",
      ":+3",
      ":9007199254740993",
      "$-1",
      "*-1",
      "_",
      "#t",
      "#f",
      ",1.5",
      ",-inf",
      "(12",
      "$0\r\n",
      "$5\r\ncafé",
      "$26\r\nabcdefghijklmnopqrstuvwxyz",
      "=5\r\ntxt:a",
      "PING a",
      "",
    ).map((line) => `${line}\r\n`),
    fc
      .tuple(oneOf(..."***~>%|"), some(tie("reply"), 4))
      .map(
        ([type, members]) =>
          `${type}${"%|".includes(type) ? members.length >> 1 : members.length}\r\n${members.join("")}`,
      ),
  ),
}));

const scalar = oneOf<unknown>(
  1,
  -2.5,
  1e21,
  "a",
  'q"\\',
  "]},",
  "é\n",
  true,
  null,
  "12345678901234567890",
);
const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    some(tie("value"), 5),
    fc.dictionary(oneOf("a", "b", "key", "__proto__"), tie("value")),
  ),
}));
const document = (indent: fc.Arbitrary<number>) =>
  fc
    .tuple(some(value, 5), indent)
    .map(([values, spaces]) => JSON.stringify(values, null, spaces).replace(/"(\d{20})"/, "$1"));
const JSON_DEBRIS = '{}[]",:\\/*N1. \n';
const DIALECT = { bigint: [true], comments: [true], nonFinite: [true], maxSize: [60, 150] };

export const RECORDS = {
  lines: [
    inLines(oneOf("", "a", "é b", "longer line"), 10).chain((text) => oneOf(text, `${text}z`)),
    optionsOf({ maxLength: [3] }),
  ],
  sse: [
    damaged(inLines(sseLine, 16), ":\r\n d"),
    optionsOf({
      flushAtEnd: [true],
      onComment: ["heard"],
      onRetry: ["heard"],
      onUnknown: ["heard"],
      maxSize: [9, 20],
    }),
  ],
  csv: [
    table,
    optionsOf({
      header: [true],
      ragged: [true],
      trim: [true, false],
      quote: [false, "'"],
      escape: ["\\"],
      comment: ["#"],
      skipEmptyRows: [false],
      maxSize: [45],
      maxFields: [10],
      onError: ["heard"],
      onNotice: ["heard"],
    }),
  ],
  resp: [
    damaged(joined(reply, 6), "\r\n-1$*é"),
    optionsOf({
      bytes: [true],
      inline: [true],
      onAttributes: ["heard"],
      maxSize: [30],
      maxElements: [2, 6],
    }),
  ],
  json: [
    damaged(document(fc.nat(2)), JSON_DEBRIS),
    optionsOf({ ...DIALECT, path: [["*"], [1, "*"]] }),
  ],
  jsonSequence: [damaged(inLines(document(fc.nat(1)), 3), JSON_DEBRIS), optionsOf(DIALECT)],
  ndjson: [
    damaged(inLines(document(fc.constant(0)), 4), `${JSON_DEBRIS}\ufeff\0`),
    optionsOf({ ...DIALECT, onError: ["heard"] }),
  ],
} as const;

export const engineOptions = optionsOf({ maxDepth: [8, 20, 24], maxBuffered: [70] });

/** All that a caller sees of a format on some chunks, with where each value left the input. */
export function seenOf(
  d: any,
  formats: any,
  name: string,
  given: object,
  chunks: unknown[],
  options: object,
) {
  const seen: unknown[] = [];
  const describe = (what: any) =>
    what instanceof Error ? { ...what, message: what.message } : what;
  const withCallbacks = Object.entries(given).map(([name, option]) => [
    name,
    option === "heard" ? (news: unknown) => seen.push([name, describe(news)]) : option,
  ]);
  const parser = formats[name](Object.fromEntries(withCallbacks));
  const stream = (name === "resp" ? d.Stream.ofBytes : d.Stream.ofText)(chunks);
  try {
    for (const value of stream.matchStream(parser, options)) seen.push(value, stream.count);
  } catch (error) {
    seen.push(describe(error));
  }
  return seen;
}
