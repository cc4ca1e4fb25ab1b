import { Primitive } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Waiting } from "../engine/status.js";
import { type Kind } from "../input/kind.js";

/**
 * Reads a token of text or bytes a buffer at a time. Across chunks it consumes as it goes and keeps
 * its start, so that no input is scanned twice. Subclasses put a fast path in front of `run` for
 * tokens that lie within the buffer.
 */
export abstract class Scanner extends Primitive implements Resumable {
  protected abstract readonly kind: Kind;

  /**
   * Moves `s.pos` over as much of the token as has arrived. Gives `Scan.Complete`, `Scan.Mismatch`,
   * or a number from 0 up to continue from when there is more.
   */
  protected abstract scan(s: State, progress: number, start: number): number;

  /** The value of the token that ends here, or a miss. `cutShort`: the input ended first. */
  protected abstract finish(s: State, start: number, cutShort: boolean): unknown;

  run(s: State): unknown {
    return this.runInFull(s);
  }

  /** `run` with no fast path. */
  protected runInFull(s: State): unknown {
    return s.requireKind(this.kind) ? this.resume(s, undefined, s.offset, 0) : undefined;
  }

  resume(s: State, _: unknown, start: number, progress: number): unknown {
    try {
      progress = this.scan(s, progress, start);
    } catch (error) {
      // A predicate threw. How far the scan had got depends on the chunks.
      s.moveTo(start);
      throw error;
    }
    if (progress === Scan.Mismatch) {
      const to = s.offset + 1;
      s.moveTo(start);
      return s.mismatch(this, to);
    }
    const complete = progress === Scan.Complete;
    if ((complete || this.claimsEarly) && !s.claim(start)) return undefined;
    if (!complete && s.mayGrow) return s.awaitRest(this, start, progress);
    return this.finish(s, start, !complete);
  }

  override get needsInput(): boolean {
    return true;
  }

  /** Whether input counts against the limits before the token is known to match. */
  protected get claimsEarly(): boolean {
    return true;
  }
}

export const enum Scan {
  Complete = -1,
  Mismatch = -2,
}

/** The options of a literal. */
export interface CaseOptions {
  /** Matches in any case, as the `i` flag of a RegExp does. The value is the grammar's spelling. */
  readonly ignoreCase?: boolean;
}

export function ignoresCase(options: unknown): boolean {
  return Boolean((options as CaseOptions | undefined)?.ignoreCase);
}

/** A fixed run of units. It matches whole or misses, and waits only while what it has seen fits. */
export abstract class Literal extends Scanner {
  protected abstract readonly units: ArrayLike<unknown>;
  protected abstract readonly value: unknown;

  protected fits(unit: unknown, index: number): boolean {
    return unit === this.units[index];
  }

  protected scan(s: State, matched: number): number {
    const buffer = s.text || s.bytes;
    for (; matched < this.units.length; matched++, s.pos++) {
      if (s.pos >= s.end) return matched;
      if (!this.fits(buffer[s.pos], matched)) return Scan.Mismatch;
    }
    return Scan.Complete;
  }

  protected finish(s: State, start: number, cutShort: boolean): unknown {
    if (!cutShort) return this.value;
    s.evidence.cutShort(start, s.offset);
    s.backtrack(start);
    return s.miss(this);
  }

  override get needsInput(): boolean {
    return this.units.length > 0;
  }

  protected override get claimsEarly(): boolean {
    return false;
  }
}

/** Skips a run of elements, keeping none, so the run may be of any length. */
export abstract class Skipper extends Primitive implements Resumable {
  protected abstract readonly kind: Kind;

  /** The index at which the run that goes on from `s.pos` ends. */
  protected abstract span(s: State): number;

  run(s: State): unknown {
    return s.requireKind(this.kind)
      ? this.resume(s, undefined, s.offset, s.evidence.lastWord(s.offset))
      : undefined;
  }

  resume(s: State, _: unknown, start: number, word: number): undefined {
    s.pos = this.span(s);
    this.afterRun(s, start, word);
  }

  protected afterRun(s: State, start: number, word: number): undefined {
    if (!s.claim(undefined)) return;
    s.evidence.skipped(start, s.offset, word);
    if (s.pos >= s.end && s.mayGrow) s.wait(Waiting.Input, this, start, word);
  }
}

/** Reads up to a delimiter, which it leaves. It misses if the input ends first. */
export abstract class Until extends Scanner {
  protected abstract readonly delimiter: ArrayLike<unknown>;

  /** The index of the first whole delimiter from `s.pos` on, or -1. */
  protected abstract find(s: State): number;

  protected abstract value(s: State, start: number): unknown;

  protected scan(s: State): number {
    const index = this.find(s);
    // What may be the front of a delimiter stays unread, to be looked at again with the next chunk.
    s.pos = index >= 0 ? index : Math.max(s.pos, s.end - this.delimiter.length + 1);
    return index >= 0 ? Scan.Complete : 0;
  }

  protected finish(s: State, start: number, cutShort: boolean): unknown {
    return cutShort ? s.missAtEnd(this, start) : this.value(s, start);
  }
}
