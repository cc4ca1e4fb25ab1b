// The web platform's sources, and values from another realm.
import { once } from "node:events";
import { Readable } from "node:stream";
import { runInNewContext } from "node:vm";
import test from "ava";
import { each, parse, ParseError, parseStream, parseSync } from "dripfeed";
import { literal, u8 } from "dripfeed/bytes";
import { json } from "dripfeed/formats";
import { line, takeWhile } from "dripfeed/text";
import { utf8 } from "../support/run.js";

test("a Response, a Request, a Blob and a File are sources", async (t) => {
  const request = new Request("http://127.0.0.1/", { method: "POST", body: "[1]" });
  for (const source of [
    new Response("[1]"),
    request,
    new Blob(["[", "1]"]),
    new File(["[1]"], "a"),
  ]) {
    t.deepEqual(await parse(json(), source), [1]);
  }
  t.is(await parse(u8, new Blob(["a"]), { input: "bytes" }), 97);
  t.deepEqual(await parseStream(each(line), new Response(null)).toArray(), []);
  await t.throwsAsync(parse(json(), request), { message: /has been read already/ });
});

test("a Blob or an event as a chunk gets advice about binaryType", async (t) => {
  for (const chunk of [new Blob(["1"]), new MessageEvent("message", { data: "1" })]) {
    await t.throwsAsync(parse(json(), [chunk] as any), { message: /binaryType to "arraybuffer"/ });
  }
});

test("a chunk that is no input is named, with the way out", async (t) => {
  for (const [chunk, message] of [
    [undefined, /gave undefined, .* \?\? ""/],
    [null, /gave null, .* \?\? ""/],
    [new Response("1"), /a Response as one chunk: make response.body the source/],
    [new ReadableStream(), /a ReadableStream as one chunk: .*switchMap/],
  ] as const) {
    await t.throwsAsync(parse(json(), ["[", chunk] as any), { message });
    await t.throwsAsync(parse(u8, [chunk] as any, { input: "bytes" }), { message });
  }
});

test("a web stream is told why it is cancelled", async (t) => {
  const reasonAfter = async (run: (source: ReadableStream) => Promise<unknown>) => {
    let told: unknown = "nothing";
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(utf8("x\n")),
      cancel: (reason) => void (told = reason),
    });
    await run(source).catch(() => {});
    return told;
  };
  const lines = (source: ReadableStream) => parseStream(each(line), source);
  t.true((await reasonAfter((source) => parse(json(), source))) instanceof ParseError);
  t.is(await reasonAfter((source) => parse(line, source, { signal: AbortSignal.abort(7) })), 7);
  t.is(await reasonAfter((source) => lines(source).throw(8)), 8);
  t.is(await reasonAfter((source) => lines(source).return()), undefined);
});

test("an error thrown into a generator comes out of its yield* over a parse", async (t) => {
  const values = () => parseStream(each(line), "a\n".repeat(100));
  const mine = new Error("mine");
  const stream = Readable.from(
    (async function* () {
      yield* values();
    })(),
  );
  await once(stream, "readable");
  t.is((await once(stream.destroy(mine), "error"))[0], mine);
  const generator = (function* () {
    yield* values();
  })();
  generator.next();
  t.throws(() => generator.throw(mine), { is: mine });
});

test("bytes and patterns from another realm work", (t) => {
  for (const code of [
    "Uint8Array.of(49)",
    "Uint8Array.of(49).buffer",
    "[Uint8Array.of(49).buffer]",
  ]) {
    t.is(parseSync(json(), runInNewContext(code)), 1);
  }
  t.notThrows(() =>
    parseSync(literal(runInNewContext("Uint8Array.of(49)")), utf8("1"), { input: "bytes" }),
  );
  t.is(parseSync(takeWhile(runInNewContext("/a/")), "aa"), "aa");
});
