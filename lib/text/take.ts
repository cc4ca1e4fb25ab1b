import { memo } from "../engine/memo.js";
import { child, type Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { requireCount } from "../errors/arguments.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue, quote } from "../errors/quoting.js";
import { characterAt } from "../input/chunks.js";
import { Kind } from "../input/kind.js";
import { Capture, Consumed, Rest } from "../scanners/raw.js";
import { Scan, Scanner, Until } from "../scanners/scanner.js";
import { Skip } from "../scanners/skip.js";

class Take extends Scanner {
  protected readonly kind = Kind.Text;

  constructor(private readonly count: number) {
    super();
  }

  override run(s: State): unknown {
    // A length that cannot fit is refused now, not when that much has come.
    return s.claim(s.offset, s.offset + this.count) ? super.run(s) : undefined;
  }

  protected scan(s: State, taken: number): number {
    for (; taken < this.count; taken++) {
      if (s.pos >= s.end) return taken;
      s.pos += characterAt(s.text, s.pos).length;
    }
    return Scan.Complete;
  }

  protected finish(s: State, start: number, cutShort: boolean): unknown {
    return cutShort ? s.missAtEnd(this, start) : s.textBetween(start, s.offset);
  }

  override get needsInput(): boolean {
    return this.count > 0;
  }

  override expects(): string[] {
    return [this.count === 1 ? "a character" : `${this.count} characters`];
  }
}

class TakeUntil extends Until {
  protected readonly kind = Kind.Text;

  constructor(protected readonly delimiter: string) {
    super();
  }

  override run(s: State): unknown {
    const { text, pos } = s;
    const index = text.indexOf(this.delimiter, pos);
    if (index < 0) return super.run(s);
    s.consume(index - pos);
    return text.slice(pos, index);
  }

  protected find(s: State): number {
    return s.text.indexOf(this.delimiter, s.pos);
  }

  protected value(s: State, start: number): string {
    return s.textBetween(start, s.offset);
  }

  override expects(): string[] {
    return [quote(this.delimiter)];
  }
}

class Line extends Scanner {
  protected readonly kind = Kind.Text;

  override run(s: State): unknown {
    const { text, pos } = s;
    const index = pos < text.length ? s.stops.next(text, pos) : text.length;
    if (index === text.length) return super.run(s);
    s.consume(index + 1 - pos);
    return text.slice(pos, index > pos && text[index - 1] === "\r" ? index - 1 : index);
  }

  protected scan(s: State): number {
    const index = s.text.indexOf("\n", s.pos);
    s.pos = index < 0 ? s.end : index + 1;
    return index < 0 ? 0 : Scan.Complete;
  }

  protected finish(s: State, start: number, cutShort: boolean): unknown {
    if (s.offset === start) return s.miss(this);
    const text = s.textBetween(start, s.offset);
    return cutShort ? text : text.slice(0, text.endsWith("\r\n") ? -2 : -1);
  }

  override expects(): string[] {
    return ["a line"];
  }
}

const until = /* @__PURE__ */ memo((delimiter) => new TakeUntil(delimiter));

/** Exactly `count` characters. If the input ends first it misses, consuming nothing. */
export function take(count: number): Parser<string> {
  return new Take(requireCount(count, "take"));
}

/**
 * The text before `delimiter`, which is left. If the input ends first it misses, consuming nothing.
 * Example: `takeUntil("-->")`
 */
export function takeUntil(delimiter: string): Parser<string> {
  if (typeof delimiter === "string" && delimiter !== "") return until(delimiter);
  throw new GrammarError(`takeUntil needs a string to stop at, not ${describeValue(delimiter)}`);
}

/** A line without its ending: LF, CRLF or the end of the input. It misses if nothing is left. */
export const line: Parser<string> = /* @__PURE__ */ new Line();

/**
 * The text that `parser` consumes, in place of its value.
 * Example: `capture(seq(natural, char("."), natural))`
 */
export function capture<Emitted>(
  parser: Parser<unknown, string, Emitted>,
): Parser<string, string, Emitted> {
  return new Capture(child(parser, "capture"), Kind.Text);
}

/** The value of `parser`, and the text that it was made from. */
export function consumed<Value, Emitted>(
  parser: Parser<Value, string, Emitted>,
): Parser<{ value: Value; input: string }, string, Emitted> {
  return new Consumed(child(parser, "consumed"), Kind.Text);
}

/** All the text that is left, which may be none. */
export const rest: Parser<string> = /* @__PURE__ */ new Rest(Kind.Text);

/**
 * Passes over `count` characters and holds none, so it may be any number. Since they cannot be put back,
 * it is an error if the input ends among them.
 */
export function skip(count: number): Parser<undefined> {
  return new Skip(Kind.Text, count);
}
