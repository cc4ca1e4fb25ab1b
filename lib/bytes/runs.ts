import type * as Contract from "../engine/contract.js";
import type { Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { requireFunction } from "../errors/arguments.js";
import { Kind } from "../input/kind.js";
import { isRegExp } from "../input/realms.js";
import { inputFrom } from "../scanners/raw.js";
import { Scan, Scanner } from "../scanners/scanner.js";
import { patternSet } from "../text/char-class.js";
import { latin1Between, latin1From } from "./strings.js";

/** A RegExp that matches one Latin-1 character, or a predicate on a byte. */
export type ByteClass = RegExp | ((byte: number) => unknown);

export class ByteSet {
  readonly table: Uint8Array | undefined;
  private readonly test: ((byte: number) => unknown) | undefined;

  constructor(members: ByteClass, user: string) {
    this.table = isRegExp(members) ? patternSet(members).table : undefined;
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

/** A copy of the longest run of bytes in a class, which may be empty. */
export function takeWhile(members: ByteClass): Parser<Uint8Array, number> {
  return new TakeWhile(new ByteSet(members, "takeWhile"), false);
}

/**
 * Like `takeWhile`, but gives a string with one character for each byte: for a protocol's words.
 * Example: `takeLatin1(/[A-Z]/)`
 */
export function takeLatin1(members: ByteClass): Parser<string, number> {
  return new TakeWhile(new ByteSet(members, "takeLatin1"), true);
}
