import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import test from "ava";
import { scratchFolder, testWithProgram } from "../support/fixtures.js";
import { forNode, lineReader, root, runNode, start } from "../support/process.js";

const CLI = "lib/cli.ts";
const folder = scratchFolder("cli");

function run(args: string, input: string | Uint8Array = "") {
  const { status, stdout, stderr } = runNode([CLI, ...args.split(" ").filter(Boolean)], input);
  return { status, stdout, stderr };
}

const PRINTS: [string, string | Uint8Array, string][] = [
  ["csv --header --skip-rows 1 --delimiter tab", "T\na\tb\n1\t2\n", '{"a":"1","b":"2"}\n'],
  ["examples/calculator/grammar.ts", "1+2\n2^3\n", "3\n8\n"],
  ["lines --encoding windows-1252", Uint8Array.of(0x80), '"€"\n'],
  [
    "json --path list.* --bigint",
    '{"list":[9007199254740993,-0,null]}',
    "9007199254740993\n-0\nnull\n",
  ],
  ["json", "[".repeat(20_000) + "]".repeat(20_000), `${"[".repeat(20_000)}${"]".repeat(20_000)}\n`],
  [
    "resp --bytes",
    "%1\r\n$1\r\na\r\n,inf\r\n>1\r\n-E\r\n",
    '{"$map":[[{"$bytes":"YQ=="},{"$number":"Infinity"}]]}\n{"$push":[{"$error":"E"}]}\n',
  ],
  ["json --path *.a --with-path", '[{"a":1}]', '{"path":[0,"a"],"value":1}\n'],
  ["xml", "<a/>", '{"type":"open","name":"a","attributes":{}}\n{"type":"close","name":"a"}\n'],
  [
    'xml --path * --fragment --lenient --entities {"e":"é"}',
    "<a>&e; &</a><b/>",
    '{"name":"a","attributes":{},"children":["é &"]}\n{"name":"b","attributes":{},"children":[]}\n',
  ],
  [
    "xml --path r",
    gzipSync(Buffer.from('<?xml version="1.0" encoding="latin1"?><r>\xe9</r>', "latin1")),
    '{"name":"r","attributes":{},"children":["é"]}\n',
  ],
  ["multipart --boundary b --lenient", "--b\n--b\n", ""],
  ["csv --no-trim", "`a`,~~b\n", '["`a`","~~b"]\n'],
  ["ndjson", '{"id":1234567890123456789}\n', '{"id":1234567890123456789}\n'],
  ["json-sequence --comments --non-finite", "[1,] // a\nNaN", '[1]\n{"$number":"NaN"}\n'],
  ["csv --header --columns x,y", "\na,a\n1,2\n", '{"x":"1","y":"2"}\n'],
  ["csv --header --ragged --comment # --no-quote", '#\na,b\n"1\n', '{"a":"\\"1","b":""}\n'],
  ["csv --quote ' --escape \\", "'a\\'b',c\n", '["a\'b","c"]\n'],
  ["csv", Buffer.concat([gzipSync("a,b\n"), gzipSync("c,d\n")]), '["a","b"]\n["c","d"]\n'],
  ["lines --fallback-encoding windows-1251", Uint8Array.of(0xc4, 0xe0), '"Да"\n'],
  ["sse --flush-at-end", "data: a", '{"type":"message","data":"a","lastEventId":""}\n'],
  ["partial-json --lenient", "```json\n[1]```", "[1]\n"],
  [
    "multipart --boundary b",
    "--b\r\n\r\na\r\n--b--",
    '{"type":"head","headers":[]}\n{"type":"body","bytes":{"$bytes":"YQ=="}}\n{"type":"end"}\n',
  ],
  ["resp --inline", "GET k\r\n", '["GET","k"]\n'],
  ["./examples/settings.ts", "a=1\n", '{"name":"a","value":1}\n'],
  ["--version", "", `${JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version}\n`],
];

for (const [args, input, stdout] of PRINTS) {
  test(`dripfeed ${args}`, (t) => t.deepEqual(run(args, input), { status: 0, stdout, stderr: "" }));
}

