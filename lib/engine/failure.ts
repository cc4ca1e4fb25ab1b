import type { Location } from "../errors/location.js";

/** Something that was looked for. It is put into words only if an error is reported. */
export interface Expectation {
  expects(): readonly string[];
  /** The one element that it stands for, which the `describe` option may put into words. */
  readonly element?: unknown;
  /** The expectations that it stands for, if there are several. */
  readonly members?: readonly Expectation[];
}

export interface Place {
  readonly start: Location;
  readonly end: Location;
}

/** What `fail`, `must` and `between` have to say about a failure. */
export class Remark implements Expectation {
  constructor(
    readonly reason: string | undefined,
    readonly opened?: Location,
    /** What `fail` was told to point at. */
    readonly place?: Place,
  ) {}

  expects(): readonly string[] {
    return [];
  }
}

/** The words of a `fail` that stands by itself. What was looked at before has no part in them. */
export class Objection extends Remark {}

// Backtracking can miss at one offset without end, so repeats are dropped now and then.
const PRUNING_INTERVAL = 4096;

/**
 * Everything that missed at one offset, latest first. It is immutable, so that `label` and the
 * lookaheads can save and restore the furthest failure by keeping a reference.
 */
export class Failure {
  constructor(
    readonly at: number,
    readonly what: Expectation,
    readonly rest: Failure | undefined,
    private readonly sincePruning: number,
  ) {}

  /** The furthest of this failure and another, merged if they are at one offset. */
  with(at: number, what: Expectation): Failure {
    if (at > this.at) return new Failure(at, what, undefined, 0);
    if (at < this.at) return this;
    const rest = this.sincePruning < PRUNING_INTERVAL ? this : this.pruned();
    return new Failure(at, what, rest, rest.sincePruning + 1);
  }

  /** What was recorded here after `earlier`, oldest first. */
  entries(earlier?: Failure): Expectation[] {
    const all = this === earlier ? [] : [this.what];
    for (let next = this.rest; next && next !== earlier && all.length > 0; next = next.rest) {
      all.push(next.what);
    }
    return all.reverse();
  }

  private pruned(): Failure {
    const seen = new Set<unknown>();
    let kept: Failure | undefined;
    for (const what of this.entries()) {
      const key = what instanceof Remark ? `!${what.reason}` : what.expects().join("\n");
      if (!seen.has(key)) kept = new Failure(this.at, what, kept, 0);
      seen.add(key);
    }
    return kept!;
  }
}

export const NO_FAILURE = new Failure(-1, new Remark(undefined), undefined, 0);
