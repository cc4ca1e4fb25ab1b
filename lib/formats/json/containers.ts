import { accept, between, choice, parameterized, type Parser } from "dripfeed";
import { char, peekChar } from "dripfeed/text";
import type { JsonGrammar } from "./grammar.js";

export type Step = string | number;

/** Says how to read the value under a key or at an index. */
export type ValueAt = (step: Step) => Parser<unknown, string, unknown>;

export type Container = (valueAt: ValueAt) => Parser<unknown, string, unknown>;

/** An object or an array that builds nothing. */
export function container(
  kind: "object" | "array",
  { key, blanks, advice, trailingComma }: JsonGrammar,
): Container {
  const [opener, closer] = kind === "object" ? "{}" : "[]";
  const [open, close] = [char(opener), choice(char(closer), advice)];
  const contents = parameterized(kind, function* (valueAt: ValueAt) {
    yield* blanks;
    if ((yield* peekChar) === closer) return;
    for (let index = 0; ; index++) {
      yield* valueAt(kind === "object" ? yield* key : index);
      yield* blanks;
      if (!(yield* accept(char(",")))) return;
      yield* blanks;
      if ((yield* peekChar) === closer && (yield* accept(trailingComma))) return;
    }
  });
  return (valueAt) => between(open, contents(valueAt), close);
}
