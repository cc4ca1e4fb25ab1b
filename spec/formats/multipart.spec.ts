import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import test from "ava";
import { LimitError, ParseError, pushParser } from "dripfeed";
import { multipart, type MultipartOptions } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { damaged, oneOf } from "../support/damage.js";
import { testWithProgram } from "../support/fixtures.js";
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
  ...["\n", "\ufeff", "\ufeff\r\n", "\r", "\n    ", "prose\n"].map(
    (start): [string, string, string[]] => [
      `${JSON.stringify(start)} before the first boundary`,
      `${start}--b\r\n\r\n1\r\n--b\r\n\r\n2\r\n--b--`,
      ["1", "2"],
    ],
  ),
  ...["\n", " \r\n", "\r", "\0\0", "--\r\n", "\nmore"].map((tail): [string, string, string[]] => [
    `${JSON.stringify(tail)} after the final boundary`,
    `--b\r\n\r\n1\r\n--b--${tail}`,
    ["1"],
  ]),
  [
    "lines that only begin like the final boundary",
    "--b--x\r\n--b\r\n\r\n--b---\r\n--b-- x\r\n--b\r\n\r\n2\r\n--b--",
    ["--b---\r\n--b-- x", "2"],
  ],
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
  ['filename="a 5" nail.png"; name="n"', "n", 'a 5" nail.png'],
  ['name="n"; filename=""a"; b".txt"', "n", '"a"; b".txt'],
  ['name="n"; filename="5""', "n", '5"'],
  ['name="n" filename="f"', "n", "f"],
  ['name="n" (a comment); filename="f";', "n", "f"],
  ['name="n"; flag; filename="f"', "n", "f"],
  ['filename*1="b %41"; filename*0="a "; filename="c"', undefined, "a b %41"],
  [`filename*0*=utf-8''%E2%82; filename*1*=%AC; filename*2=" 5%"`, undefined, "€ 5%"],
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
  t.regex(read("--c\r\n\r\n1\r\n--c--").error.message, /no line is the boundary "--b", with CRLF/);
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

const lenient = { boundary: "b", lenient: true };
const frame = (text: string) => `Content-Length: ${text.length}\r\n\r\n${text}`;
const JSON_HEAD = "\r\nContent-Type: application/json; charset=utf-8\r\n\r\n";

const UNTIDY: [what: string, text: string, bodies: string[], boundary?: string][] = [
  ["bare line feeds", "--b\nA: b\n\n1\r\n--b \n\n\n--b--\n", ["1\r", ""]],
  ["line feeds in a head", "--b\r\nA: b\n\n1\r\n--b--", ["1"]],
  ["a line feed after a later boundary", "--b\r\n\r\n1\r\n--b\n\n2\r\n--b--", ["1", "2"]],
  ["line feeds before boundaries", "--b\r\n\r\n1\n--b\r\n\r\n2\n--b--", ["1", "2"]],
  [
    "dashes that are declared",
    `--c\r\n${frame("1")}\r\n--c\r\nA: b\r\n\r\n2\r\n--c--`,
    ["1", "2"],
    "--c",
  ],
  ["no dashes", `c\r\n${frame("1")}\r\nc\r\n${frame("2")}\r\nc--`, ["1", "2"], "c"],
  ["no final boundary", "--b\r\n\r\n1\r\n--b\r\n", ["1"]],
  ["an end on a boundary", "--b\r\n\r\n1\r\n--b", ["1"]],
  ["an end after a counted part", `--b\r\n${frame("1")}\r\n`, ["1"]],
  ["doubled boundaries", "--b\r\n--b\r\n\r\n1\r\n--b\r\n--b--", ["1"]],
  ["no line break after a frame", `--b\r\n${frame("1")}--b\r\n${frame("\r")}--b--`, ["1", "\r"]],
];

for (const [what, text, bodies, boundary = "b"] of UNTIDY) {
  test(`lenient takes ${what}, and is named without`, (t) => {
    const { parts, error } = read(text, { boundary, lenient: true });
    t.deepEqual([parts.map(({ body, ended }) => ended && body), error], [bodies, undefined]);
    checkChunking(multipart({ boundary, lenient: true }), utf8(text), { normalize: joinBodies });
    t.regex(read(text, { boundary }).error.message, /set lenient/);
  });
}

test("lenient reads tidy bodies as they are read without it", (t) => {
  for (const [what, text, bodies] of BODIES.filter(([what]) => what !== "near misses")) {
    t.deepEqual(
      read(text, lenient).parts.map(({ body }) => body),
      bodies,
      what,
    );
  }
});

test("lenient ends a part before the sender pauses", (t) => {
  for (const chunks of [
    [`\r\n--b${JSON_HEAD}{"n":1}\r\n--b`, `${JSON_HEAD}[]\r\n--b`],
    [`--b\r\n${frame("one\r\n--b\r\n")}`, `\r\n\r\n--b\r\n${frame("two\r")}`],
  ]) {
    let ended = 0;
    const pushed = pushParser(multipart(lenient), {
      onEmit: ({ type }) => (ended += +(type === "end")),
    });
    t.deepEqual(
      chunks.map((chunk) => (pushed.write(chunk), ended)),
      [1, 2],
    );
    pushed.write("\r\n--b--".slice(chunks[1].endsWith("b") ? 5 : 0));
    pushed.end();
  }
});

test("lenient refuses a part that is cut short, or whose length is wrong", (t) => {
  for (const [text, message] of [
    ["--b\r\n\r\n1", /ends inside a part/],
    [`--b\r\n${frame("123").slice(0, -1)}`, /1 of the 3 bytes of the part's Content-Length/],
    [`--b\r\n${frame("1")}23\r\n--b--`, /no boundary follows .* Content-Length/],
    [`--b${JSON_HEAD}1\r\n--bx\r\n--b--`, /other text follows/],
  ] as const) {
    t.regex(read(text, lenient).error.message, message);
  }
  t.regex(read("--b\n\n1\n--b\n\n2\n--b--", { ...lenient, maxParts: 1 }).error.message, /maxParts/);
});

testWithProgram("ffmpeg")("lenient reads the frames of ffmpeg's mpjpeg", (t) => {
  const video = "-v error -f lavfi -i testsrc=size=64x48:rate=5 -frames:v 4 -c:v mjpeg -f";
  const [stream, pictures] = ["mpjpeg", "image2pipe"].map((format) =>
    execFileSync("ffmpeg", [...video.split(" "), format, "-"]),
  );
  const { parts, error } = read(cutAt(stream, [9, 500, 3000]), {
    boundary: "ffmpeg",
    lenient: true,
  });
  t.is(error, undefined);
  t.deepEqual(
    parts.map((part) => part.ended && part.contentType),
    Array(4).fill("image/jpeg"),
  );
  t.is(parts.map(({ body }) => body).join(""), pictures.toString("latin1"));
});

test("damaged bodies come out the same however they are cut", (t) => {
  const bodies = oneOf(
    ...[...BODIES, ...UNTIDY].map(([, text]) => text),
    `--b${JSON_HEAD}1\r\n--b--`,
  );
  const property = fc.property(damaged(bodies, "\r\n-b 1"), fc.boolean(), (text, lenient) => {
    checkChunking(multipart({ boundary: "b", lenient }), utf8(text), { normalize: joinBodies });
  });
  t.notThrows(() => fc.assert(property, runsOf(2046, 150)));
});
