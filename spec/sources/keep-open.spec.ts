// Under `keepOpen`, a Node stream gets back exactly what the parse did not consume.
import assert from "node:assert/strict";
import { PassThrough, Readable, Writable } from "node:stream";
import { buffer, text as readAll } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { any, each, parseStream, Stream } from "dripfeed";
import { u8 } from "dripfeed/bytes";
import { ndjson } from "dripfeed/formats";
import { line } from "dripfeed/text";
import fc from "fast-check";
import { cutAt } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const lines = each(line);
const keepOpen = true;

async function takeFirst(values: AsyncIterable<unknown>, pause = false) {
  for await (const value of values) return pause ? sleep(2, value) : value;
}

function streamOf(...chunks: (string | Uint8Array)[]) {
  const source = new PassThrough();
  for (const chunk of chunks) source.write(chunk);
  return source.end();
}

const HEADS = [
  { head: Buffer.from("é🌲\n"), first: "é🌲" },
  { head: Buffer.from("\ufeffé\r\n"), first: "é" },
  { head: Buffer.from("\ufeffé🌲\n", "utf16le"), first: "é🌲" },
  { head: Buffer.from([0x82, 0xa0, 0x0a]), first: "あ", encoding: "shift_jis" },
];

test("any bytes may follow a line of text, however they are cut", async (t) => {
  const property = fc.asyncProperty(
    fc.constantFrom(...HEADS),
    fc.uint8Array({ maxLength: 12 }),
    fc.array(fc.nat(), { maxLength: 3 }),
    fc.boolean(),
    async ({ head, first, encoding }, rest, cuts, slowly) => {
      const chunks = cutAt(Buffer.concat([head, rest]), cuts).filter(({ length }) => length);
      const source = Readable.from(chunks, { objectMode: false, highWaterMark: 1 });
      assert.equal(
        await takeFirst(parseStream(lines, source, { keepOpen, encoding }), slowly),
        first,
      );
      assert.deepEqual(await buffer(source), Buffer.from(rest));
    },
  );
  await t.notThrowsAsync(fc.assert(property, runsOf(11, 100)));
});

test("a second parse goes on where the first stopped", async (t) => {
  const source = streamOf("a\nb\nc", "d\n");
  await takeFirst(parseStream(lines, source, { keepOpen }));
  t.deepEqual(await parseStream(lines, source).toArray(), ["b", "cd"]);
});

test("the rest goes back as bytes, strings or items, as it came", async (t) => {
  const bytes = streamOf("abc");
  await takeFirst(parseStream(each(u8), bytes, { keepOpen, input: "bytes" }));
  t.deepEqual(await bytes.toArray(), [Buffer.from("bc")]);
  const strings = streamOf("a\né").setEncoding("utf8");
  await takeFirst(parseStream(lines, strings, { keepOpen }));
  t.deepEqual(await strings.toArray(), ["é"]);
  const items = Readable.from([1, 2, 3]);
  await takeFirst(parseStream(each(any()), items, { keepOpen, input: "items" }));
  t.deepEqual(await items.toArray(), [2, 3]);
});

test("the rest goes back after an error, a batch, or the closing of a Stream", async (t) => {
  const bad = streamOf("1\nx\n");
  await t.throwsAsync(parseStream(ndjson(), bad, { keepOpen }).toArray());
  t.is(await readAll(bad), "x\n");

  const batched = new PassThrough();
  batched.write("a\nb\nc");
  t.deepEqual(await takeFirst(parseStream(lines, batched, { keepOpen }).batches()), ["a", "b"]);
  t.is(await readAll(batched.end()), "c");

  const source = streamOf("a\nb");
  const stream = Stream.ofText(source, { keepOpen });
  await stream.match(line);
  await stream.close();
  t.is(await readAll(source), "b");
});

test("a pipe that was there goes on, and sees each byte once", async (t) => {
  const source = new PassThrough();
  let copied = "";
  const copy = source.pipe(
    new Writable({ write: (chunk, _, done) => ((copied += chunk), done()) }),
  );
  setTimeout(() => source.write("a\nb"), 5);
  await takeFirst(parseStream(lines, source, { keepOpen }));
  source.end("c\n");
  await finished(copy);
  t.is(copied, "a\nbc\n");
});
