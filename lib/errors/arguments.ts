import { GrammarError } from "./errors.js";
import { describeValue } from "./quoting.js";

/** Checks a length or a number of rounds. */
export function requireCount(count: number, user: string): number {
  if ((Number.isInteger(count) || count === Infinity) && count >= 0) return count;
  if (typeof count === "bigint") {
    throw new GrammarError(
      `${user} needs a number, not the bigint ${count}n: pass it through Number()`,
    );
  }
  const advice =
    typeof count === "number" && count < 0
      ? ": if it comes from the input, check it first, as in if (length < 7) yield* refuse(…)"
      : "";
  throw new GrammarError(
    `${user} needs a whole number from 0 up, not ${describeValue(count)}${advice}`,
  );
}

export function requireFunction<F>(value: F, user: string): F {
  if (typeof value === "function") return value;
  throw new GrammarError(`${user} needs a function, not ${describeValue(value)}`);
}

/** An optional argument. A number counts as none, so that `texts.map(string)` works. */
export type OrIndex<Argument> = Argument | number;

export function optionalLabel(label: unknown, user: string): string | undefined {
  if (typeof label === "string") return label;
  if (label === undefined || typeof label === "number") return undefined;
  throw new GrammarError(`${user} needs a string as its label, not ${describeValue(label)}`);
}

export function requireText(text: string, user: string): string {
  if (typeof text === "string") return text;
  throw new GrammarError(`${user} needs a string, not ${describeValue(text)}`);
}

/** Checks a label or a message. Anything else that can be printed has always been accepted. */
export function requireWords<Words>(words: Words, user: string): Words {
  return typeof words === "symbol" ? (requireText(words as never, user) as never) : words;
}