test("bad input gives the values before it, a code frame and status 1", (t) => {
  const file = join(folder, "bad.ndjson");
  writeFileSync(file, "1\n{]\n2\n");
  const { status, stdout, stderr } = run(`ndjson ${file}`);
  t.deepEqual([status, stdout], [1, "1\n"]);
  t.regex(stderr, /bad\.ndjson:2:2\n.*\n2 \| \{\]\n/);
  t.like(run(`ndjson --keep-going ${file}`), { status: 1, stdout: "1\n2\n" });
  t.regex(run("csv --header", "Title\na,b\n").stderr, /--skip-rows/);
});

test("what xml refuses or does not find is answered with a flag", (t) => {
  t.regex(run("xml", "<a/><a/>").stderr, /--fragment/);
  t.regex(run("xml", "<a>&nbsp;</a>").stderr, /--entities/);
  t.regex(run("xml --max-size 9", "<a b='1234567'/>").stderr, /--max-size/);
  t.regex(run("xml --path /a/b", "<a><b/></a>").stderr, /--path 'a\.b'/);
});

test("bad usage gives status 2", (t) => {
  for (const args of [
    "",
    "yaml",
    "xml --entities nbsp",
    "xml --entities [1]",
    "xml --path [0]",
    "multipart",
    "csv --bigint",
    "csv --nope",
    "lines --max-length x",
    "lines --encoding x",
    "./package.json",
  ]) {
    t.like(run(args), { status: 2, stdout: "" }, args);
  }
});

test("it prints each value as it arrives, and can trace", async (t) => {
  const child = start(t, CLI, "lines", "--trace");
  const nextLine = lineReader(child.stdout);
  for (const word of ["one", "two"]) {
    child.stdin.write(`${word}\r`);
    t.is(await nextLine(), `"${word}"`);
  }
  t.is(await lineReader(child.stderr)(), "enter lines at 0");
});

test("it waits for a slow reader, and ends quietly when that leaves", async (t) => {
  const child = start(t, CLI, "lines");
  child.stdin.on("error", () => {});
  const megabyte = `${"x".repeat(99)}\n`.repeat(10_000);
  for (let i = 0; i < 20; i++) child.stdin.write(megabyte);
  await once(child.stdout, "readable");
  await sleep(500);
  t.true(child.stdin.writableLength > 15e6);
  child.stdout.destroy();
  t.deepEqual(await Promise.all([once(child, "exit"), readAll(child.stderr)]), [[0, null], ""]);
});

// util-linux's `script` lends the command a terminal.
testWithProgram("script")("it shows progress on a terminal", (t) => {
  const file = join(folder, "long.txt");
  writeFileSync(file, `${"x".repeat(99)}\n`.repeat(20_000));
  const slowReader = "(head -c 1; sleep 1; cat) > /dev/null";
  const command = `"${process.execPath}" ${forNode([CLI]).join(" ")} lines "${file}" | ${slowReader}`;
  t.regex(
    spawnSync("script", ["-qec", command, "/dev/null"], { cwd: root, encoding: "utf8" }).stdout,
    /\d+% \(\d MB of 2 MB\)/,
  );
});

const latin1 = (text: string) => Buffer.from(text, "latin1");
const CYRILLIC = Buffer.from("Имя,b\n", "utf16le");

