import { toLatin1 } from "../decoding/latin1.js";
import { memo } from "../engine/memo.js";
import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { GrammarError } from "../errors/errors.js";
import { Kind } from "../input/kind.js";
import { Delimiters } from "../scanners/delimiters.js";
import { Pieces, TakeSome, TakeSomeUntil } from "../scanners/pieces.js";
import { toDelimiter, type Bytes } from "./literal.js";
import { ByteSet, type ByteClass } from "./runs.js";

class TakeSomeWhile extends Pieces {
  constructor(private readonly set: ByteSet) {
    super(Kind.Bytes);
  }

  protected reach(s: State): number {
    return this.set.span(s);
  }
}

// The key has a character for each byte, and one beyond those between two delimiters.
const SEPARATOR = "\u0100";
const untilAny = /* @__PURE__ */ memo((list) => {
  const all = list.split(SEPARATOR).map((text) => Array.from(text, (byte) => byte.charCodeAt(0)));
  return new TakeSomeUntil(Kind.Bytes, new Delimiters(all));
});

/**
 * Whatever has arrived, from one byte up to `most`: for passing a long body on. How the input is
 * divided depends on its chunks, and the result is a view of the source's own buffer.
 */
export function takeSome(most: number = Infinity): Parser<Uint8Array, number> {
  return new TakeSome(Kind.Bytes, most);
}

/** A view of the run of bytes in a class, as far as it has arrived. It misses after the run. */
export function takeSomeWhile(members: ByteClass): Parser<Uint8Array, number> {
  return new TakeSomeWhile(new ByteSet(members, "takeSomeWhile"));
}

/**
 * A view of what has arrived before the first of the delimiters. It holds back only a tail that may
 * still begin one, and misses at a delimiter and at the end of the input.
 */
export function takeSomeUntil(...delimiters: (Bytes | number)[]): Parser<Uint8Array, number> {
  if (delimiters.length === 0) throw new GrammarError("takeSomeUntil needs bytes to stop at");
  return untilAny(
    delimiters.map((given) => toLatin1(toDelimiter(given, "takeSomeUntil"))).join(SEPARATOR),
  );
}
