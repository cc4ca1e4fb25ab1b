import assert from "node:assert/strict";
import test from "ava";
import { parseSync, sepBy } from "dripfeed";
import { char, float } from "dripfeed/text";
import fc from "fast-check";
import { runsOf } from "../support/runs.js";

const digits = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(..."01234567890099"), minLength: 1, maxLength, size: "max" });

/** Numerals at, and just beside, the midpoint of two doubles, where rounding is hardest. */
const nearTies = fc
  .tuple(
    fc.bigInt(2n ** 52n, 2n ** 53n - 1n),
    fc.integer({ min: -18, max: 40 }),
    fc.integer({ min: 16, max: 24 }),
    fc.bigInt(-1n, 1n),
  )
  .map(([mantissa, halvings, length, nudge]) => {
    const decimals = Math.max(halvings, 0);
    const exact = String(
      ((2n * mantissa + 1n) * 5n ** BigInt(decimals)) << BigInt(decimals - halvings),
    );
    const kept = String(BigInt(exact.slice(0, Math.max(length, exact.length - decimals))) + nudge);
    return `${kept.slice(0, exact.length - decimals)}.${kept.slice(exact.length - decimals) || 0}`.replace(
      /\.0$/,
      "",
    );
  });

test("float rounds as Number does", (t) => {
  const numeral = fc.oneof(
    fc
      .tuple(fc.constantFrom("", "-", "+"), digits(20), fc.constantFrom("", "."), digits(12))
      .map((parts) => parts.join("")),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.bigInt(1n, 2n ** 53n).map((n) => String(Number(n) / 2 ** 46)),
    nearTies,
  );
  const property = fc.property(fc.array(numeral, { minLength: 50, maxLength: 50 }), (numerals) => {
    assert.deepEqual(parseSync(sepBy(float, char(" ")), numerals.join(" ")), numerals.map(Number));
  });
  t.notThrows(() => fc.assert(property, runsOf(754, 330)));
});
