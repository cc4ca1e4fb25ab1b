import { type AnyParser, child, Leading, type Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { type Patience, Pauses } from "./pauses.js";

class UntilIdle extends Leading implements Resumable {
  constructor(
    first: AnyParser,
    private readonly ms: number,
  ) {
    super(first);
  }

  run(s: State): unknown {
    const patience = Pauses.of(s).enter(s, this.ms);
    return this.resume(s, s.guard(this.first), patience);
  }

  resume(s: State, value: unknown, patience: Patience): unknown {
    if (s.status === Status.Wait) return s.suspend(this, patience);
    Pauses.of(s).leave(patience);
    if (patience.hasEnded && s.status === Status.Ok) s.evidence.unsee(s.arrived);
    return value;
  }

  /** Its wait has to be its own, to be timed. */
  override get needsInput(): boolean {
    return false;
  }

  override get defaults(): Options | undefined {
    return this.first.defaults;
  }
}

/**
 * Runs `parser`. Once it has waited `ms` milliseconds with nothing arriving, it sees the end of the
 * input there. What it leaves, and what comes later, is for the next parser.
 *
 * ```ts
 * const frame = preceded(peek(), untilIdle(rest, 4));
 * ```
 */
export function untilIdle<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  ms: number,
): Parser<Value, Element, Emitted> {
  if (typeof ms === "number" && ms >= 0) return new UntilIdle(child(parser, "untilIdle"), ms);
  throw new GrammarError(
    `untilIdle needs a number of milliseconds from 0 up, not ${describeValue(ms)}`,
  );
}
