// Strings are made from bytes in several ways, by their length and by what stands around them.
import assert from "node:assert/strict";
import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import fc from "fast-check";
import { collect, cutAt } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const part = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.nat(30).map((length) => Buffer.from("abcdefghij".repeat(3).slice(length))),
  },
  { weight: 4, arbitrary: fc.constantFrom(..."é€😀\0\ufeff\ufffd").map((c) => Buffer.from(c)) },
  fc.constantFrom([0x80], [0xc3], [0xed, 0xa0, 0x80], [0xc0, 0x80], [0xf0, 0x9f]).map(Buffer.from),
  fc.constant(Buffer.from("世界".repeat(12))),
);
const strings = fc.array(
  fc.array(part, { maxLength: 8 }).map((parts) => Buffer.concat(parts)),
  { size: "large" },
);

function decoded(string: Buffer) {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(string);
  } catch {
    return "malformed";
  }
}

test("utf8 and latin1 agree with Node", (t) => {
  const property = fc.property(strings, fc.array(fc.nat(), { maxLength: 2 }), (all, cuts) => {
    const read = (one: (length: number) => any) => {
      const parser = d.rule(function* () {
        for (const { length } of all) yield* d.emit(yield* one(length));
      });
      return collect(parser, cutAt(Buffer.concat(all), cuts), { input: "bytes" }).values;
    };
    const tolerant = (length: number) =>
      d.recover(bytes.utf8(length), () => bytes.take(length).map(() => "malformed"));
    assert.deepEqual(read(tolerant), all.map(decoded));
    assert.deepEqual(
      read(bytes.latin1),
      all.map((string) => string.toString("latin1")),
    );
  });
  t.notThrows(() => fc.assert(property, runsOf(3629, 150)));
});

test("a scan gets plain bytes, whose slice outlives the Buffer that they came in", (t) => {
  const all = bytes.shortcut(bytes.take(3), (view) => view.input.slice(view.at, (view.at += 3)));
  for (const size of [3, 300]) {
    const chunk = Buffer.alloc(size, 7);
    const seen: Uint8Array[] = [];
    d.pushParser(d.each(all), { input: "bytes", onEmit: (value) => seen.push(value) }).write(chunk);
    chunk.fill(0);
    t.deepEqual(seen[0], Uint8Array.of(7, 7, 7));
  }
});
