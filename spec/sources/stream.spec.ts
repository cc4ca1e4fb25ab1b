import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import {
  any,
  each,
  LimitError,
  parse,
  parseStream,
  peek,
  pushParser,
  rule,
  seq,
  Stream,
} from "dripfeed";
import { decoded, takeUntil, u8, within } from "dripfeed/bytes";
import { char, line, natural, string, token } from "dripfeed/text";
import { Subject } from "rxjs";
import { lineReader, listen, runNode, start } from "../support/process.js";
import { collect, inChunks, thenStall, utf8 } from "../support/run.js";

test("after break, the stream stands just behind the last value delivered", async (t) => {
  const stream = Stream.ofText(["a\nb\nc\nd\ne", "f\n"]);
  for await (const value of stream.matchStream(each(line))) if (value === "b") break;
  t.is(stream.count, 4);
  for await (const batch of stream.matchStream(each(seq(any(), line))).batches()) {
    t.is(batch.length, 2);
    break;
  }
  t.deepEqual([...stream.rest()], ["e", "f\n"]);
});

test("batches gives one array for each chunk that has values", (t) => {
  t.deepEqual(
    [...parseStream(each(line), ["a\nb\nc", "c", "\nd"]).batches()],
    [["a", "b"], ["cc"], ["d"]],
  );
});

test("calls of next that overlap are answered in order", async (t) => {
  const source = new PassThrough();
  const values = parseStream(each(line), source);
  const all = Promise.all([values.next(), values.next(), values.next(), values.next()]);
  source.write("a\nb");
  source.end("\nc");
  t.deepEqual(
    (await all).map(({ value }) => value),
    ["a", "b", "c", undefined],
  );
});

test("a second match at once fails, and leaves the first alone", async (t) => {
  const source = new PassThrough();
  const stream = Stream.ofText(source);
  const first = stream.match(line);
  await t.throwsAsync(stream.match(line), { message: /another match/ });
  source.write("a\n");
  t.is(await first, "a");
});

test("an aborted match loses neither its half token nor its pending read", async (t) => {
  const source = new PassThrough();
  const stream = Stream.ofText(source);
  const controller = new AbortController();
  const aborted = stream.match(line, { signal: controller.signal });
  source.write("hel");
  await sleep(5);
  controller.abort();
  await t.throwsAsync(aborted, { name: "AbortError", any: true });
  source.write("lo\n");
  t.is(await stream.match(line), "hello");
});

test("input that comes for an aborted match wakes the next, even while that is paused", async (t) => {
  const source = new PassThrough();
  const stream = Stream.ofText(source);
  const controller = new AbortController();
  const aborted = stream.match(string("a\nb\n"), { signal: controller.signal }).catch(() => {});
  source.write("a\n");
  await sleep(5);
  controller.abort();
  await aborted;
  const batches = stream.matchStream(each(line)).batches();
  t.deepEqual((await batches.next()).value, ["a"]);
  source.write("b\n");
  await sleep(5);
  t.deepEqual((await batches.next()).value, ["b"]);
});

test("decoded emits as its bytes come, and a break reaches its rules", async (t) => {
  const log: string[] = [];
  const text = rule(function* () {
    try {
      yield* each(line);
    } finally {
      log.push("finally");
    }
  });
  const source = thenStall(utf8("a\né").subarray(0, 3), utf8("é\n").subarray(1));
  for await (const value of parseStream(within(1e9, decoded(text)), source, { input: "bytes" })) {
    if (log.push(value) === 2) break;
  }
  t.deepEqual(log, ["a", "é", "finally"]);
  const long = utf8(`${"é\n".repeat(20_000)}${"x".repeat(50)}`);
  const outcomes = [1000, 1e6].map((size) => {
    const stream = Stream.ofBytes(inChunks(long, size));
    const { values, error } = collect(decoded(each(seq(char("é"), char("\n")))), stream);
    return [values.length, error.location.line, stream.count];
  });
  t.deepEqual(outcomes, [
    [20_000, 20_001, 49_152],
    [20_000, 20_001, 49_152],
  ]);
});

test("a byte stream can go on as text", async (t) => {
  const stream = Stream.ofBytes([utf8("BIN\0é\n"), utf8("b")]);
  stream.matchSync(seq(takeUntil(0), u8));
  t.deepEqual(await Stream.ofText(stream).matchStream(each(line)).toArray(), ["é", "b"]);
});

test("concat reads across its parts, and leaves each what it did not consume", (t) => {
  const [first, second] = [Stream.ofText("1"), Stream.ofText("23 rest")];
  const both = Stream.concat(first, second);
  t.is(both.matchSync(natural), 123);
  t.is(second.matchSync(char(" ")), " ");
  t.is(both.matchSync(string("re")), "re");
  const items = Stream.ofItems(["x"]);
  const mixed = Stream.concat<string, unknown>(second, items);
  t.deepEqual([mixed.matchSync(peek()), second.count, [...mixed]], ["s", 5, ["s", "t", "x"]]);
});

