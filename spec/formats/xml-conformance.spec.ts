import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { LimitError, ParseError } from "dripfeed";
import { xml } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { damaged, oneOf } from "../support/damage.js";
import { testWith, testWithProgram } from "../support/fixtures.js";
import { root } from "../support/process.js";
import { collect, inChunks, utf8 } from "../support/run.js";
import { runsOf } from "../support/runs.js";
import { canonical, XML_DEBRIS, xmlDocuments } from "../support/xml.js";

const CASES = join(
  process.env.DRIPFEED_DATA ?? join(root, "../shared/data"),
  "xml-w3c/cases.jsonl",
);
const MIME_DATABASE = "/usr/share/mime/packages/freedesktop.org.xml";

testWith("data folder", existsSync(CASES))("the W3C's cases get its verdicts", (t) => {
  const wrong = [];
  const cases = readFileSync(CASES, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const { id, input, wellFormed, namespaces, canonical: wanted } of cases) {
    const bytes = new Uint8Array(Buffer.from(input, "base64"));
    const [whole, cut] = [[bytes], inChunks(bytes, 1)].map((chunks) =>
      collect(xml({ namespaces, markup: true }), chunks),
    );
    t.deepEqual([cut.values, cut.error?.message], [whole.values, whole.error?.message], id);
    const isRight = wellFormed
      ? !whole.error && (wanted === undefined || canonical(whole.values) === wanted)
      : whole.error instanceof ParseError;
    if (!isRight) wrong.push(id);
  }
  // This one has a reference that nothing declares, which the W3C lets a processor pass over.
  t.deepEqual(wrong, ["rmt-e3e-13"]);
});

function byExpat(documents: string[]): (string | null)[] {
  const printed = execFileSync("python3", [join(root, "spec/support/expat.py")], {
    input: JSON.stringify(documents),
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return JSON.parse(printed).map((events: any) => events && canonical(events));
}

testWithProgram("python3")("expat agrees on generated documents, whole and damaged", (t) => {
  const documents = fc.sample(
    fc.oneof(xmlDocuments, damaged(xmlDocuments, XML_DEBRIS)),
    runsOf(1998, 600),
  );
  const verdicts = byExpat(documents);
  for (const [i, document] of documents.entries()) {
    const { values, error } = collect(xml({ markup: true }), utf8(document));
    // Once a DTD has used a parameter entity, expat passes over references that nothing declares.
    if (/is not declared/.test(error?.message)) continue;
    t.is(error ? null : canonical(values), verdicts[i], `${document}\n${error}`);
  }
  t.true(verdicts.includes(null) && verdicts.filter(Boolean).length > documents.length / 2);
});

testWith("shared-mime-info", existsSync(MIME_DATABASE))(
  "expat agrees on a real file with defaults",
  (t) => {
    const bytes = readFileSync(MIME_DATABASE);
    const { values, error } = collect(xml(), inChunks(bytes, 65536));
    t.is(error, undefined);
    t.true(canonical(values) === byExpat([bytes.toString()])[0]);
    t.true(values.some(({ name, attributes }) => name === "glob" && attributes?.weight === "50"));
  },
);

const anyOptions = fc.record(
  {
    namespaces: fc.boolean(),
    markup: fc.boolean(),
    lenient: fc.boolean(),
    fragment: fc.boolean(),
    pieces: fc.boolean(),
    path: oneOf(["*"], ["a", "*", "b"]),
    maxSize: fc.integer({ min: 380, max: 500 }),
    maxExpansion: fc.nat(120),
  },
  { requiredKeys: [] },
);

function joinText(events: any[]) {
  const joined: any[] = [];
  for (const event of events) {
    if (event.type !== "text" || joined.at(-1)?.type !== "text") joined.push(event);
    else joined.push({ type: "text", text: joined.pop().text + event.text });
  }
  return joined;
}

test("a damaged document gives events, a ParseError or a LimitError, however it is cut", (t) => {
  const outcome = (options: any, chunks: any, more?: any) => {
    const { values, error } = collect(xml(options), chunks, more);
    if (error && !(error instanceof ParseError || error instanceof LimitError)) throw error;
    return JSON.stringify([joinText(values), error?.message]);
  };
  const property = fc.property(
    damaged(xmlDocuments, XML_DEBRIS),
    anyOptions,
    fc.integer({ min: 1, max: 40 }),
    fc.record({ maxDepth: fc.integer({ min: 10, max: 30 }) }, { requiredKeys: [] }),
    (text, options, size, limits) => {
      const whole = outcome(options, utf8(text), limits);
      t.is(outcome(options, inChunks(utf8(text), size), limits), whole);
      t.is(outcome(options, utf8(text), { ...limits, withoutShortcuts: true }), whole);
    },
  );
  fc.assert(property, runsOf(2008, 500));
});

test("a text meets its limit at one place, however it is cut", (t) => {
  const parts = oneOf("x", "some text", "\r\n", "&lt;", "<!--c-->", "<![CDATA[data]]>", "<b/>");
  const property = fc.property(
    fc.array(parts, { minLength: 10, maxLength: 40, size: "max" }),
    fc.record(
      { path: oneOf(["a"]), maxSize: fc.integer({ min: 20, max: 150 }) },
      { requiredKeys: [] },
    ),
    fc.integer({ min: 20, max: 80 }),
    fc.integer({ min: 1, max: 60 }),
    (content, options, maxBuffered, size) => {
      const text = `<a>${content.join("")}</a>`;
      const outcome = (chunks: any, withoutShortcuts = false) => {
        const { values, error } = collect(xml(options), chunks, {
          maxBuffered,
          withoutShortcuts,
        } as any);
        return [values, error?.message];
      };
      t.deepEqual(outcome(text), outcome(text, true));
      t.deepEqual(outcome(inChunks(text, size)), outcome(text, true));
    },
  );
  fc.assert(property, runsOf(2013, 300));
});

test("each kind of markup obeys the laws at every cut", (t) => {
  const text = `<!DOCTYPE a [<!ENTITY e "<b>x</b>">]><a k='1&lt;\r\n'>t]\r\n&e;<![CDATA[]]]><!--c--><?p?><b/></a >`;
  for (const options of [
    {},
    { markup: true, namespaces: true },
    { path: ["a", "b"] },
    { pieces: true },
  ]) {
    for (const input of [text, text.slice(0, -3), text.replace("t]", "]]>")]) {
      t.notThrows(() => checkChunking(xml(options), utf8(input), { normalize: joinText }));
    }
  }
});
