import { memo } from "../engine/memo.js";
import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { Kind } from "../input/kind.js";
import { Delimiters } from "../scanners/delimiters.js";
import { Pieces, TakeSome, TakeSomeUntil } from "../scanners/pieces.js";
import { charSet, type CharClass, type CharSet } from "./char-class.js";

class TakeSomeWhile extends Pieces {
  constructor(private readonly set: CharSet) {
    super(Kind.Text);
  }

  protected reach(s: State): number {
    return this.set.span(s, s.pos);
  }

  override expects(): string[] {
    return this.set.describe();
  }
}

const unitsOf = (text: string): number[] => text.split("").map((unit) => unit.charCodeAt(0));
const untilAny = /* @__PURE__ */ memo(
  (list) =>
    new TakeSomeUntil(Kind.Text, new Delimiters((JSON.parse(list) as string[]).map(unitsOf))),
);

/** Whatever has arrived, from one character up to `most`. */
export function takeSome(most: number = Infinity): Parser<string> {
  return new TakeSome(Kind.Text, most);
}

/**
 * A piece of the run of characters in a class, as far as it has arrived. It misses after the run.
 * Example: `each(takeSomeWhile(/[^\0]/))`
 */
export function takeSomeWhile(members: CharClass): Parser<string> {
  return new TakeSomeWhile(charSet(members, "takeSomeWhile"));
}

/**
 * A piece of what stands before the first of the delimiters. It holds back only a tail that may
 * still begin one, and misses at a delimiter and at the end of the input.
 *
 * ```ts
 * for (let piece; (piece = yield* optional(takeSomeUntil("-->"))); ) yield* emit(piece);
 * ```
 */
export function takeSomeUntil(...delimiters: string[]): Parser<string> {
  for (const delimiter of delimiters.length > 0 ? delimiters : [undefined]) {
    if (typeof delimiter === "string" && delimiter !== "") continue;
    throw new GrammarError(
      `takeSomeUntil needs strings to stop at, not ${describeValue(delimiter)}`,
    );
  }
  return untilAny(JSON.stringify(delimiters));
}