test("pipe lexes on demand, and closing it closes its source", async (t) => {
  const lexed: number[] = [];
  const source = new PassThrough();
  source.write("1 2 3 4");
  const tokens = Stream.ofText(source).pipe(each(token(natural).map((n) => (lexed.push(n), n))));
  t.deepEqual([await tokens.match(any<number>()), lexed], [1, [1]]);
  await tokens.close();
  t.true(source.destroyed);
});

test("a lexer's error comes after its tokens", (t) => {
  const seen: unknown[] = [];
  t.throws(
    () => {
      for (const n of Stream.ofText("1 2 x").pipe(each(token(natural)))) seen.push(n);
    },
    { message: /column 5/ },
  );
  t.deepEqual(seen, [1, 2]);
});

test("an Observable is subscribed on demand, and queued up to maxBuffered", async (t) => {
  const subject = new Subject<string>();
  const values = parseStream(each(line), subject, { maxBuffered: 5 });
  t.false(subject.observed);
  const first = values.next();
  for (const chunk of ["a\n", "b\n", "c\n", "d\n"]) subject.next(chunk);
  t.false(subject.observed);
  t.deepEqual(
    [(await first).value, (await values.next()).value, (await values.next()).value],
    ["a", "b", "c"],
  );
  await t.throwsAsync(values.next(), { instanceOf: LimitError });
});

test("an Observable or a writer may reuse its buffer", async (t) => {
  const subject = new Subject<Uint8Array>();
  const record = seq(takeUntil(0), u8).map(([bytes]) => [...bytes]);
  const pushedValues: unknown[] = [];
  const pushed = pushParser(each(record), {
    input: "bytes",
    onEmit: (value) => pushedValues.push(value),
  });
  const pulled = parseStream(each(record), subject, { input: "bytes" }).toArray();
  const buffer = Buffer.alloc(3);
  for (const chunk of [
    [1, 0, 2],
    [3, 4, 0],
    [5, 6, 0],
  ]) {
    buffer.set(chunk);
    subject.next(buffer);
    pushed.write(buffer);
  }
  subject.complete();
  for (const values of [await pulled, pushedValues]) t.deepEqual(values, [[1], [2, 3, 4], [5, 6]]);
});

test("a slow consumer slows the TCP sender", async (t) => {
  const server = createServer();
  const sender = connect(await listen(t, server), "127.0.0.1").on("error", () => {});
  const [socket] = await once(server, "connection");
  const values = parseStream(each(line), socket);
  const megabyte = Buffer.from(`${"x".repeat(99)}\n`.repeat(10_000));
  for (let i = 0; i < 100; i++) sender.write(megabyte);
  await values.next();
  await sleep(200);
  t.true(socket.bytesRead < 1e6);
  t.true(sender.writableLength > 50e6);
  await values.return();
});

test("what a failed Node stream had buffered is not lost", async (t) => {
  const source = new PassThrough();
  const values = parseStream(each(line), source);
  source.write("a\n");
  source.destroy();
  await sleep(5);
  t.is((await values.next()).value, "a");
  await t.throwsAsync(values.next(), { code: "ERR_STREAM_PREMATURE_CLOSE" });
  await t.throwsAsync(parse(line, source), { code: "ERR_STREAM_PREMATURE_CLOSE" });
});

for (const program of [
  "for await (const text of parseStream(each(line), process.stdin)) { console.log(text); break; }",
  "const input = Stream.ofText(process.stdin); console.log(await input.match(line)); input.close();",
]) {
  test(`a process exits with stdin still open: ${program}`, async (t) => {
    const imports =
      'import { each, parseStream, Stream } from "dripfeed"; import { line } from "dripfeed/text";';
    const child = start(t, "--input-type=module", "-e", imports + program);
    child.stdin.write("hello\n");
    t.deepEqual(await Promise.all([lineReader(child.stdout)(), once(child, "exit")]), [
      "hello",
      [0, null],
    ]);
  });
}

test("detach lets the chunks go that kept fields would hold on to", (t) => {
  const program = `
    import { each, parseStream, seq } from "dripfeed";
    import { detach, line, take } from "dripfeed/text";
    function heldBy(keep) {
      const chunks = (function* () { for (let i = 0; i < 300; i++) yield Buffer.alloc(65536, "x").fill("\\n", 65535); })();
      const before = (gc(), process.memoryUsage().heapUsed);
      const fields = [...parseStream(each(seq(take(20), line).map(([field]) => keep(field))), chunks)];
      return (gc(), process.memoryUsage().heapUsed - before) / fields.length;
    }
    console.log(JSON.stringify([heldBy(detach), heldBy((field) => field)]));`;
  const [detached, shared] = JSON.parse(
    runNode(["--expose-gc", "--input-type=module", "-e", program]).stdout,
  );
  t.true(shared > 60_000 && detached < 5000, `${shared} and ${detached} bytes a field`);
});
