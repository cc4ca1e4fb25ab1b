import { connect, createServer } from "node:net";
import test from "ava";
import { each, LimitError, overLimit, parseStream, pushParser, recover, succeed } from "dripfeed";
import { xml } from "dripfeed/formats";
import { line, withDeclaredEncoding } from "dripfeed/text";
import { listen } from "../support/process.js";
import { collect, inChunks, utf8 } from "../support/run.js";
import { canonical } from "../support/xml.js";

const element = (name: string, attributes = {}, ...children: any[]) => ({
  name,
  attributes,
  children,
});
const latin1 = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
const declaring = (label: string, rest: string) =>
  `<?xml version="1.0" encoding="${label}"?>${rest}`;

/** The canonical form or the error, which must be the same byte by byte. */
function read(t: any, input: string | Uint8Array, options?: any, settings?: any): string {
  const bytes = typeof input === "string" ? utf8(input) : input;
  const [whole, cut] = [[bytes], inChunks(bytes, 1)].map((chunks) => {
    const { values, error } = collect(xml(options), chunks, settings);
    return error ? `${error.name}: ${error.message}` : canonical(values);
  });
  t.is(cut, whole);
  return whole;
}

test("each event comes with the last character that it needs", (t) => {
  const seen: string[] = [];
  const pushed = pushParser(xml(), {
    onEmit: (e: any) => seen.push(`${e.type} ${e.name ?? e.text}`),
  });
  const steps = ["<s><a", ">one &amp;", " two<", "/a", "><b/", ">"].map(
    (chunk) => (pushed.write(chunk), seen.splice(0)),
  );
  t.deepEqual(steps, [
    ["open s"],
    ["open a"],
    [],
    ["text one & two"],
    ["close a"],
    ["open b", "close b"],
  ]);
});

test("a stream whose root stays open gives each stanza at once", async (t) => {
  const server = createServer((socket) => {
    socket.write("<?xml version='1.0'?><stream><ping id='1'/>");
    socket.on("data", () => socket.write("<ping id='2'/>")).on("error", () => {});
  });
  const socket = connect(await listen(t, server), "127.0.0.1");
  const ids = [];
  for await (const { attributes } of parseStream(xml({ path: ["stream", "*"] }), socket)) {
    if (ids.push(attributes.id) === 2) break;
    socket.write("<pong/>");
  }
  t.deepEqual(ids, ["1", "2"]);
});

test("a reader that stops asking stops the source", (t) => {
  let pulled = 0;
  function* endless() {
    for (yield "<a>"; ; pulled++) yield "<b/>".repeat(10);
  }
  const seen = [];
  for (const b of parseStream(xml({ path: ["a", "b"] }), endless())) if (seen.push(b) === 25) break;
  t.is(pulled, 2);
});

test("names that objects inherit are ordinary attributes", (t) => {
  const { values } = collect(xml(), '<r><a __proto__="1" toString="2"/><constructor b=""/></r>');
  t.deepEqual(Object.entries(values[1].attributes), [
    ["__proto__", "1"],
    ["toString", "2"],
  ]);
  t.is(values[3].name, "constructor");
  t.regex(read(t, '<r><a __proto__="1" __proto__="2"/></r>'), /^ParseError/);
});

test("names that end alike are told apart", (t) => {
  const names = ["a-long-ending", "b-long-ending", "ab", "\u0161b", "\xe2\xe2", "cb"];
  const input = `<r>${names
    .map((name) => `<${name} ${name}=""></${name}>`)
    .join("")
    .repeat(2)}</r>`;
  t.is(read(t, input), input);
  t.regex(read(t, "<r><a-long-ending></b-long-ending></r>"), /<a-long-ending> is not closed/);
});

test("a document that is longer than one chunk's scan reads as the grammar reads it", (t) => {
  const item = (i: number) =>
    `<b n="${i}">${"é🌲\r\n&lt;".repeat(i % 97 === 0 ? 1500 : i % 5)}</b>\n`;
  const input = `<a>${Array.from({ length: 600 }, (_, i) => item(i)).join("")}<c></a>`;
  const [fast, plain] = [false, true].map((withoutShortcuts) => {
    const { values, error } = collect(xml(), input, { withoutShortcuts } as any);
    return [canonical(values), error.message];
  });
  t.true(fast[0] === plain[0] && fast[0].length > 1e5);
  t.is(fast[1], plain[1]);
});

