import type { Bound } from "../engine/cursor.js";
import type { Failure } from "../engine/failure.js";
import { child, Composite, Leading, type AnyParser, type Parser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { Combined, ValueOf } from "../engine/types.js";
import { type Offset } from "../input/kind.js";
import { choice } from "./choice.js";
import { asAlternative } from "./outcomes.js";

const giveValue: Resumable = { resume: (_s, _, value: unknown) => value };

/** Opens an attempt, and gives how many values were being withheld before it. */
function withhold(s: State): number {
  s.attempts++;
  s.lexing?.openAttempt();
  return s.withheld?.length ?? 0;
}

/** Closes an attempt as if it had never run. An error becomes a miss. */
function undo(s: State, start: number, withheld: number): void {
  if (s.withheld) s.withheld.length = withheld;
  if (s.status === Status.Error) s.status = Status.Miss;
  // A miss that the parse got past must never be reported, since compiled code may not record it.
  if (s.evidence.at < s.offset) s.evidence.restore();
  s.backtrack(start);
}

class Attempt extends Leading implements Resumable {
  run(s: State): unknown {
    const start = s.base + s.pos;
    const outerHold = s.hold();
    const withheld = withhold(s);
    return this.resume(s, s.guard(this.first), start, outerHold, withheld);
  }

  resume(s: State, value: unknown, start: number, outerHold: Offset, withheld: number): unknown {
    if (s.status === Status.Wait) return s.suspend(this, start, outerHold, withheld);
    s.attempts--;
    s.lexing?.closeAttempt(s.status !== Status.Ok);
    s.heldFrom = outerHold;
    if (s.status !== Status.Ok) return undo(s, start, withheld);
    if (s.attempts > 0 || !s.withheld) return value;
    const ready = s.withheld;
    s.withheld = undefined;
    for (const emitted of ready) s.deliver(emitted);
    return (s.status as Status) === Status.Wait ? s.suspend(giveValue, value) : value;
  }
}

/** What a lookahead has to put back when it is over. */
interface Saved {
  readonly start: number;
  readonly outerHold: Offset;
  readonly withheld: number;
  readonly limitAt: Offset;
  readonly bound: Bound | undefined;
  readonly furthest: Failure;
}

class FollowedBy extends Composite implements Resumable {
  constructor(
    first: AnyParser,
    private readonly negated: boolean,
  ) {
    super(first);
  }

  run(s: State): unknown {
    const { offset: start, limitAt, bound } = s;
    const saved = {
      start,
      outerHold: s.hold(),
      withheld: withhold(s),
      limitAt,
      bound,
      furthest: s.evidence.save(start),
    };
    // A `limit` is on what is consumed, and this consumes nothing.
    s.limitAt = undefined;
    return this.resume(s, s.guard(this.first), saved);
  }

  resume(s: State, value: unknown, saved: Saved): unknown {
    if (s.status === Status.Wait) return s.suspend(this, saved);
    s.attempts--;
    s.lexing?.closeAttempt(true);
    s.heldFrom = saved.outerHold;
    s.limitAt = saved.limitAt;
    s.bound = saved.bound;
    undo(s, saved.start, saved.withheld);
    s.placeFence();
    const matched = s.status === Status.Ok;
    if (matched || this.negated) s.evidence.restore(saved.furthest);
    if (!this.negated) return value;
    if (s.status === Status.Miss) s.status = Status.Ok;
    else if (matched) {
      s.evidence.remark(saved.start, this);
      s.status = Status.Miss;
    }
    return undefined;
  }
}

/**
 * Turns an error of `parser` into a miss, and puts the input back after either. Values emitted
 * inside are held until it matches. Example: `optional(attempt(seq(identifier, char(":"))))`
 */
export function attempt<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
): Parser<Value, Element, Emitted> {
  return new Attempt(child(parser, "attempt"));
}

/**
 * The first alternative that matches entirely: a `choice` of `attempt`s.
 * Example: `firstOf(seq(natural, char("%")), natural)`
 */
export function firstOf<const Options extends readonly AnyParser[]>(
  ...options: Options
): Combined<ValueOf<Options[number]>, Options[number]>;
export function firstOf(...options: AnyParser[]): AnyParser {
  return choice(...options.map((option) => new Attempt(asAlternative(child(option, "firstOf")))));
}

/**
 * Gives the value of `parser` but consumes nothing and emits nothing. An error in it is a miss.
 * Example: `seq(identifier, followedBy(char("(")))`
 */
export function followedBy<Value, Element>(
  parser: Parser<Value, Element, unknown>,
): Parser<Value, Element> {
  return new FollowedBy(child(parser, "followedBy"), false);
}

/**
 * Matches, consuming nothing, where `parser` does not.
 * Example: `seq(char("<"), notFollowedBy(char("=")))`
 */
export function notFollowedBy<Element>(
  parser: Parser<unknown, Element, unknown>,
): Parser<undefined, Element> {
  return new FollowedBy(child(parser, "notFollowedBy"), true);
}
