// That the scans of the formats are used, and that their wrong guesses cost linear time.
import { growthOf, workOf } from "../support/work.js";

import test from "ava";
import * as formats from "dripfeed/formats";
import { collect, inChunks, utf8 } from "../support/run.js";

const ROWS = 'é;"a ""b""";-1.5\r\n'.repeat(400);

/** What real senders write. */
const UNTIDY: Record<string, [any, string]> = {
  lines: [formats.lines(), "é and more\r\n\r\n".repeat(400)],
  sse: [formats.sse(), ": ping\r\n\r\nid: 1\r\nevent: e\r\ndata: é\r\ndata:b\r\n\r\n".repeat(200)],
  csv: [formats.csv(), ROWS],
  "csv with a header": [formats.csv({ header: true }), `a;b;c\r\n${ROWS}`],
  resp: [formats.resp(), "$-1\r\n:-5\r\n*2\r\n$5\r\ncafé\r\n_\r\n".repeat(200)],
  json: [formats.json(), JSON.stringify(Array(400).fill({ a: [-1, null, "é"] }), null, 1)],
  xml: [
    formats.xml({ namespaces: true }),
    `<a xmlns:p="u">${"<p:é b='&lt;' c=\"\">\r\n&#xe9;<![CDATA[<i>]]><!-- d --><e/></p:é>".repeat(200)}</a>`,
  ],
  "xml with long escaped text": [formats.xml(), `<a>${"&lt;p&gt;some text".repeat(2000)}</a>`],
  ndjson: [formats.ndjson(), '{"a":[-1,null,"é"]}\r\n'.repeat(200)],
};

for (const [name, [parser, text]] of Object.entries(UNTIDY)) {
  test(`the shortcuts of ${name} save most of the work on untidy input`, (t) => {
    const [on, off] = [false, true].map((withoutShortcuts) =>
      workOf(() =>
        t.falsy(collect(parser, inChunks(utf8(text), 4096), { withoutShortcuts } as any).error),
      ),
    );
    t.true(on < 0.6 * off, `${on / off}`);
  });
}

const MISLEADING: Record<string, (size: number) => string> = {
  "brackets that never close": (n) => "[".repeat(n),
  "an element before each": (n) => "[1,2,".repeat(n),
  "a fault at the bottom": (n) => `${'{"a":['.repeat(n)}?${"]}".repeat(n)}`,
  "arrays that end before a cut": (n) => `[${"[[1],[2],[3]],0,".repeat(n)}1]`,
  "a fault at the end": (n) => `[${"1,".repeat(n)}?,1]`,
  "a comment in each": (n) => `[${'[/*"*/1],'.repeat(n)}1]`,
  "a string that never ends": (n) => `${"[".repeat(n)}"${"\\\\".repeat(n)}`,
};

for (const [name, make] of Object.entries(MISLEADING)) {
  test(`json takes linear time on ${name}`, (t) => {
    for (const options of [{ comments: true }, { path: ["absent"] }]) {
      const growth = growthOf(500, (n) => () => collect(formats.json(options), make(n)));
      t.true(growth < 1.5, `${growth}`);
    }
  });
}

test("csv takes linear time where the delimiter is far off", (t) => {
  const parser = formats.csv({ delimiter: ",", escape: "\\" });
  t.true(
    growthOf(2000, (n) => () => collect(parser, `${"a,b\n".repeat(12)}${"x\n".repeat(n)}`)) < 1.5,
  );
});

const list = (n: number, make: (i: number) => string) =>
  Array.from({ length: n }, (_, i) => make(i)).join("");

const CROWDED: Record<string, [(size: number) => string, object?]> = {
  attributes: [(n) => `<a${list(n, (i) => ` b${i}=""`)}/>`],
  "prefixed attributes": [(n) => `<a${list(n, (i) => ` xmlns:p${i}="u${i}" p${i}:b=""`)}/>`],
  "nested bindings": [(n) => list(n, (i) => `<a xmlns:p${i}="u">`) + "</a>".repeat(n)],
  "bindings above many that bind": [
    (n) => `<a${list(n, (i) => ` xmlns:p${i}="u"`)}>${'<b xmlns="v"/>'.repeat(n)}</a>`,
  ],
  "declared attributes": [
    (n) =>
      `<!DOCTYPE a [<!ATTLIST b${list(n, (i) => ` c${i} ID #IMPLIED`)}>]><a>${"<b/>".repeat(n)}</a>`,
  ],
  "references before a fault": [(n) => `<a>${"x&lt;".repeat(n)}\x01</a>`, { pieces: true }],
  "a text above maxSize": [(n) => `<a>${"x&lt;".repeat(n)}</a>`, { maxSize: 100 }],
};

for (const [name, [make, options]] of Object.entries(CROWDED)) {
  test(`xml takes linear time on ${name}`, (t) => {
    const parser = formats.xml({ namespaces: true, ...options });
    const growth = growthOf(1000, (n) => () => collect(parser, make(n)));
    t.true(growth < 1.5, `${growth}`);
  });
}

test("xml does not copy its input again for each part under a small maxBuffered", (t) => {
  const input = `<a>${"<b>some text</b>".repeat(3000)}</a>`;
  const { write } = Buffer.prototype;
  let copied = 0;
  Buffer.prototype.write = function (text: string, ...rest: any[]) {
    copied += text.length;
    return write.call(this, text, ...rest);
  };
  const { error } = collect(formats.xml(), input, { maxBuffered: 5000 });
  Buffer.prototype.write = write;
  t.true(!error && copied >= input.length / 2 && copied < 3 * input.length, `${copied}`);
});
