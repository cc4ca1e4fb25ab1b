import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { checkChunking } from "dripfeed/testing";
import * as text from "dripfeed/text";
import fc from "fast-check";
import assert from "node:assert/strict";
import { collect, cutAt, inChunks } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const word = (least: number, most: number) =>
  fc.string({ unit: fc.constantFrom(..."aab🌲"), minLength: least, maxLength: most });

test("takeSomeUntil has given all that cannot begin a delimiter, after every chunk", (t) => {
  const property = fc.property(
    fc.array(word(1, 5), { minLength: 1, maxLength: 3 }),
    word(0, 30),
    fc.array(fc.nat(60), { maxLength: 6 }),
    fc.boolean(),
    (words, whole, cuts, binary) => {
      const encode = (text: string) => (binary ? Buffer.from(text).toString("latin1") : text);
      const [delimiters, input] = [words.map(encode), encode(whole)];
      const safe = (seen: string, open: boolean) => {
        const begins = (rest: string) =>
          delimiters.some((one) => rest.startsWith(one) || (open && one.startsWith(rest)));
        let index = 0;
        while (index < seen.length && !begins(seen.slice(index))) index++;
        return seen.slice(0, index);
      };
      let [given, seen] = ["", ""];
      const piece = (binary ? bytes : text).takeSomeUntil(...words).map((piece: any) => {
        assert.ok(piece.length > 0 && (binary || piece.isWellFormed()));
        given += binary ? Buffer.from(piece).toString("latin1") : piece;
      });
      const parser: any = d.seq(d.skipMany(piece), d.skipMany(d.any()));
      const pushed = d.pushParser<any, any, any>(parser, { input: binary ? "bytes" : "text" });
      for (const chunk of cutAt(input, cuts)) {
        pushed.write(binary ? Buffer.from(chunk, "latin1") : chunk);
        seen += chunk;
        assert.equal(given, safe(seen.replace(/[\ud800-\udbff]$/, ""), true));
      }
      pushed.end();
      assert.equal(given, safe(input, false));
    },
  );
  t.notThrows(() => fc.assert(property, runsOf(3, 1330)));
});

test("pieces keep surrogate pairs whole, also at a limit", (t) => {
  t.deepEqual(collect(d.each(text.takeSome(2)), "a🌲🌲").values, ["a🌲", "🌲"]);
  for (const size of [1, 9]) {
    const { values, error } = collect(
      d.limit(d.each(text.takeSomeWhile(/./u)), 4),
      inChunks("a🌲🌲", size),
    );
    t.deepEqual([values.join(""), error.name], ["a🌲", "LimitError"]);
  }
});

function counting(wrap: (parser: any) => any = (parser) => parser) {
  return d.rule(function* () {
    let count = 0;
    const letters = d.skipMany(text.letter.map(() => count++));
    yield* wrap(d.preview(letters, () => count || undefined));
    yield* text.rest;
    return "done";
  });
}

test("preview emits at each wait of its parser, and at no other", (t) => {
  const chunks = ["ab", "c", "d.", "e"];
  t.deepEqual(collect(counting(), chunks.values()).values, [2, 3, "done"]);
  t.deepEqual(collect(counting(d.attempt), chunks.values()).values, ["done"]);
  t.is(d.parseSync(counting() as any, chunks.values()), "done");
  const inBytes = collect(bytes.decoded(counting()), chunks.values(), { input: "bytes" });
  t.deepEqual(inBytes.values, [2, 3, "done"]);
});

test("a preview is delivered before more is read, and its exception ends the parse", (t) => {
  let reads = 0;
  const endless = (function* () {
    for (;;) yield (reads++, "a");
  })();
  const [first, second] = d.parseStream(counting(), endless);
  t.deepEqual([first, second, reads], [1, 2, 2]);
  const throwing = d.preview(text.rest, () => assert.fail("mine"));
  t.is(collect(throwing, ["a"].values()).error.message, "mine");
});

test("checkChunking joins pieces and drops previews, and still finds a fault", (t) => {
  const piece = text.takeSomeUntil(";");
  checkChunking(counting(), "abc.d");
  checkChunking(d.each(piece), "abc");
  checkChunking(d.sepBy(d.many(piece), text.char(";")), "abc;de");
  checkChunking(d.each(bytes.takeSome().map((bytes) => ({ type: "body", bytes }))), "abc", {
    input: "bytes",
  });
  t.throws(() => checkChunking(d.each(piece.map((text) => ({ text: text.trim() }))), "a b"), {
    message: /changes emitted\.0\.text from "a b" to "ab"/,
  });
});
