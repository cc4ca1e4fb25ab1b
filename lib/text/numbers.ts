import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { Kind } from "../input/kind.js";
import { Scan, Scanner } from "../scanners/scanner.js";
import { EXACT_DIGITS, MOST_FAST_DIGITS, nearestDouble } from "./decimal.js";

/** The parts of a number, each a lead-in and then digits. */
const enum Part {
  None,
  Whole,
  Fraction,
  Exponent,
}

const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const LOWER_E = 101;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isSign = (char: string): boolean => char === "-" || char === "+";

class Numeral extends Scanner {
  protected readonly kind = Kind.Text;

  constructor(
    private readonly name: string,
    private readonly signed: boolean,
    private readonly lastPart: Part,
  ) {
    super();
  }

  /** Reads a numeral with no exponent in one pass, if it ends within the buffer. */
  override run(s: State): unknown {
    const { text, pos } = s;
    if (pos >= text.length) return super.run(s);
    const negative = this.signed && text.charCodeAt(pos) === MINUS;
    let high = 0;
    let low = 0;
    let count = 0;
    let point = -1;
    let code = 0;
    let end = negative ? pos + 1 : pos;
    for (; end < text.length; end++) {
      code = text.charCodeAt(end);
      if (isDigit(code)) {
        if (count++ < EXACT_DIGITS) high = high * 10 + (code - 48);
        else low = low * 10 + (code - 48);
      } else if (code === DOT && point < 0 && count > 0 && this.lastPart !== Part.Whole)
        point = count;
      else break;
    }
    if (end === pos && code !== PLUS) return s.miss(this);
    const plain =
      count > 0 && count <= MOST_FAST_DIGITS && point !== count && (code | 32) !== LOWER_E;
    if (!plain || end === text.length) return super.run(s);
    const value =
      point < 0 && count <= EXACT_DIGITS
        ? high
        : nearestDouble(high, low, count, point < 0 ? 0 : count - point);
    if (value !== value) return super.run(s);
    s.consume(end - pos);
    return negative ? -value : value;
  }

  /** A lead-in is consumed only with the digit after it, so `1.` and `1e+` leave their tails. */
  protected scan(s: State, part: Part): number {
    const { text } = s;
    for (;;) {
      let next = s.pos;
      if (part !== Part.None) while (next < text.length && isDigit(text.charCodeAt(next))) next++;
      s.pos = next;
      if (next >= text.length) return part;
      if (part === this.lastPart) return Scan.Complete;
      const char = text[next];
      let following = Part.Whole;
      if (part === Part.None) {
        if (this.signed && isSign(char)) next++;
      } else if (char === "." && part === Part.Whole) {
        following = Part.Fraction;
        next++;
      } else if (char === "e" || char === "E") {
        following = Part.Exponent;
        if (++next < text.length && isSign(text[next])) next++;
      } else return Scan.Complete;
      if (next >= text.length) return part;
      if (!isDigit(text.charCodeAt(next))) return Scan.Complete;
      s.pos = next;
      part = following;
    }
  }

  protected finish(s: State, start: number): unknown {
    return s.offset === start ? s.miss(this) : Number(s.textBetween(start, s.offset));
  }

  override rejects(kind: Kind, code: number): boolean {
    const begins = isDigit(code) || (this.signed && isSign(String.fromCharCode(code)));
    return kind === Kind.Text && !begins;
  }

  override expects(): string[] {
    return [this.name];
  }
}

/** Decimal digits, as a number. Past 2^53 it rounds; for more, map `takeWhile1(/\d/)` to `BigInt`. */
export const natural: Parser<number> = /* @__PURE__ */ new Numeral("a number", false, Part.Whole);
/** A `natural` with an optional `+` or `-`. */
export const integer: Parser<number> = /* @__PURE__ */ new Numeral("an integer", true, Part.Whole);
/** An `integer` with an optional fraction and exponent, as in `-1.5e3`. */
export const float: Parser<number> = /* @__PURE__ */ new Numeral("a number", true, Part.Exponent);