const SAYS: [args: string, input: string | Uint8Array, status: number, out: string, err: RegExp][] =
  [
    [
      "csv --header",
      "Title\n\na,b\n1,2\n",
      0,
      '{"a":"1","b":"2"}\n',
      /^notice: line 1.*--skip-rows/,
    ],
    ["csv", latin1("a;b\ncaf\xe9;3 \x80\n"), 0, '["a","b"]\n["café","3 €"]\n', /^notice.*1252/],
    ["csv", CYRILLIC, 0, '["Имя","b"]\n', /^notice.*UTF-16LE/],
    ["csv", Buffer.from(CYRILLIC).swap16(), 0, '["Имя","b"]\n', /^notice.*UTF-16BE/],
    ["json", Buffer.from('"é"', "utf16le"), 0, '"é"\n', /^notice.*UTF-16LE/],
    ["csv", latin1("a\n\xc8\xec\xff\n"), 1, '["a"]\n', /--encoding/],
    ["csv", latin1("Pawe\xb3 Wa\xb3\xeasa\n"), 1, "", /--encoding/],
    ["csv", latin1("caf\x8e Z\x9frich\n"), 1, "", /--encoding/],
    ["csv", latin1("\xc3\xa9\n\xe9\n"), 1, '["é"]\n', /not valid UTF-8/],
    ["csv", latin1("PK\x03\x04\x14\0"), 1, "", /zip archive or a workbook/],
    ["csv", Buffer.from("d0cf11e0a1b11ae1", "hex"), 1, "", /workbook/],
    ["lines", gzipSync("a\n").subarray(0, -4), 1, '"a"\n', /gzip.*cut short/],
    ["csv --max-size 3", "a\nlong\n", 1, '["a"]\n', /--max-size/],
    [
      "sse",
      "data: a\n\ndata: b\n",
      0,
      '{"type":"message","data":"a","lastEventId":""}\n',
      /--flush-at-end/,
    ],
    ["sse", '{"error":1}\n', 0, "", /no field.*error/],
    ["json --path lsit.*", '{"list":[1]}', 0, "", /nothing stands at the path lsit\.\*\n/],
    ["json --path .list[].a", '{"list":[]}', 0, "", /--path 'list\.\*\.a'/],
    ["json --path $['a.b'][0]", "{}", 0, "", /--path '\["a\.b","0"\]'/],
    ["json --path [*].a", "[]", 2, "", /--path '\*\.a'/],
    ["http-responses", "HTTP/1.1 204\n\n", 1, "", /--lenient/],
  ];

for (const [index, [args, input, status, stdout, stderr]] of SAYS.entries()) {
  test(`dripfeed ${args} says ${stderr} (${index})`, (t) => {
    const outcome = run(args, input);
    t.like(outcome, { status, stdout });
    t.regex(outcome.stderr, stderr);
  });
}

test("it gives up on an idle source, and ends after an error while that is open", async (t) => {
  const idle = start(t, CLI, "csv", "--idle-timeout", "50");
  const failing = start(t, CLI, "ndjson");
  failing.stdin.write("{]\n");
  const exits = await Promise.all([once(idle, "exit"), once(failing, "exit")]);
  t.deepEqual(exits, [
    [1, null],
    [1, null],
  ]);
});

test("it prints a large value in a small heap", (t) => {
  const input = `[${'{"id":1,"n":"ab"},'.repeat(300_000)}1]`;
  const args = forNode(["--max-old-space-size=80", CLI, "json"]);
  const { status, stdout } = spawnSync(process.execPath, args, {
    cwd: root,
    input,
    maxBuffer: 1e8,
  });
  t.true(status === 0 && stdout.toString() === `${input}\n`);
});

test("no hint is taken from the input or from the name of its file", (t) => {
  const file = join(folder, "malformed.json");
  writeFileSync(file, '{"a" "set comments"}');
  t.regex(run(`json ${file}`).stderr, /^error(?![^]*hint)/);
  t.regex(run("sse", '{"error":"malformed request"}\n').stderr, /^notice(?![^]*--malformed)/);
});

test("a JSON value can be bounded, and the error names the flag", (t) => {
  const { status, stdout, stderr } = run("json --path * --max-size 5", "[[1],[1,2,3]]");
  t.deepEqual([status, stdout], [1, "[1]\n"]);
  t.regex(stderr, /--max-size/);
});

test("a long string or key is printed in pieces that join up", (t) => {
  const long = `a${"🌲".repeat(40_000)}\0"`;
  const input = JSON.stringify({ [long]: [long, 1] });
  t.true(run("json", input).stdout === `${input}\n`);
});

test("a Markdown fence is named as the cause", (t) => {
  for (const [args, input] of [
    ["json", "```json\n[1]\n```\n"],
    ["ndjson", Buffer.from("\ufeff\r\n~~~\r\n1\r\n~~~", "utf16le")],
    ["csv", "\ufeff```csv\na,b\n```\n"],
  ] as const) {
    const { status, stdout, stderr } = run(args, input);
    t.deepEqual([status, stdout], [1, ""]);
    t.regex(stderr, /Markdown code fence/);
  }
  t.like(run("csv --comment ```", "```csv\na,b\n```\n"), { status: 0, stdout: '["a","b"]\n' });
});
