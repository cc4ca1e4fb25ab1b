import assert from "node:assert/strict";
import test from "ava";
import { LimitError, ParseError, pushParser } from "dripfeed";
import { multipart, type MultipartOptions } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { joinBodies } from "../support/http.js";
import { collect, cutAt, utf8 } from "../support/run.js";
import { runsOf } from "../support/runs.js";

function read(input: string | Uint8Array[], options: MultipartOptions = { boundary: "b" }) {
  const { values, error } = collect(
    multipart(options),
    typeof input === "string" ? utf8(input) : input,
  );
  const parts: any[] = [];
  for (const event of values) {
    if (event.type === "head") parts.push({ ...event, body: "", ended: false });
    else if (event.type === "end") parts.at(-1).ended = true;
    else parts.at(-1).body += Buffer.from(event.bytes).toString("latin1");
  }
  return { parts, error };
}

const BODIES: [string, string, string[]][] = [
  ["a preamble and an epilogue", "x --b\r\n--bb\r\n--b\r\n\r\n1\r\n--b--\r\n--b\r\n\r\nno", ["1"]],
  ["padding", "--b \t\r\n\r\n1\r\n--b  \r\nA: b\r\n\r\n2\r\n--b-- ", ["1", "2"]],
  ["no parts", "--b--\r\n", []],
  ["empty bodies", "--b\r\n\r\n--b\r\nA: b\r\n\r\n--b\r\nA: b\r\n\r\n\r\n--b--", ["", "", ""]],
  [
    "near misses",
    "--b\r\n\r\n--bx\r\n--\r\n--b-x\n--b\r\n\r\n--b x\r\n--b\rx\r\r\n--b--",
    ["--bx\r\n--\r\n--b-x\n--b\r\n\r\n--b x\r\n--b\rx\r"],
  ],
];

for (const [what, text, bodies] of BODIES) {
  test(`a body with ${what}`, (t) => {
    const { parts, error } = read(text);
    t.deepEqual([parts.map(({ body, ended }) => ended && body), error], [bodies, undefined]);
    checkChunking(multipart({ boundary: "b" }), utf8(text), { normalize: joinBodies });
  });
}

const NAMED: [parameters: string, name: string | undefined, filename: string | undefined][] = [
  ['name="é"; filename="木 🌲.txt"', "é", "木 🌲.txt"],
  ["NAME=a ; filename = b", "a", "b"],
  ['name="a%22%0D%0A%41"; filename=""', 'a"\r\n%41', ""],
  [String.raw`name="a\"; filename="C:\dir\f"`, "a\\", "C:\\dir\\f"],
  [String.raw`filename="a\"b\\c; name=x"`, undefined, 'a"b\\c; name=x'],
  [`filename="x"; filename*=UTF-8'en'%E2%82%AC%20a`, undefined, "€ a"],
  ["filename*=iso-8859-1''%A3", undefined, "£"],
  [`filename*=none''a; filename="b"`, undefined, "b"],
  ['\r\n\tname="folded"', "folded", undefined],
];

test("names and file names", (t) => {
  for (const [parameters, name, filename] of NAMED) {
    const text = `--b\r\ncontent-disposition: form-data; ${parameters}\r\nContent-Type: a/b; c=d\r\n\r\n\r\n--b--`;
    t.like(read(text).parts[0], { name, filename, contentType: "a/b; c=d" }, parameters);
  }
});

test("the boundary may be quoted, and its absence is an error of the parse", (t) => {
  const contentType = 'multipart/mixed; x="; boundary=no"; Boundary="a b:c"';
  t.is(read("--a b:c\r\n\r\n1\r\n--a b:c--", { contentType }).parts[0].body, "1");
  for (const contentType of ["multipart/form-data", undefined, null]) {
    t.regex(read("", { contentType }).error.message, /no boundary parameter/);
  }
  t.throws(() => multipart({}), { instanceOf: TypeError });
});

test("each fault is an error after the parts before it", (t) => {
  const first = "--b\r\n\r\n1\r\n--b\r\n";
  for (const [rest, kind, message] of [
    ["\r\n2", ParseError, /final boundary is missing/],
    ["\r\n2\r\n--b", ParseError, /final boundary is missing/],
    ["\r\n2\r\n--b-", ParseError, /final boundary is missing/],
    ["", ParseError, /end of input/],
    ["no field\r\n", ParseError, /":"/],
    [`A: ${"x".repeat(99)}`, LimitError, /maxHeadSize/],
    [
      "\r\n2\r\n--b\r\n\r\n3\r\n--b--",
      LimitError,
      /offset 25: there are more than 2 parts; raise maxParts/,
    ],
  ] as const) {
    const { parts, error } = read(first + rest, { boundary: "b", maxHeadSize: 50, maxParts: 2 });
    t.like(parts[0], { body: "1", ended: true });
    t.true(error instanceof kind, rest);
    t.regex(error.message, message);
  }
  t.regex(read("--b\n\n1\n--b--\n").error.message, /no line is the boundary "--b", with CRLF/);
});

test("a body is passed on as it comes, whatever maxBuffered is", (t) => {
  let size = 0;
  const onEmit = (event: any) => (size += event.bytes?.length ?? 0);
  const pushed = pushParser(multipart({ boundary: "b" }), { onEmit, maxBuffered: 20 });
  pushed.write(`--b\r\n\r\n${"x".repeat(1000)}\r\n-`);
  t.is(size, 1000);
});

test("it reads what FormData writes", async (t) => {
  const name = fc.string({ unit: fc.constantFrom(..."a é🌲\";='*"), minLength: 1 });
  const content = fc.string({ unit: fc.constantFrom("\r\n", "--", "-", "x", "formdata") });
  const files = fc.array(fc.tuple(name, name, content), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(files, fc.array(fc.nat()), async (sent, cuts) => {
    const form = new FormData();
    for (const [field, filename, body] of sent) form.append(field, new Blob([body]), filename);
    const response = new Response(form);
    const chunks = cutAt(new Uint8Array(await response.arrayBuffer()), cuts);
    const { parts, error } = read(chunks, { contentType: response.headers.get("content-type") });
    assert.deepEqual(
      [parts.map((part) => [part.name, part.filename, part.body]), error],
      [sent, undefined],
    );
  });
  await t.notThrowsAsync(fc.assert(property, runsOf(7578, 70)));
});

test("an unquoted name keeps a last byte that looks like a blank", (t) => {
  t.is(
    read("--b\r\nContent-Disposition: form-data; name=città\r\n\r\n\r\n--b--").parts[0].name,
    "città",
  );
});
