import { memo } from "../engine/memo.js";
import type { AnyParser, Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import type { OrIndex } from "../errors/arguments.js";
import { GrammarError } from "../errors/errors.js";
import { describeBytes, describeValue, quote } from "../errors/quoting.js";
import { Kind } from "../input/kind.js";
import { classOf } from "../input/realms.js";
import { inputFrom } from "../scanners/raw.js";
import { ignoresCase, Literal, Until, type CaseOptions } from "../scanners/scanner.js";

/** Bytes, or a string that stands for its UTF-8. */
export type Bytes = string | Uint8Array | readonly number[];

function toBytes(given: Bytes, user: string): Uint8Array {
  if (typeof given === "string") return new TextEncoder().encode(given);
  if (classOf(given) === "Uint8Array" || Array.isArray(given)) return Uint8Array.from(given);
  throw new GrammarError(`${user} needs a string or bytes, not ${describeValue(given)}`);
}

export function toDelimiter(given: Bytes | number, user: string): Uint8Array {
  const delimiter = toBytes(typeof given === "number" ? [given] : given, user);
  if (delimiter.length === 0) throw new GrammarError(`${user} needs bytes to stop at`);
  return delimiter;
}

function describe(given: Bytes | number, units: Uint8Array): string[] {
  if (typeof given !== "string") return [describeBytes(units)];
  // "\x89" is two bytes, which is seldom what was meant.
  return [
    quote(given) + (units.length > given.length ? ` (in UTF-8, ${describeBytes(units)})` : ""),
  ];
}

/** How many of `wanted` stand in `bytes` at `index`, which must leave room for them all. */
function matchLength(bytes: Uint8Array, index: number, wanted: Uint8Array): number {
  let count = 0;
  while (count < wanted.length && bytes[index + count] === wanted[count]) count++;
  return count;
}

class ByteLiteral extends Literal {
  protected readonly kind = Kind.Bytes;
  protected readonly units: Uint8Array;

  constructor(protected readonly value: Bytes) {
    super();
    this.units = toBytes(value, "literal");
  }

  override run(s: State): unknown {
    const { units } = this;
    if (s.pos + units.length >= s.byteEnd) return super.run(s);
    const matched = matchLength(s.bytes, s.pos, units);
    if (matched < units.length) return s.mismatch(this, s.offset + matched + 1);
    s.consume(units.length);
    return this.value;
  }

  override rejects(kind: Kind, code: number): boolean {
    return kind === Kind.Bytes && this.units.length > 0 && !this.fits(code, 0);
  }

  override expects(): string[] {
    return describe(this.value, this.units);
  }

  override equals(other: AnyParser): boolean {
    if (!(other instanceof ByteLiteral) || other.constructor !== this.constructor) return false;
    const { value, units } = this;
    // An action gets the value as it was given, so the same bytes are not enough.
    if (typeof value === "string") return value === other.value;
    const alike =
      value.constructor === other.value.constructor && units.length === other.units.length;
    return alike && matchLength(other.units, 0, units) === units.length;
  }
}

/** Only ASCII letters have a case here. */
const lowerByte = (byte: number): number => (byte >= 65 && byte <= 90 ? byte + 32 : byte);

class CaselessBytes extends ByteLiteral {
  override run(s: State): unknown {
    return this.runInFull(s);
  }

  protected override fits(byte: unknown, index: number): boolean {
    return lowerByte(byte as number) === lowerByte(this.units[index]);
  }
}

class TakeUntil extends Until {
  protected readonly kind = Kind.Bytes;
  protected readonly delimiter: Uint8Array;

  constructor(private readonly given: Bytes | number) {
    super();
    this.delimiter = toDelimiter(given, "takeUntil");
  }

  protected find(s: State): number {
    const { delimiter } = this;
    // Inside `within`, `indexOf` must not run on through the rest of the chunk.
    const bytes = s.end < s.bytes.length ? s.bytes.subarray(0, s.end) : s.bytes;
    let index = bytes.indexOf(delimiter[0], s.pos);
    for (
      ;
      index >= 0 && index + delimiter.length <= s.end;
      index = bytes.indexOf(delimiter[0], index + 1)
    ) {
      if (matchLength(bytes, index, delimiter) === delimiter.length) return index;
    }
    return -1;
  }

  protected value(s: State, start: number): unknown {
    return inputFrom(s, start);
  }

  override expects(): string[] {
    return describe(this.given, this.delimiter);
  }
}

const textLiteral = /* @__PURE__ */ memo((text) => new ByteLiteral(text));
const caselessText = /* @__PURE__ */ memo((text) => new CaselessBytes(text));
const untilText = /* @__PURE__ */ memo((text) => new TakeUntil(text));

/**
 * Matches the bytes whole, or misses and consumes nothing. A string stands for its UTF-8.
 * Example: `literal([0x89, 0x50, 0x4e, 0x47])`
 */
export function literal<const B extends Bytes>(
  bytes: B,
  options?: OrIndex<CaseOptions>,
): Parser<B, number> {
  if (ignoresCase(options))
    return typeof bytes === "string" ? caselessText(bytes) : new CaselessBytes(bytes);
  return typeof bytes === "string" ? textLiteral(bytes) : new ByteLiteral(bytes);
}

/** A copy of the bytes before `delimiter`, which is left. It misses if the input ends first. */
export function takeUntil(delimiter: Bytes | number): Parser<Uint8Array, number> {
  if (typeof delimiter === "string") return untilText(delimiter);
  return new TakeUntil(delimiter);
}
