import type * as Contract from "../engine/contract.js";
import type { Cursor } from "../engine/cursor.js";
import { memoByPattern } from "../engine/memo.js";
import type { Primitive } from "../engine/parser.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { characterAt, isHighSurrogate } from "../input/chunks.js";
import { isRegExp } from "../input/realms.js";
import { Stop } from "../input/stops.js";
import { ClassPattern } from "./class-pattern.js";

/** A RegExp that matches one character, or a predicate on one. */
export type CharClass = RegExp | ((char: string) => unknown);

/** A set of characters, and the parsers built on it so far. */
export abstract class CharSet {
  abstract readonly table: Uint8Array | undefined;
  readonly parsers: (Primitive | undefined)[] = [];

  /** The index at which the run of members that begins at `from` ends. */
  abstract span(input: Cursor, from: number): number;

  skip(input: Cursor, from: number): number {
    return this.span(input, from);
  }

  /** Whether the character is known, without running user code, to be no member. */
  abstract excludes(code: number): boolean;

  abstract describe(): string[];
}

export class PredicateSet extends CharSet {
  readonly table = undefined;

  constructor(readonly test: (char: string) => unknown) {
    super();
  }

  span(input: Cursor, from: number): number {
    const { test } = this;
    const { text, furthestTest } = input;
    while (from < furthestTest) {
      const char = characterAt(text, from);
      if (!test(char)) break;
      from += char.length;
    }
    return from;
  }

  excludes(): boolean {
    return false;
  }

  describe(): string[] {
    return [];
  }
}

const enum Member {
  Unknown,
  Yes,
  No,
}

// A call of the native engine takes as long as so many steps of a loop.
const LONG_RUN = 8;

function stickyRun(table: Uint8Array): RegExp {
  const members = [...table.keys()].filter((code) => table[code] === 1);
  return new RegExp(
    `[${members.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("")}]*`,
    "y",
  );
}

export class PatternSet extends CharSet implements Contract.PatternSet {
  /** 1 for each member among the first 256 characters. */
  readonly table = new Uint8Array(256);
  /** What is known of the others below U+10000, once one has been met. */
  private wide: Uint8Array | undefined = undefined;
  private sticky: RegExp | undefined = undefined;

  constructor(readonly pattern: ClassPattern) {
    super();
    for (let code = 0; code < 256; code++)
      this.table[code] = +pattern.has(String.fromCharCode(code));
  }

  span({ text }: Cursor, from: number): number {
    const { table } = this;
    // Never past the end: one out-of-bounds `charCodeAt` makes V8 slow down the site for good.
    while (from < text.length) {
      const code = text.charCodeAt(from);
      const width = code < 256 ? table[code] : this.widthOfMember(text, from);
      if (width === 0) break;
      // Not `from += width`, which would make each step wait for the load before it.
      if (width === 2) from++;
      from++;
    }
    return from;
  }

  /** `span`, for blanks. Where they look like an indentation, the native engine is faster. */
  override skip(input: Cursor, from: number): number {
    const { text } = input;
    if (from + LONG_RUN >= text.length) return this.span(input, from);
    const second = text.charCodeAt(from + 1);
    if (this.excludes(second) && this.has(text.charCodeAt(from))) return from + 1;
    if (!this.has(text.charCodeAt(from + LONG_RUN))) return this.span(input, from);
    const sticky = (this.sticky ??= stickyRun(this.table));
    sticky.lastIndex = from;
    sticky.test(text);
    return this.span(input, sticky.lastIndex);
  }

  private has(code: number): boolean {
    return code < 256 && this.table[code] === 1;
  }

  /** The length of the character at `index` if it is a member, and otherwise 0. */
  widthOfMember(text: string, index: number): number {
    const code = text.charCodeAt(index);
    if (code < 256) return this.table[code];
    if (isHighSurrogate(code)) {
      const char = characterAt(text, index);
      return this.pattern.has(char) ? char.length : 0;
    }
    const wide = (this.wide ??= new Uint8Array(0x10000));
    wide[code] ||= this.pattern.has(text[index]) ? Member.Yes : Member.No;
    return wide[code] === Member.Yes ? 1 : 0;
  }

  excludes(code: number): boolean {
    return code < 256 && this.table[code] === 0;
  }

  describe(): string[] {
    return [`/${this.pattern.source}/`];
  }
}

// `Math.min` would go through floating point.
const lesser = (a: number, b: number): number => (a < b ? a : b);

/** Everything but a few ASCII characters, as in `/[^\r\n]/`. See `Stops`. */
class AllButSet extends PatternSet {
  private readonly a: Stop;
  private readonly b: Stop | undefined;
  private readonly c: Stop | undefined;
  private readonly d: Stop | undefined;

  constructor(pattern: ClassPattern, codes: readonly number[]) {
    super(pattern);
    [this.a, this.b, this.c, this.d] = codes.map((code) => new Stop(code));
  }

  override skip(input: Cursor, from: number): number {
    return this.span(input, from);
  }

  /** Written out, since as a loop this would take half the time of a CSV row. */
  override span(input: Cursor, from: number): number {
    const { a, b, c, d } = this;
    const { text, stops } = input;
    if (from < stops.from) return super.span(input, from);
    let nearest = a.after(stops, text, from);
    if (b !== undefined) nearest = lesser(nearest, b.after(stops, text, from));
    if (c !== undefined) nearest = lesser(nearest, c.after(stops, text, from));
    return d === undefined ? nearest : lesser(nearest, d.after(stops, text, from));
  }
}

const ALL_BUT_FEW = /^\[\^(?:[ -,.-[^-~\t]|\\[nrt0\\"'/.|\]]|\\x[0-7][0-9a-f]){1,4}\]$/i;

/** The codes of the characters that a class leaves out, if they are few and ASCII. */
export function stopsOf(source: string, flags: string): number[] | undefined {
  if (!ALL_BUT_FEW.test(source) || /[iv]/.test(flags) || /\\[NRTX]/.test(source)) return undefined;
  const members = new RegExp(source);
  return [...Array(128).keys()].filter((code) => !members.test(String.fromCharCode(code)));
}

export const patternSet = /* @__PURE__ */ memoByPattern((source, flags): PatternSet => {
  const pattern = new ClassPattern(source, flags);
  const stops = stopsOf(source, flags);
  return stops ? new AllButSet(pattern, stops) : new PatternSet(pattern);
});

export function charSet(members: CharClass, user: string): CharSet {
  if (isRegExp(members)) return patternSet(members);
  if (typeof members === "function") return new PredicateSet(members);
  throw new GrammarError(
    `${user} needs a one-character RegExp or a predicate, not ${describeValue(members)}`,
  );
}
