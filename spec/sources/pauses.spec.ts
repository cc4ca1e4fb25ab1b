import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough } from "node:stream";
import { mock } from "node:test";
import ava from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { parseTransform } from "dripfeed/node";
import { parseWith } from "dripfeed/rxjs";
import * as text from "dripfeed/text";
import { Subject } from "rxjs";
import { listen } from "../support/process.js";
import { collect, settled, utf8 } from "../support/run.js";

const { char, rest } = text;
const frame = d.preceded(d.peek(), d.untilIdle(rest, 40));
const frames = d.each(frame);

/** A test under a fake clock. Each has the one clock to itself. */
const test = (title: string, body: (t: any) => unknown) =>
  ava.serial(title, async (t) => {
    mock.timers.enable({ apis: ["setTimeout"] });
    t.teardown(() => mock.timers.reset());
    await body(t);
  });

interface Running {
  write(chunk: any): unknown;
  end(): unknown;
}

type Driver = (parser: any, seen: unknown[], options?: any) => Running;

const drain = async (values: any, seen: unknown[]) => {
  try {
    for await (const value of values) seen.push(value);
  } catch (error: any) {
    seen.push(error.message);
  }
};

const DRIVERS: Record<string, Driver> = {
  pushParser(parser, seen, options) {
    const pushed = d.pushParser(parser, { ...options, onEmit: (value) => seen.push(value) });
    return {
      write: pushed.write,
      end: () =>
        drain(
          (function* () {
            yield* [pushed.end()].filter((value) => value !== undefined);
          })(),
          seen,
        ),
    };
  },
  parseStream(parser, seen, options) {
    const source = new PassThrough();
    void drain(d.parseStream(parser, source, options), seen);
    return source;
  },
  Stream(parser, seen, options) {
    const source = new PassThrough();
    void drain(d.Stream.ofText(source).matchStream(parser, options), seen);
    return source;
  },
  parseTransform(parser, seen, options) {
    const transform = parseTransform(parser, options);
    void drain(transform, seen);
    return transform;
  },
  parseTransformStream(parser, seen, options) {
    const { readable, writable } = d.parseTransformStream<any, any, any>(parser, options);
    void drain(readable, seen);
    const writer = writable.getWriter();
    return {
      write: (chunk) => writer.write(chunk).catch(() => {}),
      end: () => writer.close().catch(() => {}),
    };
  },
  parseWith(parser, seen, options) {
    const source = new Subject<any>();
    const [next, error] = [(value: unknown) => seen.push(value), (e: any) => seen.push(e.message)];
    source.pipe(parseWith(parser, options)).subscribe({ next, error });
    return { write: (chunk) => source.next(chunk), end: () => source.complete() };
  },
};

/** A number in `script` is so many milliseconds of silence, and `null` the end. */
async function play(parser: any, script: unknown[], options?: any, driver = DRIVERS.parseStream) {
  const seen: unknown[] = [];
  const running = driver(parser, seen, options);
  for (const step of script) {
    await settled();
    if (step === null) void running.end();
    else if (typeof step !== "number") void running.write(step);
    else for (let ms = 0; ms < step; ms += 5) await (mock.timers.tick(5), settled());
  }
  await settled();
  await settled();
  return seen;
}

for (const [name, driver] of Object.entries(DRIVERS)) {
  test(`silence sets frames apart under ${name}`, async (t) => {
    t.deepEqual(await play(frames, ["a", 35, "b", 35], {}, driver), []);
    const script = [100, "a", 35, "b", 40, "c", 500, "d", null];
    t.deepEqual(await play(frames, script, {}, driver), ["ab", "c", "d"]);
  });

  test(`an error calls it a pause under ${name}`, async (t) => {
    const pair = d.untilIdle(d.seq(char("a"), char("b")), 40);
    t.deepEqual(await play(pair, ["a", 40, null], {}, driver), [
      'line 1, column 2: unexpected pause after "a", expected "b"',
    ]);
  });
}

