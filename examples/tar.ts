// npx tsx examples/tar.ts < archive.tar: lists an archive, in flat memory whatever the files' sizes.
import {
  accept,
  emit,
  end,
  lookahead,
  parseStream,
  refuse,
  rule,
  terminated,
  withDefaults,
} from "dripfeed";
import { skip, skipWhile, take } from "dripfeed/bytes";

const BLOCK = 512;
const LONGEST_EXTENSION = 1_048_576;

const textOf = (field: Uint8Array): string => new TextDecoder().decode(field).split("\0", 1)[0];

/** Octal digits, or for GNU's sizes of 8 GiB and more a first byte of 128 and then base 256. */
function numberOf(field: Uint8Array): number {
  if (field[0] === 0x80) return field.slice(1).reduce((high, byte) => high * 256 + byte, 0);
  return Number(`0o0${textOf(field).trim()}`);
}

/** POSIX, pax: the ustar header block. */
const header = rule("header", function* () {
  const block = yield* take(BLOCK);
  const field = (from: number, size: number): Uint8Array => block.subarray(from, from + size);
  const sum = block.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  const size = numberOf(field(124, 12));
  if (sum !== numberOf(field(148, 8)) || !Number.isSafeInteger(size))
    yield* refuse("this is no tar header");
  const prefix = textOf(field(257, 6)) === "ustar" ? textOf(field(345, 155)) : "";
  const name = (prefix && `${prefix}/`) + textOf(field(0, 100));
  return { name, size, type: textOf(field(156, 1)) };
});

const padding = (size: number): number => (BLOCK - (size % BLOCK)) % BLOCK;

const archive = rule("archive", function* () {
  // What an extension says of the entry after it.
  let [longName, longSize]: (string | undefined)[] = [];
  while (!(yield* accept(lookahead([0])))) {
    const { name, size, type } = yield* header;
    if (!/[LKxg]/.test(type)) {
      const length = Number(longSize ?? size);
      yield* emit({ name: longName ?? name, size: length });
      yield* skip(length + padding(length));
      longName = longSize = undefined;
      continue;
    }
    if (size > LONGEST_EXTENSION) yield* refuse("this extension is too long");
    const text = textOf(yield* terminated(take(size), skip(padding(size))));
    if (type === "L") longName = text;
    if (type !== "x") continue;
    longName = /^\d+ path=(.*)$/m.exec(text)?.[1];
    longSize = /^\d+ size=(\d{1,15})$/m.exec(text)?.[1];
  }
  yield* terminated(skipWhile(/\0/), end);
});

const entries = withDefaults(archive, { input: "bytes", name: "stdin" });
for await (const { name, size } of parseStream(entries, process.stdin)) console.log(size, name);
