import { parameterized, type Parser, settings } from "dripfeed";
import { detach, take } from "dripfeed/text";

const PIECES_PER_RUN = 1024;

/** Joins pieces of text. With `+` alone, V8 would keep an object of 32 bytes or more for each. */
export class TextBuilder {
  private flat = "";
  private pieces = 0;

  constructor(private recent = "") {}

  get text(): string {
    return this.flat.length === 0 ? this.recent : this.flat + this.recent;
  }

  get length(): number {
    return this.flat.length + this.recent.length;
  }

  add(piece: string): void {
    this.recent += piece;
    if (++this.pieces % PIECES_PER_RUN !== 0) return;
    this.flat += detach(this.recent);
    this.recent = "";
  }
}

/**
 * The rest of a token that has escapes in it: `first`, and then pieces until one is `undefined`.
 * `maxBuffered` bounds it like any other token.
 */
export const continued = /* @__PURE__ */ parameterized(function* (
  first: string,
  next: Parser<string | undefined>,
) {
  const { maxBuffered } = yield* settings;
  const token = new TextBuilder(first);
  for (let piece = yield* next; piece !== undefined; piece = yield* next) {
    token.add(piece);
    // The engine refuses a token of this length at once, and in its usual words.
    if (token.length > maxBuffered) yield* take(token.length);
  }
  return token.text;
});