test("parse and match give what a pause has ended, and leave what comes later", async (t) => {
  const source = new PassThrough();
  const stream = d.Stream.ofText(source);
  const [first, whole] = [
    stream.match(frame),
    d.parse(d.seq(frame, rest), source.pipe(new PassThrough())),
  ];
  source.write("a");
  await settled();
  await settled();
  mock.timers.tick(40);
  t.is(await first, "a");
  source.end("b");
  t.is(await stream.match(rest), "b");
  t.deepEqual(await whole, ["a", "b"]);
});

test("a lone ESC is told from a key's sequence", async (t) => {
  const sequence = d.preceded(char("["), text.letter);
  const key = d.choice(
    d.preceded(char("\x1b"), d.untilIdle(d.optional(sequence, "escape"), 50)),
    text.anyChar,
  );
  const script = ["\x1b", 45, "[", 45, "A\x1b", 50, "[A", "\x1bx", null];
  t.deepEqual(await play(d.each(key), script), ["A", "escape", "[", "A", "escape", "x"]);
});

test("half a frame is dropped after a gap, and is not joined to the next", async (t) => {
  const whole = d.preceded(bytes.literal("<"), bytes.latin1(3));
  const orDropped = d.recover(whole, () => bytes.rest.map(({ length }) => `dropped ${length}`));
  const parser = d.each(d.preceded(d.peek(), d.untilIdle(orDropped, 40)));
  t.deepEqual(await play(parser, ["<a", 40, "<bcd<e", 35, "fg", null], { input: "bytes" }), [
    "dropped 1",
    "bcd",
    "efg",
  ]);
});

test("a pause inside a UTF-8 sequence loses nothing, and each byte of one is an arrival", async (t) => {
  const [a, b, c] = [...utf8("€")].map((byte) => Uint8Array.of(byte));
  t.deepEqual(await play(frames, ["x", a, 40, b, c, "y", null]), ["x", "€y"]);
  t.deepEqual(await play(frames, ["x", 30, a, 30, b, 30, c, null]), ["x€"]);
});

test("an empty chunk is no arrival", async (t) => {
  t.deepEqual(await play(frames, ["a", 30, "", 10], {}, DRIVERS.pushParser), ["a"]);
});

test("nested, each has the whole silence counted", async (t) => {
  const message = d.preceded(
    d.peek(),
    d.untilIdle(d.many(d.preceded(d.lookahead([() => true]), d.untilIdle(rest, 10))), 50),
  );
  t.deepEqual(await play(d.each(message), ["a", 45, "b", 50, "c", 45]), [["a", "b"]]);
  const impatientOutside = d.untilIdle(d.seq(d.untilIdle(rest, 50), d.peek()), 10);
  t.deepEqual(await play(d.each(impatientOutside), ["a", 10]), [["a", undefined]]);
});

test("a region that ends inside it does not undo the pause", async (t) => {
  const inside = d.untilIdle(
    d.seq(d.optional(d.attempt(bytes.within(3, bytes.latin1(3)))), bytes.takeLatin1(/./)),
    40,
  );
  t.deepEqual(await play(d.each(inside), ["ab", 40], { input: "bytes" }), [[undefined, "ab"]]);
  const around = bytes.within(4, d.each(d.untilIdle(bytes.takeLatin1(/./), 40)));
  t.deepEqual(
    await play(d.each(around, { omit: undefined }), ["a", 40, "bcde", 40], { input: "bytes" }),
    ["a", "bcd", "e"],
  );
});

test("what comes while the consumer holds the parse up is kept for after the pause", async (t) => {
  const source = new Subject<Uint8Array>();
  const emitting = d.rule(function* () {
    yield* d.emit(yield* rest);
    yield* d.emit(`then ${yield* rest}.`);
  });
  const values = d.parseStream(
    d.seq(d.untilIdle(emitting, 40), rest).map(([, later]) => later),
    source,
  );
  const first = values.next();
  source.next(utf8("a"));
  mock.timers.tick(40);
  t.is((await first).value, "a");
  const reused = utf8("b");
  source.next(reused);
  reused.fill(0);
  source.complete();
  t.deepEqual(await values.toArray(), ["then .", "b"]);
});

