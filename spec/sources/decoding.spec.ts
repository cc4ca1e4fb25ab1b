import assert from "node:assert/strict";
import test from "ava";
import { each, ParseError, recover, succeed } from "dripfeed";
import { anyChar } from "dripfeed/text";
import fc from "fast-check";
import { collect, cutAt, inChunks } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const characters = each(recover(anyChar, () => succeed("recovered")));
const BYTES = [
  0x41, 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc3, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4, 0x90, 0x00,
];

// Leads, trails and digits of the East Asian encodings, and the escapes of ISO-2022-JP.
const ASIAN_BYTES = [
  0x0a, 0x1b, 0x24, 0x28, 0x30, 0x42, 0x61, 0x81, 0x88, 0x8e, 0x8f, 0xa1, 0xa4, 0xb0, 0xfd, 0xff,
];
const ASIAN = ["gb18030", "gbk", "big5", "euc-jp", "euc-kr", "shift_jis", "iso-2022-jp"];

for (const encoding of ["utf-8", "utf-16le", "utf-16be", "windows-1252", ...ASIAN]) {
  test(`${encoding} decodes as TextDecoder does, cut anywhere`, (t) => {
    const inputs = fc
      .array(fc.constantFrom(...(ASIAN.includes(encoding) ? ASIAN_BYTES : BYTES)), {
        maxLength: 10,
      })
      .map((all) => Uint8Array.from(all));
    const decode = (bytes: Uint8Array, fatal: boolean) => {
      const decoder = new TextDecoder(encoding, { fatal });
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    };
    const property = fc.property(inputs, fc.array(fc.nat(), { maxLength: 4 }), (bytes, cuts) => {
      const replaced = collect(characters, cutAt(bytes, cuts), { encoding, malformed: "replace" });
      assert.deepEqual(
        [replaced.values.join(""), replaced.error],
        [decode(bytes, false), undefined],
      );
      const whole = collect(characters, bytes, { encoding });
      const cut = collect(characters, cutAt(bytes, cuts), { encoding });
      assert.deepEqual([cut.values, cut.error?.message], [whole.values, whole.error?.message]);
      assert.equal(whole.values.join(""), decode(bytes, false).split("\ufffd")[0]);
      if (whole.error) assert.throws(() => decode(bytes, true));
      else decode(bytes, true);
    });
    t.notThrows(() => fc.assert(property, runsOf(16, 500)));
  });
}

test("malformed: replace reads on when a cut falls in a broken four-byte character", (t) => {
  const chunks = [[0x61, 0x81, 0x30, 0x81], [0x0a], [0x62]].map((bytes) => Buffer.from(bytes));
  const read = (source: unknown) =>
    collect(characters, source, { encoding: "gb18030", malformed: "replace" });
  t.deepEqual(read(chunks), { values: read(Buffer.concat(chunks)).values, error: undefined });
});

test("malformed bytes give their offset, after the values before them", (t) => {
  for (const size of [1, 99]) {
    const { values, error } = collect(
      characters,
      inChunks(Uint8Array.of(0xef, 0xbb, 0xbf, 0xc3, 0xa9, 0xe2, 0x82), size),
    );
    t.deepEqual(values, ["é"]);
    t.true(error instanceof ParseError);
    t.regex(error.message, /byte offset 5/);
  }
});

test("a byte-order mark wins over encoding, and UTF-32 is refused", (t) => {
  t.deepEqual(
    collect(characters, Uint8Array.of(0xfe, 0xff, 0, 0xe9), { encoding: "latin1" }).values,
    ["é"],
  );
  t.regex(
    collect(characters, Uint8Array.of(0xff, 0xfe, 0, 0, 0x41, 0, 0, 0)).error.message,
    /UTF-32/,
  );
});

for (const fallbackEncoding of ["windows-1252", "shift_jis"]) {
  test(`fallbackEncoding: the first character beyond ASCII decides for ${fallbackEncoding}`, (t) => {
    const inputs = fc.uint8Array({ maxLength: 8 }).map((all) => all.map((i) => BYTES[i % 14]));
    const property = fc.property(inputs, fc.array(fc.nat(), { maxLength: 4 }), (bytes, cuts) => {
      const first = new TextDecoder().decode(bytes).replace(/^A+/, "")[0];
      const encoding = first === "\ufffd" ? fallbackEncoding : "utf-8";
      const wanted = collect(characters, bytes, { encoding });
      const got = collect(characters, cutAt(bytes, cuts), { fallbackEncoding });
      const offset = (error?: Error) => error?.message.match(/byte offset \d+/)![0];
      assert.deepEqual([got.values, offset(got.error)], [wanted.values, offset(wanted.error)]);
    });
    t.notThrows(() => fc.assert(property, runsOf(1252, 500)));
  });
}

test("fallbackEncoding yields to a mark, and is named only where it would help", (t) => {
  const read = (text: string, options?: object) =>
    collect(characters, Buffer.from(text, "latin1"), options).error.message;
  t.regex(read("\xef\xbb\xbfa\xe9", { fallbackEncoding: "latin1" }), /byte-order mark/);
  t.regex(read("caf\xe9 "), /fallbackEncoding/);
  t.notRegex(read("\xc3\xa9 caf\xe9 "), /fallbackEncoding/);
  t.regex(read("", { fallbackEncoding: "utf-16le" }), /extends ASCII/);
});
