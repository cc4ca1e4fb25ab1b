// What a peer can make a parse hold. Each case runs in a process with a small heap.
import test from "ava";
import { LimitError } from "dripfeed";
import { csv, json, ndjson, resp, sse } from "dripfeed/formats";
import { runNode } from "../support/process.js";
import { collect, inChunks, utf8 } from "../support/run.js";

type Input = [prefix: string, unit: string, suffix: string];

/** What comes of `megabytes` of `unit` between a prefix and a suffix, in a small heap. */
function underCap(
  format: string,
  [prefix, unit, suffix]: Input,
  megabytes: number,
  options = {},
  heap = 96,
) {
  const program = `
    import { parseStream } from "dripfeed";
    import * as formats from "dripfeed/formats";
    const [prefix, unit, suffix, options] = ${JSON.stringify([prefix, unit, suffix, options])};
    const block = Buffer.from(unit.repeat(65536 / unit.length));
    const chunks = [Buffer.from(prefix), ...Array(${megabytes * 16}).fill(block), Buffer.from(suffix)];
    try {
      let count = 0;
      for (const _ of parseStream(formats.${format}, chunks, options)) count++;
      console.log(count + " read");
    } catch (error) {
      console.log(error.name + ": " + error.message);
    }`;
  const run = runNode([`--max-old-space-size=${heap}`, "--input-type=module", "-e", program]);
  return run.stdout.trim() || `died of ${run.signal}`;
}

const SMALL = { maxBuffered: 1e5 };
const STOPPED: [format: string, input: Input, cure: RegExp, options?: object][] = [
  ["json()", ['"', "x\\n", '"'], /maxBuffered/, SMALL],
  ["csv()", ['a\n"', 'x""', '"'], /maxBuffered/, SMALL],
  ['csv({ escape: "\\\\" })', ["a\n", "x\\,", ""], /maxBuffered/, SMALL],
  ["resp()", ["$?\r\n", ";1\r\nx\r\n", ";0\r\n"], /maxBuffered/, SMALL],
  ["csv({ maxSize: 1e5 })", ["a,b\n", '"xy",', "\n"], /maxSize/],
  ["csv({ maxSize: 1e5, header: true })", ["", '"xy",', "\n"], /maxSize/],
  ["csv({ maxSize: 1e5, onError() {} })", ['a,b\n"x"y,', '"xy",', "\n"], /maxSize/],
  ["sse({ maxSize: 1e5 })", ["", "data: xy\n", "\n"], /maxSize/],
  ["resp({ maxSize: 1e5 })", ["*2147483648\r\n", "*0\r\n", ""], /maxSize/],
  ["resp({ maxSize: 1e5, inline: true })", ["", "ab ", ""], /maxSize/],
  ["json({ maxSize: 1e5 })", ["[", "{},", ""], /maxSize/],
  ['json({ maxSize: 1e5, path: ["*"] })', ["[[", "{},", ""], /maxSize/],
  ["jsonSequence({ maxSize: 1e5 })", ["[", "{},", ""], /maxSize/],
  ["partialJson({ maxSize: 1e5 })", ["[", "{},", ""], /maxSize/],
  ["ndjson({ maxSize: 1e5 })", ["[", "{},", ""], /maxSize/],
  ["lines({ maxLength: 1e5 })", ["", "a", ""], /maxLength/],
  ["xml()", ["<a>", "é&lt;<!---->", ""], /maxBuffered/, SMALL],
  ["xml()", ["<a><![CDATA[", "]", ""], /maxBuffered/, SMALL],
  ["xml({ maxSize: 1e5 })", ["<a><?p ", "?", ""], /maxSize/],
  ["xml({ maxSize: 1e5, lenient: true })", ["<a>&", "a", ""], /maxSize/],
  ["xml({ maxSize: 1e5 })", ["<a></a", " ", ""], /maxSize/],
  ["xml({ maxSize: 1e5 })", ["<?xml ", "\n", ""], /maxSize/],
  ["httpRequests()", ["GET /", "a", ""], /maxHeadSize/],
  ["httpResponses()", ["", "\r\n", ""], /maxHeadSize/],
  ["ndjson()", ["", "[", "\n"], /maxDepth/, { maxDepth: 1000, maxBuffered: 2 ** 27 }],
  ["json({ bigint: true })", ["", "7", ""], /too long to convert/],
  ["resp()", ["(", "7", "\r\n"], /too long to convert/],
];

for (const [format, input, cure, options] of STOPPED) {
  test(`${format} stops ${JSON.stringify(input[1])} without end`, (t) => {
    const outcome = underCap(format, input, format === "ndjson()" ? 16 : 200, options);
    t.regex(outcome, /^LimitError/);
    t.regex(outcome, cure);
  });
}

