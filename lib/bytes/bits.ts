import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { viewFrom } from "./strings.js";
import { Fixed } from "./take.js";

const WIDEST = 53;

/** `width` bits from bit `from` on, where a byte begins with its highest bit. */
function bigEndianAt(bytes: Uint8Array, start: number, from: number, width: number): number {
  let value = 0;
  for (let bit = from, end = from + width, count; bit < end; bit += count) {
    const left = 8 - (bit & 7);
    count = Math.min(left, end - bit);
    // Multiplying, since a shift would cut the value to 32 bits.
    value =
      value * (1 << count) + ((bytes[start + (bit >> 3)] >> (left - count)) & ((1 << count) - 1));
  }
  return value;
}

/** The same, where a byte begins with its lowest bit. */
function littleEndianAt(bytes: Uint8Array, start: number, from: number, width: number): number {
  let value = 0;
  for (let end = from + width, count; end > from; end -= count) {
    const bit = Math.max((end - 1) & ~7, from);
    count = end - bit;
    value = value * (1 << count) + ((bytes[start + (bit >> 3)] >> (bit & 7)) & ((1 << count) - 1));
  }
  return value;
}

class Bits extends Fixed {
  /** A copy of this has its shape from the start. */
  private readonly template: Record<string, number>;
  private readonly names: readonly string[];
  private readonly widths: readonly number[];

  constructor(
    fields: Readonly<Record<string, number>>,
    size: number,
    private readonly read: typeof bigEndianAt,
  ) {
    super(size);
    this.template = { ...fields };
    this.names = Object.keys(fields);
    this.widths = Object.values(fields);
  }

  protected value(s: State, offset: number): Record<string, number> {
    const { names, widths } = this;
    const isInBuffer = offset >= s.base;
    const bytes = isInBuffer ? s.bytes : viewFrom(s, offset);
    const start = isInBuffer ? offset - s.base : 0;
    const fields = { ...this.template };
    for (let i = 0, bit = 0; i < names.length; bit += widths[i++])
      fields[names[i]] = this.read(bytes, start, bit, widths[i]);
    return fields;
  }
}

function totalOf(fields: Readonly<Record<string, number>>): number {
  if (typeof fields !== "object" || fields === null) {
    throw new GrammarError(`bits needs an object of widths, not ${describeValue(fields)}`);
  }
  let total = 0;
  for (const [name, width] of Object.entries(fields)) {
    if (!Number.isInteger(width) || width < 1 || width > WIDEST) {
      throw new GrammarError(
        `the width of ${describeValue(name)} in bits must be from 1 to ${WIDEST}, not ${describeValue(width)}`,
      );
    }
    if (/^(?:0|[1-9]\d*)$/.test(name)) {
      throw new GrammarError(
        `a field of bits cannot be named ${name}: JavaScript would move it to the front`,
      );
    }
    total += width;
  }
  if (total % 8 === 0) return total;
  throw new GrammarError(
    `the widths in bits add up to ${total}, which is no whole number of bytes: add a field of ${8 - (total % 8)}`,
  );
}

/**
 * Unsigned numbers of the given widths, which add up to whole bytes. The first has the highest bits
 * of the first byte, or with `littleEndian` the lowest. Make it once, outside any rule.
 *
 * ```ts
 * const start = bits({ version: 4, headerLength: 4, service: 8, length: 16 });
 * ```
 */
export function bits<Name extends string>(
  widths: Readonly<Record<Name, number>>,
  options?: { readonly littleEndian?: boolean },
): Parser<Record<Name, number>, number> {
  return new Bits(
    widths,
    totalOf(widths) / 8,
    options?.littleEndian ? littleEndianAt : bigEndianAt,
  );
}
