// What a timeout, an abort or an exception leaves behind.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { each, parse, parseStream, Stream, terminal } from "dripfeed";
import { json } from "dripfeed/formats";
import { parseTransform } from "dripfeed/node";
import { anyChar, line } from "dripfeed/text";
import { from, observeOn, asyncScheduler } from "rxjs";
import { listen } from "../support/process.js";

const TIMED_OUT = { name: "TimeoutError" };

function abortedSoon() {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error("enough")), 20);
  return controller.signal;
}

const OUTER: Record<string, (inner: Stream<any, any>) => Stream<any, any>> = {
  concat: (inner) => Stream.concat(Stream.ofText(""), inner),
  ofText: (inner) => Stream.ofText(inner),
  ofItems: (inner) => Stream.ofItems(inner),
  pipe: (inner) => inner.pipe(each(anyChar)),
};

for (const [name, over] of Object.entries(OUTER)) {
  test(`${name} goes on after the stream under it has timed out`, async (t) => {
    const source = new PassThrough();
    const outer = over(Stream.ofText(source, { idleTimeout: 20 }));
    await t.throwsAsync(outer.match(terminal("a")), TIMED_OUT);
    await t.throwsAsync(outer.match(terminal("a")), TIMED_OUT);
    source.write("a");
    t.is(await outer.match(terminal("a")), "a");
  });

  if (name === "pipe") continue;
  test(`a match on ${name} that is given up leaves the stream under it its input`, async (t) => {
    const source = new PassThrough();
    const inner = Stream.ofText(source);
    const outer = over(inner);
    await t.throwsAsync(outer.match(terminal("o"), { signal: abortedSoon() }), {
      message: "enough",
    });
    await t.throwsAsync(outer.match(terminal("o"), { idleTimeout: 10 }), TIMED_OUT);
    source.write("one\ntwo\n");
    await sleep(10);
    t.is(await inner.match(line), "one");
    t.is(await outer.match(terminal("t")), "t");
  });
}

function transferred() {
  const chunk = new Uint8Array(4);
  structuredClone(chunk.buffer, { transfer: [chunk.buffer] });
  return chunk;
}

const LATER: Record<string, (chunks: unknown[]) => any> = {
  "an async generator": async function* (chunks) {
    yield* chunks;
  },
  "a Node stream": (chunks) => Readable.from(chunks),
  "a web stream": (chunks) => (ReadableStream as any).from(chunks),
  "an Observable": (chunks) => from(chunks).pipe(observeOn(asyncScheduler)),
};

for (const [name, sourceOf] of Object.entries(LATER)) {
  test(`a chunk from ${name} that cannot be read fails the parse, after its values`, async (t) => {
    const values = parseStream(each(line), sourceOf(["one\n", transferred()]));
    t.is((await values.next()).value, "one");
    await t.throwsAsync(values.next(), { message: /detached/ });
  });
}

test("an exception from describe fails the parse", async (t) => {
  const describe = () => {
    throw new RangeError("mine");
  };
  const source = LATER["an async generator"]([2]);
  await t.throwsAsync(parse(terminal(1), source, { input: "items", describe }), {
    message: "mine",
  });
});

test("a signal ends the wait for a source that never closes", async (t) => {
  const stuck = () => ({
    [Symbol.asyncIterator]: () => ({
      next: async () => ({ value: "bad\n", done: false as const }),
      return: () => new Promise<never>(() => {}),
    }),
  });
  await t.throwsAsync(parse(json(), stuck(), { signal: abortedSoon() }), { name: "ParseFailure" });
  const values = parseStream(each(line), stuck(), { signal: abortedSoon() });
  await values.next();
  t.true((await values.return()).done);
  await t.notThrowsAsync(Stream.ofText(stuck(), { signal: abortedSoon() }).close());
});

test("parseTransform times out only while its reader waits", async (t) => {
  const transform = parseTransform(each(line), { idleTimeout: 30 });
  transform.write("a\nb\n");
  const seen: string[] = [];
  const reading = async () => {
    for await (const value of transform) {
      seen.push(value);
      await sleep(90);
      if (value === "b") transform.write("c\n");
    }
  };
  await t.throwsAsync(reading, TIMED_OUT);
  t.deepEqual(seen, ["a", "b", "c"]);
});

test.serial("input that came while the process was busy is no timeout", async (t) => {
  const server = createServer();
  const socket = connect(await listen(t, server), "127.0.0.1");
  const [[peer]] = await Promise.all([once(server, "connection"), once(socket, "connect")]);
  const result = parse(json(), socket, { idleTimeout: 50 });
  await new Promise(setImmediate);
  peer.end("12\n");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  t.is(await result, 12);
});

test("parseTransform that is destroyed during a write closes as a PassThrough does", async (t) => {
  for (const stream of [new PassThrough({ highWaterMark: 1 }), parseTransform(each(line))]) {
    stream.write("a\n".repeat(100));
    const ending = finished(stream);
    stream.destroy();
    t.is(stream.errored, null);
    await t.throwsAsync(ending, { code: "ERR_STREAM_PREMATURE_CLOSE" });
  }
});
