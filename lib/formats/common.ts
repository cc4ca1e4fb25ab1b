import {
  accept,
  any,
  choice,
  fail,
  limit,
  type Location,
  lookahead,
  optional,
  type Parser,
} from "dripfeed";
import { anyChar, char, skipWhile, takeWhile, type TextView } from "dripfeed/text";

export const DEFAULT_MAX_SIZE = 67_108_864;
// Each part of a record takes tens of bytes, or hundreds, however short it was in the input.
export const DEFAULT_MAX_PARTS = 1_048_576;
// Making a bigint takes more than linear time: 0.15 s at this length, and 4 s at 16 times it.
export const MOST_BIGINT_DIGITS = 1_048_576;
export const LONG_NUMBER = "a longer number takes too long to convert";

/** What `onNotice` hears: something about the input that is no error, but may be a surprise. */
export interface Notice {
  readonly message: string;
  readonly location: Location;
}

/** A miss that expects nothing. */
export const nothing = /* @__PURE__ */ lookahead() as Parser<never, unknown>;

/** A miss that adds `advice` to what else was expected here. */
export function advise(advice: string): Parser<never, unknown> {
  return choice(fail(advice));
}

/** One row, event or reply, under the option `maxSize`. */
export function sized<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  maxSize: number,
): Parser<Value, Element, Emitted> {
  return limit(parser, maxSize, "raise maxSize");
}

/** A `LimitError` that says `problem`, as soon as any more input is there. */
export function tooMany(problem: string): Parser<unknown, unknown> {
  return limit(any<unknown>(), 0, problem);
}

/** A numeral that may become a bigint. */
export function notEndless<Element>(numeral: Parser<string, Element>): Parser<string, Element> {
  return limit(numeral, MOST_BIGINT_DIGITS, LONG_NUMBER);
}

export const restOfLine = /* @__PURE__ */ takeWhile(/[^\r\n]/);

/** Ctrl-Z, with which DOS ends a file, and the NULs that fill up a last block. */
export const PADDING = "\x1a\0";
// eslint-disable-next-line no-control-regex
export const padding = /* @__PURE__ */ skipWhile(/[\x1a\0]/);

/** After `restOfLine`: the LF or CR that ends it, or `undefined` at the end of the input. */
export const lineBreak = /* @__PURE__ */ optional(anyChar);

/** After a CR, deliver the record before asking for this, as it may never come. */
export const lineFeed = /* @__PURE__ */ accept(/* @__PURE__ */ char("\n"));

/** What a parser under `each` gives for input that is no record, where `null` could be one. */
export const NO_RECORD = /* @__PURE__ */ Symbol("no record");
export type NoRecord = typeof NO_RECORD;

/** As an enum, these are written into the code, where constants would be loaded at each use. */
export const enum Code {
  LF = 0x0a,
  CR = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Minus = 0x2d,
  Colon = 0x3a,
  Backslash = 0x5c,
  OpeningBrace = 0x7b,
  ClosingBrace = 0x7d,
  ByteOrderMark = 0xfeff,
}

/** For a scan: whether the LF of a CRLF comes next, or `undefined` if that cannot be told. */
export function isLateLineFeed({ input, at }: TextView): boolean | undefined {
  if (input.charCodeAt(at) !== Code.LF) return false;
  return at === 0 ? undefined : input.charCodeAt(at - 1) === Code.CR;
}

/** Builds a grammar when it is first asked for, since a format may be called once per message. */
export function once<T>(build: () => T): () => T {
  let built: T | undefined;
  return () => (built ??= build());
}

/** A format's options, with its callbacks and sizes checked. */
export function checked<Options extends object>(
  options: Options | undefined,
  format: string,
): Partial<Options> {
  for (const [name, value] of Object.entries(options ?? {})) {
    const isCount =
      value === undefined || value === Infinity || (Number.isInteger(value) && Number(value) >= 0);
    if (/^on[A-Z]/.test(name) && value && typeof value !== "function") {
      throw new TypeError(`the option ${name} of ${format} must be a function`);
    } else if (/^max(?:Size|Parts|Fields|Elements|Expansion)$/.test(name) && !isCount) {
      throw new TypeError(`the option ${name} of ${format} must be a whole number from 0 up`);
    }
  }
  return options ?? {};
}

/** The bytes of text that has one character for each. */
export function fromLatin1(text: string): Uint8Array {
  // `Uint8Array.from` would first make an array of all the characters.
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function define(object: Record<string, unknown>, key: string, value: unknown): void {
  // Assigning to this key would set the prototype.
  if (key !== "__proto__") object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}
