import { type AnyParser, child, Composite, tallest } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { Combined, ValueOf } from "../engine/types.js";
import { choice } from "./choice.js";

interface Decision {
  readonly count: number;
  /** The alternative being tried. `count` itself stands for missing, once all have failed. */
  index: number;
  matched: boolean;
}

function isExhausted({ count, index, matched }: Decision): boolean {
  return index >= (matched ? count - 1 : count);
}

/** The path to the branch being explored. Generators cannot be cloned, so each branch replays it. */
class Decisions {
  private readonly path: Decision[] = [];
  /** How many decisions the current run has met. */
  met = 0;

  meet(count: number): Decision {
    return (this.path[this.met++] ??= { count, index: 0, matched: false });
  }

  /** Drops the decisions after the first `kept` that have nothing left; says whether that was all. */
  trimTo(kept: number): boolean {
    while (this.path.length > kept && isExhausted(this.path.at(-1)!)) this.path.pop();
    return this.path.length === kept;
  }

  /** Moves to the next branch, depth first, if there is one. */
  advance(): boolean {
    this.met = 0;
    if (this.trimTo(0)) return false;
    this.path.at(-1)!.index++;
    return true;
  }
}

/** The fault of a run that was given up because another branch takes its place. */
const PRUNED = (): undefined => undefined;

class Ambiguous extends Composite implements Resumable {
  constructor(private readonly options: readonly AnyParser[]) {
    super(options[0], tallest(options));
  }

  run(s: State): unknown {
    const decisions = s.notes?.get(Decisions) as Decisions | undefined;
    if (!decisions)
      return s.blameGrammar("ambiguous works under allParses only: elsewhere, use firstOf");
    const decision = decisions.meet(this.options.length);
    const { met } = decisions;
    const start = s.offset;
    return this.resume(s, this.try(s, decision), decisions, decision, met, start);
  }

  resume(
    s: State,
    value: unknown,
    decisions: Decisions,
    decision: Decision,
    met: number,
    start: number,
  ): unknown {
    while (s.status === Status.Miss || s.status === Status.Error) {
      if (decision.index === decision.count) return undefined;
      // The next alternative can be tried in place only if this one has no branches left.
      if (!decisions.trimTo(met) || isExhausted(decision)) return s.halt(PRUNED);
      decisions.met = met;
      decision.index++;
      s.backtrack(start);
      value = this.try(s, decision);
    }
    if (s.status === Status.Wait) return s.suspend(this, decisions, decision, met, start);
    if (s.status === Status.Ok) decision.matched = true;
    return value;
  }

  private try(s: State, { index, count }: Decision): unknown {
    s.status = index < count ? Status.Ok : Status.Miss;
    return index < count ? this.options[index].run(s) : undefined;
  }
}

interface Search {
  readonly start: number;
  readonly consumer: State["consumer"];
  readonly decisions: Decisions;
  /** The branch has run, and its parse is being delivered. */
  delivering: boolean;
}

/** Runs a parser once for every branch, and emits each parse. */
export class EveryParse extends Composite implements Resumable {
  run(s: State): unknown {
    s.hold();
    const search = {
      start: s.offset,
      consumer: s.consumer,
      decisions: new Decisions(),
      delivering: false,
    };
    return this.resume(s, this.explore(s, search), search);
  }

  resume(s: State, value: unknown, search: Search): undefined {
    while (s.status !== Status.Wait) {
      if (s.status === Status.Ok && !search.delivering) {
        search.delivering = true;
        s.consumer = search.consumer;
        s.emit({ value, count: s.offset });
        continue;
      }
      const pruned = s.status <= Status.Error || (s.status === Status.Halt && s.fault === PRUNED);
      if (pruned) {
        s.status = Status.Ok;
        s.backtrack(search.start);
      }
      if (!pruned || !search.decisions.advance()) {
        s.heldFrom = undefined;
        return;
      }
      value = this.explore(s, search);
    }
    return s.suspend(this, search);
  }

  private explore(s: State, search: Search): unknown {
    search.delivering = false;
    // What a branch emitted could not be taken back when it is pruned.
    s.consumer = undefined;
    s.evidence.restore();
    s.notes = new Map([[Decisions, search.decisions]]);
    return s.guard(this.first);
  }
}

/**
 * Under `allParses`, gives every alternative that matches. Each parse replays the input from the
 * start, so actions must be pure. See there for an example.
 */
export function ambiguous<const Options extends readonly AnyParser[]>(
  ...options: Options
): Combined<ValueOf<Options[number]>, Options[number]>;
export function ambiguous(...options: AnyParser[]): AnyParser {
  if (options.length === 0) return choice();
  return new Ambiguous(options.map((option) => child(option, "ambiguous")));
}
