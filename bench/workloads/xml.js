// Each contender decodes the bytes, and hands every event with its attributes to the same sink.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { parseStream } from "dripfeed";
import { xml } from "dripfeed/formats";
import { chunksOf, generator } from "../inputs.js";
import { pushAll } from "./formats.js";

const MIME_DATABASE = "/usr/share/mime/packages/freedesktop.org.xml";

function feed(scale) {
  const { below, list, words } = generator(5);
  const item = (i) => `
    <item id="${i}">
      <title>${words(4)}</title>
      <link href="https://example.org/${words(1)}?a=1&amp;b=${below(99)}" rel="alternate"/>
      <price currency="EUR">${below(1e4) / 100}</price>
      <summary>${words(below(12))} &amp; ${words(2)}</summary>
    </item>`;
  const items = list(8000 * scale, item).join("");
  return chunksOf(`<?xml version="1.0" encoding="UTF-8"?>\n<feed>${items}\n</feed>`);
}

function stanzas(scale) {
  const { below, list, words } = generator(6);
  const message = (i) =>
    `<message from="${words(1)}@example.org" id="m${i}" type="chat"><body>${words(1 + below(9))}</body></message>`;
  return ["<stream>", ...list(15_000 * scale, message), "</stream>"].map((text) =>
    Buffer.from(text),
  );
}

function decoding(chunks, write) {
  const [decoder, cutDecoder] = [new TextDecoder(), new TextDecoder()];
  // Without `stream`, Node decodes faster, and a chunk that ends in ASCII needs none.
  let isCut = false;
  for (const chunk of chunks) {
    const stream = chunk[chunk.length - 1] >= 0x80;
    write(isCut || stream ? cutDecoder.decode(chunk, { stream }) : decoder.decode(chunk));
    isCut = stream;
  }
}

const toSink = (sink) => (event) => {
  if (event.type === "open") sink.open(event.name, event.attributes);
  else if (event.type === "text") sink.text(event.text);
  else sink.close(event.name);
};

const CONTENDERS = {
  dripfeed: () => (chunks, sink) => pushAll(xml(), chunks, toSink(sink)),
  "dripfeed, for of": () => (chunks, sink) => {
    const take = toSink(sink);
    for (const event of parseStream(xml(), chunks.values())) take(event);
  },
  saxes:
    ({ SaxesParser }) =>
    (chunks, sink) => {
      const parser = new SaxesParser({ position: false });
      parser.on("opentag", (tag) => sink.open(tag.name, tag.attributes));
      parser.on("text", sink.text);
      parser.on("closetag", (tag) => sink.close(tag.name));
      decoding(chunks, (text) => parser.write(text));
      parser.close();
    },
  sax:
    ({ sax }) =>
    (chunks, sink) => {
      const parser = sax.parser(true, { position: false });
      parser.onopentag = (tag) => sink.open(tag.name, tag.attributes);
      parser.ontext = sink.text;
      parser.onclosetag = sink.close;
      decoding(chunks, (text) => parser.write(text));
      parser.close();
    },
  htmlparser2:
    ({ HtmlParser }) =>
    (chunks, sink) => {
      const handler = { onopentag: sink.open, ontext: sink.text, onclosetag: sink.close };
      const parser = new HtmlParser(handler, { xmlMode: true });
      decoding(chunks, (text) => parser.write(text));
      parser.end();
    },
};

/** Of what all agree on: the peers supply no defaults, and report what stands outside the root. */
function digestOf(run, chunks) {
  const hash = createHash("sha1");
  let depth = 0;
  run(chunks, {
    open: (name, { id, type, href }) => (depth++, hash.update(`<${name} ${id} ${type} ${href}>`)),
    text: (text) => depth > 0 && hash.update(text),
    close: (name) => (depth--, hash.update(`</${name}>`)),
  });
  return hash.digest("hex");
}

function workload(name, input) {
  const prepare =
    (contender) =>
    async ({ scale }) => {
      const peers = await import("../peers/xml.js");
      const [chunks, run] = [input(scale), contender(peers)];
      const sink = { last: undefined };
      sink.open = (_, attributes) => void (sink.last = attributes);
      sink.text = sink.close = (text) => void (sink.last = text);
      const witness = contender === CONTENDERS.saxes ? CONTENDERS.sax : CONTENDERS.saxes;
      return {
        size: chunks.reduce((sum, { length }) => sum + length, 0),
        run: () => run(chunks, sink),
        result: digestOf(run, chunks),
        expected: digestOf(witness(peers), chunks),
      };
    };
  const contenders = Object.entries(CONTENDERS).map(([label, contender]) => [
    label,
    prepare(contender),
  ]);
  return { name, unit: "byte", baseline: "saxes", contenders: Object.fromEntries(contenders) };
}

const dump =
  (megabytes) =>
  async ({ scale }) => {
    const chunkCount = Math.ceil((megabytes * 1e6 * scale ** 2) / 65_000);
    const page = `<page id="1"><title>A title</title><text>${"some &lt;b&gt;words ".repeat(9)}and the very end.</text></page>`;
    function* chunks() {
      yield Buffer.from("<wiki>");
      for (let i = 0; i < chunkCount; i++) yield Buffer.alloc(65_000, page.padEnd(260));
      yield Buffer.from("</wiki>");
    }
    let count = 0;
    for await (const { children } of parseStream(
      xml({ path: ["wiki", "page"] }),
      Readable.from(chunks()),
    ))
      count += children.length;
    assert.equal(count, 2 * 250 * chunkCount);
    return { figure: process.resourceUsage().maxRSS / 1024 };
  };

export default [
  {
    name: "memory/xml with a path",
    figure: "MB at the peak",
    rounds: 1,
    contenders: { "100 MB": dump(100), "1000 MB": dump(1000) },
  },
  workload("xml/feed", feed),
  workload("xml/one stanza to a chunk", stanzas),
  // Debian's package shared-mime-info has this file.
  ...(existsSync(MIME_DATABASE)
    ? [workload("xml/mime database", () => chunksOf(readFileSync(MIME_DATABASE)))]
    : []),
];