/** A DTD in which `&e12;` stands for a million million of `leaf`. */
const multiplying = (leaf: string, more = "") =>
  `<!DOCTYPE a [<!ENTITY e0 "${leaf}">${Array.from(
    { length: 12 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  ).join("")}${more}]>`;

const COUNTED: [format: string, input: Input, cure: RegExp][] = [
  ["csv()", ["a,b\n", "12,", ""], /maxFields/],
  ["resp({ inline: true, bytes: true })", ["", "a ", ""], /maxElements/],
  ["resp()", ["*9999999999\r\n", "%0\r\n", ""], /maxElements/],
  ["resp()", ["*?\r\n", "*2\r\n:1\r\n-no\r\n", ""], /maxElements/],
  ["xml()", ["<a b='", "&lt;", ""], /maxSize/],
  ["xml()", ["<a><!--", "ž-", ""], /maxSize/],
  ["xml()", ["<!DOCTYPE a [", "<!ATTLIST a b CDATA ''>", ""], /maxSize/],
  ["xml()", ["", "<a>", ""], /maxDepth/],
  ["xml()", ["", `<${"a".repeat(510)}>`, ""], /maxSize/],
  ['xml({ path: ["a"], namespaces: true })', ["<a>", "<b/>x", ""], /maxSize/],
  ["xml()", [`${multiplying("")}<a>`, "&e12;", ""], /maxExpansion/],
  ["xml()", [`${multiplying("ž")}<a b='&e12;'>`, "after an attribute", ""], /maxExpansion/],
  ['xml({ path: ["a"] })', [`${multiplying("<b/>")}<a>`, "&e12;", ""], /maxExpansion/],
  [
    "xml()",
    [multiplying("", `<!ATTLIST b c CDATA "&e12;">`), "after a default", ""],
    /maxExpansion/,
  ],
];

for (const [format, input, cure] of COUNTED) {
  test(`by default, ${format} stops ${JSON.stringify(input[1].slice(0, 30))} within 256 MB`, (t) => {
    t.regex(underCap(format, input, 60, {}, 256), cure);
  });
}

test("maxFields and maxElements are on one record, and allow just so many", (t) => {
  for (const [parser, fitting, over] of [
    [csv({ maxFields: 3 }), "a,b,c\n", "a,b,c,\n"],
    [resp({ maxElements: 3 }), "*2\r\n*1\r\n:1\r\n:2\r\n", "%2\r\n:1\r\n:2\r\n:3\r\n:4\r\n"],
    [resp({ maxElements: 3, inline: true }), "a b c \n", "a b c d\n"],
  ] as const) {
    const { values, error } = collect(parser, utf8(fitting.repeat(30) + over));
    t.deepEqual([values.length, error instanceof LimitError], [30, true]);
  }
});

const PIECED: [format: string, input: Input][] = [
  ["json()", ['"', "x\\n", '"']],
  ['csv({ delimiter: "," })', ['"', 'x""', '"']],
  ["sse()", ["", "data: xy\n", "\n"]],
  ["resp()", ["$?\r\n", ";1\r\nx\r\n", ";0\r\n"]],
];

for (const [format, input] of PIECED) {
  test(`${format} builds one value from millions of pieces in a small heap`, (t) => {
    t.is(underCap(format, input, 12), "1 read");
  });
}

test("xml keeps a text of many parts small, and with a path keeps nothing else", (t) => {
  t.is(underCap("xml()", ["<a>", "ž<!---->", "</a>"], 32, {}, 48), "3 read");
  const item = "<b c='d'>some text &amp; so</b>\n";
  t.is(underCap('xml({ path: ["a", "b"] })', ["<a>", item, "</a>"], 48, {}, 32), "1572864 read");
});

test("maxSize is on one row, event or reply, and what came before is delivered", (t) => {
  for (const [parser, small, large] of [
    [csv({ maxSize: 20 }), "a,b\n", `${"a,".repeat(11)}\n`],
    [sse({ maxSize: 20 }), `${":\n".repeat(20)}data: a\n\n`, "data\n".repeat(5)],
    [resp({ maxSize: 20 }), "+OK\r\n", `*5\r\n${":1\r\n".repeat(5)}`],
  ] as const) {
    for (const size of [1, 1e4]) {
      const { values, error } = collect(parser, inChunks(utf8(small.repeat(30) + large), size));
      t.deepEqual([values.length, error instanceof LimitError], [30, true]);
    }
  }
});

test("ndjson honours maxDepth as json does", (t) => {
  for (const format of [json, ndjson]) {
    const nested = (depth: number) =>
      collect(format(), "[".repeat(depth) + "]".repeat(depth), { maxDepth: 50 }).error;
    t.is(nested(20), undefined);
    t.true(nested(26) instanceof LimitError);
  }
  t.is(collect(ndjson(), `[${"[],".repeat(99)}1]`, { maxDepth: 50 }).error, undefined);
});
