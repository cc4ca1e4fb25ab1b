import assert from "node:assert/strict";
import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import * as text from "dripfeed/text";
import fc from "fast-check";
import { collect, inChunks } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const BYTES = { input: "bytes" } as const;
const read = (parser: any, ...input: number[]) => collect(parser, Uint8Array.from(input), BYTES);

test("bits agrees with a string of binary digits, in both orders", (t) => {
  const widths = fc.array(fc.integer({ min: 1, max: 53 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(
    widths,
    fc.uint8Array({ minLength: 40 }),
    fc.boolean(),
    fc.integer({ min: 1, max: 40 }),
    (given, random, littleEndian, size) => {
      const total = given.reduce((sum, width) => sum + width);
      const all = [...given, 8 - (total % 8)];
      const input = random.slice(0, (total >> 3) + 1);
      const inOrder = (digits: string[]) => (littleEndian ? digits.reverse() : digits);
      const digits = [...input].flatMap((byte) => inOrder([...byte.toString(2).padStart(8, "0")]));
      const expected = all.map((width, i) => [
        `f${i}`,
        parseInt(inOrder(digits.splice(0, width)).join(""), 2),
      ]);
      const parser = bytes.bits(Object.fromEntries(all.map((width, i) => [`f${i}`, width])), {
        littleEndian,
      });
      assert.deepEqual(collect(parser, inChunks(input, size), BYTES).values, [
        Object.fromEntries(expected),
      ]);
    },
  );
  t.notThrows(() => fc.assert(property, runsOf(53, 300)));
});

test("bits refuses widths that cannot be read", (t) => {
  for (const widths of [
    { a: 0, b: 8 },
    { a: 54, b: 2 },
    { a: 1.5, b: 6.5 },
    { a: 3 },
    { b: 4, 0: 4 },
    null,
  ])
    t.throws(() => bytes.bits(widths as any), { instanceOf: d.GrammarError });
});

test("varint64 reads all of 64 bits, and no more", (t) => {
  const full = Array(9).fill(0xff);
  t.deepEqual(read(bytes.varint64, ...full, 1).values, [2n ** 64n - 1n]);
  t.regex(
    read(bytes.varint64, ...full, 2).error.message,
    /offset 0: this varint has more than 64 bits/,
  );
  t.regex(read(bytes.varint64, ...full, 0x80, 0).error.message, /more than 64 bits/);
});

test("skip holds nothing, and says how much was missing", (t) => {
  const long = inChunks("😀".repeat(5000), 100);
  t.deepEqual(collect(d.preceded(text.skip(4999), text.rest), long, { maxBuffered: 8 }).values, [
    "😀",
  ]);
  t.falsy(collect(bytes.skip(20_000), long, { ...BYTES, maxBuffered: 8 }).error);
  t.regex(
    read(d.optional(bytes.skip(2 ** 40)), 1, 2).error.message,
    /offset 2: unexpected end of input .*expected 1099511627774 more bytes/,
  );
  t.is(read(d.limit(bytes.skip(3), 2), 1, 2, 3).error.name, "LimitError");
});

test("a negative length is told what check belongs before it", (t) => {
  t.regex(
    read(
      bytes.u8.chain((length) => bytes.take(length - 7)),
      3,
    ).error.message,
    /not -4: .*check it first.*refuse/,
  );
});

test("an underline goes on in the next row of a hex excerpt", (t) => {
  const parser = d
    .preceded(bytes.skip(14), d.spanned(bytes.take(4)))
    .chain((at) => d.refuse("no", { at }));
  const lines = read(parser, ...Array(20).fill(0))
    .error.format()
    .split("\n");
  t.deepEqual(
    lines.slice(-4).map((line: string) => line.split("| ")[1].replace(/0.*/, "row")),
    ["row", `${" ".repeat(42)}^^^^^`, "row", "^^^^^"],
  );
});