test("time spent waiting for the consumer does not count", async (t) => {
  const source = new Subject<string>();
  const values = d.parseStream(d.untilIdle(d.each(text.anyChar), 40), source);
  const first = values.next();
  source.next("a");
  await first;
  mock.timers.tick(1000);
  const second = values.next();
  mock.timers.tick(35);
  source.next("b");
  t.is((await second).value, "b");
});

test("a pause does not put idleTimeout off", async (t) => {
  const patient = d.seq(char("a"), d.untilIdle(rest, 40), rest);
  t.regex((await play(patient, ["a", 60], { idleTimeout: 60 }))[0], /no input came for 60 ms/);
  t.regex((await play(frames, ["a", 30], { idleTimeout: 30 }))[0], /no input came for 30 ms/);
});

test("it works inside decoded, and on both sides of a pipe", async (t) => {
  const script = ["a", "b", 40, "c", null];
  const letters = d.each(text.anyChar);
  const joined = d.each(
    d.preceded(d.peek(), d.untilIdle(d.many(d.any()), 40)).map((all) => all.join("")),
  );
  t.deepEqual(await play(bytes.decoded(frames), script, { input: "bytes" }), ["ab", "c"]);
  t.deepEqual(await play(d.piped(frames, d.each(d.any())), script), ["ab", "c"]);
  t.deepEqual(await play(d.piped(letters, joined), script), ["ab", "c"]);
  t.deepEqual(await play(d.piped(letters, frames, { input: "text" }), script), ["ab", "c"]);
  const overPipe: Driver = (parser, seen) => {
    const source = new PassThrough();
    void drain(d.Stream.ofText(source).pipe(letters).matchStream(parser), seen);
    return source;
  };
  t.deepEqual(await play(joined, script, {}, overPipe), ["ab", "c"]);
});

test("a later error is not blamed on a pause that is over", async (t) => {
  const parser = d.seq(char("a"), d.untilIdle(d.optional(char("b")), 40), char("c"));
  t.regex((await play(parser, ["a", 40, "x"]))[0], /unexpected "x" after "a"/);
  t.regex((await play(parser, ["a", 40, null]))[0], /unexpected end of input/);
});

test("the next write throws the error that a pause has brought", (t) => {
  const pushed = d.pushParser(d.untilIdle(text.string("ab"), 40));
  pushed.write("a");
  mock.timers.tick(40);
  t.throws(() => pushed.write("b"), { message: /unexpected pause in "a", expected "ab"/ });
});

ava("a synchronous source never pauses", (t) => {
  t.deepEqual(collect(d.each(d.untilIdle(rest, 0)), ["a", "b"].values()).values, ["ab"]);
  t.throws(() => d.untilIdle(rest, NaN), { instanceOf: d.GrammarError });
});

ava.serial("no timer outlives its parse", async (t) => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
  const before = timers();
  const [source, controller] = [new PassThrough(), new AbortController()];
  const parsing = d.parse(d.untilIdle(rest, 60_000), source, { signal: controller.signal });
  t.is(timers(), before + 1);
  controller.abort();
  await t.throwsAsync(parsing, { any: true });
  const pushed = d.pushParser(d.untilIdle(char("a"), 60_000));
  pushed.write("");
  t.is(timers(), before + 1);
  pushed.write("a");
  t.is(timers(), before);
});

ava.serial("on a real socket, each frame is answered before the next is sent", async (t) => {
  const server = createServer(async (socket) => {
    for await (const found of d.parseStream(frames, socket)) socket.write(`[${found}]`);
  });
  const client = connect(await listen(t, server), "127.0.0.1").setEncoding("utf8");
  for (const word of ["one", "two"]) {
    client.write(word);
    t.deepEqual(await once(client, "data"), [`[${word}]`]);
  }
  await once(client.end(), "close");
});
