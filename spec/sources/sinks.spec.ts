import { once } from "node:events";
import { createServer } from "node:http";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { any, each, ParseError, parseTransformStream, pushParser, seq } from "dripfeed";
import { json, ndjson } from "dripfeed/formats";
import { parseTransform } from "dripfeed/node";
import { char, line, natural } from "dripfeed/text";
import { listen } from "../support/process.js";

function source(chunks: Iterable<unknown>) {
  const meter = { reads: 0, closed: false };
  const counted = (function* () {
    try {
      for (const chunk of chunks) yield (meter.reads++, chunk);
    } finally {
      meter.closed = true;
    }
  })();
  return { meter, stream: Readable.from(counted, { highWaterMark: 1 }) };
}

const TRANSFORMS: Record<
  string,
  (input: Readable, parser: any, options?: any) => AsyncIterable<any>
> = {
  parseTransform(input, parser, options) {
    const transform = parseTransform(parser, options);
    pipeline(input, transform).catch(() => {});
    return transform;
  },
  parseTransformStream: (input, parser, options) =>
    (ReadableStream as any).from(input).pipeThrough(parseTransformStream(parser, options)),
};

async function slowly(values: AsyncIterable<any>) {
  const seen: unknown[] = [];
  try {
    for await (const value of values) seen.push(await sleep(1, value));
    return { seen, error: undefined };
  } catch (error: any) {
    return { seen, error };
  }
}

for (const [name, through] of Object.entries(TRANSFORMS)) {
  test(`${name} delivers emitted values, a result, and items`, async (t) => {
    t.deepEqual((await slowly(through(source(["a\n\ud83c", "\udf32"]).stream, each(line)))).seen, [
      "a",
      "🌲",
    ]);
    t.deepEqual((await slowly(through(source(["[1", "]"]).stream, json()))).seen, [[1]]);
    t.deepEqual(
      (await slowly(through(source([{}, 2]).stream, each(any()), { input: "items" }))).seen,
      [{}, 2],
    );
  });

  test(`${name} delivers every value before an error, even to a slow reader`, async (t) => {
    for (const bad of ["{]\n", "["]) {
      const { seen, error } = await slowly(
        through(source(["1\n".repeat(40) + bad]).stream, ndjson()),
      );
      t.is(seen.length, 40);
      t.true(error instanceof ParseError);
    }
  });

  test(`${name} reads little ahead, and stops its source on break`, async (t) => {
    const { meter, stream } = source(Array(10_000).fill("x\n".repeat(10_000)));
    for await (const value of through(stream, each(line))) {
      t.is(await sleep(30, value), "x");
      break;
    }
    await sleep(30);
    t.true(meter.reads < 10 && meter.closed, JSON.stringify(meter));
  });

  test(`${name} rejects with an abort's reason`, async (t) => {
    const controller = new AbortController();
    const pending = slowly(
      through(new Readable({ read() {} }), each(line), { signal: controller.signal }),
    );
    const reason = new Error("enough");
    controller.abort(reason);
    t.is((await pending).error, reason);
  });
}

test("parseTransform lets a slow writable finish before pipeline destroys it", async (t) => {
  for (const count of [3, 40]) {
    let written = 0;
    const slow = new Writable({
      objectMode: true,
      write: (_value, _encoding, done) => void setTimeout(() => (written++, done()), 1),
    });
    await t.throwsAsync(
      pipeline(Readable.from([`${"1\n".repeat(count)}{]\n`]), parseTransform(ndjson()), slow),
      { instanceOf: ParseError },
    );
    t.is(written, count);
  }
});

const stalled = () => new Writable({ objectMode: true, write() {} });

test("an abort ends a pipeline whose destination is stalled, as with Node's own transform", async (t) => {
  for (const make of [
    (signal: AbortSignal) => new PassThrough({ signal }),
    (signal: AbortSignal) => parseTransform(each(line), { signal }),
    (signal: AbortSignal) => parseTransform(ndjson(), { signal }),
  ]) {
    const [input, controller] = [new PassThrough(), new AbortController()];
    input.write("1\nx\n");
    setTimeout(() => controller.abort(), 10);
    await t.throwsAsync(pipeline(input, make(controller.signal), stalled()), {
      any: true,
      name: "AbortError",
    });
  }
});

test("parseTransform waits for no destination that has gone", async (t) => {
  for (const leave of [
    (parser: Readable, to: Writable) => parser.unpipe(to),
    (_: Readable, to: Writable) => to.destroy(),
  ]) {
    const [parser, to] = [parseTransform(ndjson()), stalled()];
    parser.pipe(to);
    parser.write("1\n{x\n");
    setTimeout(leave, 10, parser, to);
    t.true((await once(parser, "error"))[0] instanceof ParseError);
  }
});

test("parseTransform lets an HTTP response send the values before an error", async (t) => {
  const server = createServer((_, response) => {
    const input = Readable.from(['"a"\n"b"\n{]\n']);
    pipeline(input, parseTransform(ndjson()), response).catch(() => {});
  });
  const { body } = await fetch(`http://127.0.0.1:${await listen(t, server)}`);
  const { seen, error } = await slowly(body as any);
  t.is(Buffer.concat(seen as Uint8Array[]).toString(), "ab");
  t.like(error, { message: "terminated", cause: { code: "UND_ERR_SOCKET" } });
});

test("parseTransform reports null after the earlier values, or wraps it", async (t) => {
  const run = (parser: any, text: string, options?: any) =>
    slowly(TRANSFORMS.parseTransform(source([text]).stream, parser, options));
  const { seen, error } = await run(ndjson(), "1\nnull\n2\n");
  t.deepEqual(seen, [1]);
  t.regex(error.message, /wrap: true/);
  t.regex((await run(json(), "null")).error.message, /wrap: true/);
  t.deepEqual((await run(ndjson(), "null\n", { wrap: true })).seen, [{ value: null }]);
});

test("pushParser gives its result at the end, and keeps its error", (t) => {
  const good = pushParser(natural);
  good.write("1");
  good.write(Buffer.from("2"));
  t.is(good.end(), 12);
  t.throws(() => good.write("3"), { message: /after end/ });
  const bad = pushParser(seq(natural, char(";")));
  const error = t.throws(() => bad.write("1x"), { instanceOf: ParseError });
  t.throws(() => bad.write(";"), { is: error });
  t.throws(() => bad.end(), { is: error });
});

test("a write from inside onEmit waits its turn", (t) => {
  const seen: string[] = [];
  const pushed = pushParser(each(line), {
    onEmit: (text) => seen.push(text) === 1 && pushed.write("c\n"),
  });
  pushed.write("a\nb\n");
  t.deepEqual(seen, ["a", "b", "c"]);
});