test("markup gives what stands outside the DTD", (t) => {
  const input =
    '<?xml version="1.0"?><!DOCTYPE a PUBLIC "p" "s" [<!--no-->]><a>x<!--c-->y</a><?t d?>';
  t.deepEqual(collect(xml({ markup: true }), input).values, [
    { type: "doctype", name: "a", publicId: "p", systemId: "s" },
    { type: "open", name: "a", attributes: {} },
    { type: "text", text: "x" },
    { type: "comment", text: "c" },
    { type: "text", text: "y" },
    { type: "close", name: "a" },
    { type: "instruction", target: "t", text: "d" },
  ]);
});

test("a path is names, stars or a function, and tells if it finds nothing", (t) => {
  const input = "<a><b>1<c/><!---->2</b><d><b/></d></a>";
  const first = element("b", {}, "1", element("c"), "2");
  t.deepEqual(collect(xml({ path: ["*", "b"] }), input).values, [first]);
  t.deepEqual(collect(xml({ path: (names) => names.at(-1) === "b" }), input).values, [
    first,
    element("b"),
  ]);
  const notices: string[] = [];
  collect(xml({ path: ["a", "x"], onNotice: ({ message }) => notices.push(message) }), input);
  t.regex(notices.join(), /in place of step 2, the input has <b>, <d>$/);
  t.regex(collect(xml({ path: ["a", "x"] }), "<a><b></c></a>").error.message, /<b> is not closed/);
  for (const path of [[], "a.b", [1], [/a/]])
    t.throws(() => xml({ path } as any), { instanceOf: TypeError });
});

test("namespaces give each element what is in scope there", (t) => {
  const input = '<a xmlns="u" xmlns:p="v"><p:b xmlns=""><c/></p:b><d/></a>';
  const opened = collect(xml({ namespaces: true }), input).values.filter(
    ({ type }) => type === "open",
  );
  t.deepEqual(
    opened.map(({ uri, local }) => `${uri} ${local}`),
    ["u a", "v b", " c", "u d"],
  );
  t.deepEqual(
    { ...opened[3].prefixes },
    { xml: "http://www.w3.org/XML/1998/namespace", "": "u", p: "v" },
  );
  t.regex(read(t, '<a><b xmlns:p="v"/><p:c/></a>', { namespaces: true }), /prefix of p:c/);
});

test("pieces lets a text be longer than maxBuffered", (t) => {
  const chunks = inChunks(`<a>${"x&lt;".repeat(2000)}<![CDATA[${"y".repeat(5000)}]]></a>`, 64);
  t.regex(collect(xml(), chunks, { maxBuffered: 200 }).error.message, /set pieces/);
  const { values, error } = collect(xml({ pieces: true }), chunks, { maxBuffered: 200 });
  t.deepEqual([values.map(({ text }) => text).join("").length, error], [9000, undefined]);
});

test("fragment takes no root, several, and files that were joined", (t) => {
  const file = '\ufeff<?xml version="1.0"?>\n<a>1</a>\n';
  t.is(read(t, file + file, { fragment: true }), "<a>1</a><a>1</a>");
  t.is(read(t, " ", { fragment: true }), "");
  t.regex(read(t, "<a/>text<a/>", { fragment: true }), /text must stand inside/);
  t.regex(read(t, "<a/><a/>"), /set fragment/);
});

test("entities are plain text, and stand in for what is never read", (t) => {
  t.is(read(t, '<a b="&e;">&e;</a>', { entities: { e: "<&" } }), '<a b="&lt;&amp;">&lt;&amp;</a>');
  const external = '<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>';
  t.regex(read(t, external), /is external, and is never read/);
  t.is(read(t, external, { entities: { e: "x" } }), "<a>x</a>");
  t.regex(read(t, "<a>&toString;</a>", { entities: {} }), /is not declared/);
});

