import type * as Contract from "../engine/contract.js";
import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { optionalLabel, type OrIndex, requireFunction } from "../errors/arguments.js";
import { Kind } from "../input/kind.js";
import { isRegExp } from "../input/realms.js";
import { inputFrom } from "../scanners/raw.js";
import { Scan, Scanner, Skipper } from "../scanners/scanner.js";
import { patternSet, type PatternSet } from "../text/char-class.js";
import { latin1Between, latin1From } from "./strings.js";

/** A RegExp that matches one Latin-1 character, or a predicate on a byte. */
export type ByteClass = RegExp | ((byte: number) => unknown);

export class ByteSet {
  readonly table: Uint8Array | undefined;
  readonly test: ((byte: number) => unknown) | undefined;
  private readonly pattern: PatternSet | undefined;

  constructor(members: ByteClass, user: string) {
    this.pattern = isRegExp(members) ? patternSet(members) : undefined;
    this.table = this.pattern?.table;
    this.test = isRegExp(members) ? undefined : requireFunction(members, user);
  }

  /** The index at which the run of members that goes on from `s.pos` ends. */
  span(s: State): number {
    const { table, test } = this;
    const { bytes, byteEnd } = s;
    let { pos } = s;
    if (table) while (pos < byteEnd && table[bytes[pos]] === 1) pos++;
    else while (pos < s.furthestTest && test!(bytes[pos])) pos++;
    return pos;
  }

  describe(): string[] {
    return this.pattern?.describe() ?? [];
  }
}

class TakeWhile extends Scanner implements Contract.ByteRun {
  protected readonly kind = Kind.Bytes;

  constructor(
    readonly set: ByteSet,
    private readonly asText: boolean,
  ) {
    super();
  }

  override run(s: State): unknown {
    const { pos } = s;
    const end = this.set.table ? this.set.span(s) : s.byteEnd;
    if (end >= s.byteEnd || end > s.fence) return super.run(s);
    s.pos = end;
    return this.finish(s, s.base + pos);
  }

  /** For compiled code: the value of a run between two indexes of the buffer. */
  textOf(s: State, from: number, to: number): string {
    return latin1Between(s, from, to);
  }

  protected scan(s: State): number {
    s.pos = this.set.span(s);
    return s.pos < s.end ? Scan.Complete : 0;
  }

  protected finish(s: State, start: number): unknown {
    return this.asText ? latin1From(s, start) : inputFrom(s, start);
  }
}

class TakeWhile1 extends TakeWhile {
  constructor(
    set: ByteSet,
    private readonly label: string | undefined,
  ) {
    super(set, false);
  }

  protected override finish(s: State, start: number): unknown {
    return s.offset === start ? s.miss(this) : super.finish(s, start);
  }

  override rejects(kind: Kind, code: number): boolean {
    return kind === Kind.Bytes && this.set.table?.[code] === 0;
  }

  override expects(): string[] {
    return this.label === undefined ? this.set.describe() : [this.label];
  }
}

class SkipWhile extends Skipper {
  protected readonly kind = Kind.Bytes;

  constructor(private readonly set: ByteSet) {
    super();
  }

  protected span(s: State): number {
    const { test } = this.set;
    if (!test) return this.set.span(s);
    // It consumes as it tests, so that where an exception leaves it does not depend on the chunks.
    while (s.pos < s.furthestTest && test(s.bytes[s.pos])) s.pos++;
    return s.pos;
  }
}

/** A copy of the longest run of bytes in a class, which may be empty. */
export function takeWhile(members: ByteClass): Parser<Uint8Array, number> {
  return new TakeWhile(new ByteSet(members, "takeWhile"), false);
}

/** Like `takeWhile`, but misses if the run is empty. `label` is what an error then expects. */
export function takeWhile1(
  members: ByteClass,
  label?: OrIndex<string>,
): Parser<Uint8Array, number> {
  return new TakeWhile1(new ByteSet(members, "takeWhile1"), optionalLabel(label, "takeWhile1"));
}

/** Skips the longest run of bytes in a class. It keeps nothing, so the run may be endless. */
export function skipWhile(members: ByteClass): Parser<undefined, number> {
  return new SkipWhile(new ByteSet(members, "skipWhile"));
}

/**
 * Like `takeWhile`, but gives a string with one character for each byte: for a protocol's words.
 * Example: `takeLatin1(/[A-Z]/)`
 */
export function takeLatin1(members: ByteClass): Parser<string, number> {
  return new TakeWhile(new ByteSet(members, "takeLatin1"), true);
}