test("a standalone document uses no entity that a parameter entity declares", (t) => {
  const rest = `?><!DOCTYPE a [<!ENTITY % p "<!ENTITY e 'x'>">%p;]><a>&e;</a>`;
  t.is(read(t, `<?xml version="1.0"${rest}`), "<a>x</a>");
  t.regex(read(t, `<?xml version="1.0" standalone="yes"${rest}`), /^ParseError.*standalone/);
});

test("lenient takes what feeds hold, and no wrong nesting", (t) => {
  for (const [input, wanted] of [
    ['\n<?xml version="1.0"?><a/>', "<a></a>"],
    ['<a b="?x&y=1">Q&A & &nbsp;</a>', '<a b="?x&amp;y=1">Q&amp;A &amp; &amp;nbsp;</a>'],
    ["<a>\x0b&#8;</a>", "<a>\x0b\x08</a>"],
  ]) {
    t.regex(read(t, input), /lenient/);
    t.is(read(t, input, { lenient: true }), wanted);
  }
  t.regex(read(t, "<a><br></a>", { lenient: true }), /<br> is not closed/);
});

test("bytes are read in the encoding that they declare, unless one is given", (t) => {
  const wide = Buffer.from(`\ufeff${declaring("UTF-16", "<a>ž</a>")}`, "utf16le");
  t.is(read(t, wide), "<a>ž</a>");
  t.is(read(t, Buffer.from(wide).swap16()), "<a>ž</a>");
  t.is(read(t, latin1(declaring("Shift_JIS", "<a>\x93\xfa</a>"))), "<a>日</a>");
  const quoted = latin1(declaring("ISO-8859-1", "<a>\x93</a>"));
  t.is(read(t, quoted), "<a>\x93</a>");
  t.is(read(t, quoted, { lenient: true }), "<a>“</a>");
  t.is(read(t, declaring("ISO-8859-1", "<a>é</a>"), {}, { encoding: "utf-8" }), "<a>é</a>");
  t.is(read(t, declaring("ISO-8859-1", "<a>é</a>"), { encoding: "utf-8" }), "<a>é</a>");
  t.regex(read(t, declaring("EBCDIC-X", "<a/>")), /^ParseError.*"EBCDIC-X".*set encoding/);
  t.regex(read(t, declaring("UTF-16", "<a/>")), /^ParseError.*set encoding/);
  t.regex(read(t, latin1("<a>\xe9</a>")), /^ParseError/);
});

test("entities that nest or multiply meet a limit that names its option", (t) => {
  const chain = Array.from({ length: 60 }, (_, i) => `<!ENTITY e${i} "&e${i + 1};">`).join("");
  const deep = `<!DOCTYPE a [${chain}<!ENTITY e60 "x">]><a>&e0;</a>`;
  t.is(read(t, deep), "<a>x</a>");
  t.regex(read(t, deep, {}, { maxDepth: 50 }), /^LimitError.*raise maxDepth/);
  const twice = '<!DOCTYPE a [<!ENTITY e "1234"><!ATTLIST b c CDATA "d">]><a>&e;&e;<b/></a>';
  t.is(read(t, twice, { maxExpansion: 10 }), '<a>12341234<b c="d"></b></a>');
  t.regex(read(t, twice, { maxExpansion: 9 }), /^LimitError.*raise maxExpansion/);
});

test("any grammar can have a declared encoding and a limit of its own", (t) => {
  const script = withDeclaredEncoding(each(line), (start) =>
    start.includes("\n") ? (/coding: (\S+)/.exec(start)?.[1] ?? null) : undefined,
  );
  const { values } = collect(script, inChunks(latin1("# coding: koi8-r\n\xc4\xc1\n"), 3));
  t.deepEqual(values, ["# coding: koi8-r", "да"]);
  const { error } = collect(
    recover(overLimit("too many"), () => succeed(0)),
    "",
  );
  t.true(error instanceof LimitError && error.message.endsWith("too many"));
});
