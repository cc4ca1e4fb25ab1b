import { type Offset } from "../input/kind.js";
import type { AnyParser } from "./parser.js";
import type { Resumable, State } from "./state.js";
import { Status, TailCheck, Waiting } from "./status.js";

/** A `must` that was tail-called. */
export interface Insistence {
  insist(s: State): void;
}

/** Ends the running parser with `next` in its place. */
export function tailCall(
  s: State,
  next: AnyParser,
  check: TailCheck,
  from: number,
  caller?: string,
): unknown {
  s.status = Status.Tail;
  s.tailCheck = check;
  s.tailFrom = from;
  s.tailCaller = caller;
  return next;
}

/**
 * Runs tail calls one after another. All the checks that their callers would have made on a miss
 * fold into two: the innermost `must`, and the earliest start of a checked call inside it.
 */
export class TailLoop implements Resumable {
  private insistence: Insistence | undefined = undefined;
  private checkedFrom: Offset = undefined;
  private committed = false;
  /** The rule that made the last call, and the one whose check would fail. */
  private caller: string | undefined = undefined;
  private checker: string | undefined = undefined;
  private progress = -1;
  private idleSteps = 0;

  requireMatch(insistence: Insistence): void {
    this.insistence = insistence;
    this.checkedFrom = undefined;
    this.committed = false;
    this.checker = this.caller;
  }

  resume(s: State, value: unknown): unknown {
    // The calls below nest on the JavaScript stack even where they are no rules.
    s.ceiling--;
    while (s.status === Status.Tail) value = this.call(s, value as AnyParser);
    s.ceiling++;
    if (s.status === Status.Wait) return s.suspend(this);
    if (s.status === Status.Miss) this.check(s);
    return value;
  }

  private call(s: State, next: AnyParser): unknown {
    s.status = Status.Ok;
    const check = s.tailCheck;
    if (check !== TailCheck.None) {
      this.caller = s.tailCaller;
      if (check === TailCheck.Always || (check !== TailCheck.Unchecked && !next.isUnchecked())) {
        if (check === TailCheck.Consumed) this.checkedFrom ??= s.tailFrom;
        else this.committed = true;
        this.checker = this.caller;
      }
    }
    const progress = s.base + s.pos + s.emitCount;
    if (progress !== this.progress) {
      this.progress = progress;
      this.idleSteps = 0;
    } else if (++this.idleSteps > s.maxDepth) {
      s.blameGrammar(
        `a tail loop made ${s.maxDepth} calls without consuming or emitting anything: ` +
          "make each round consume input, or end the loop",
      );
      return s.blame(this.caller);
    }
    if (s.depth > s.ceiling) return s.wait(Waiting.Stack, enterLater, next, this);
    return next.enter(s, this);
  }

  private check(s: State): void {
    if (this.committed || (this.checkedFrom ?? s.offset) !== s.offset) s.raise();
    else this.insistence?.insist(s);
    s.blame(this.checker);
  }
}

const enterLater: Resumable = {
  resume: (s, _, next: AnyParser, loop: TailLoop) => next.enter(s, loop),
};

/** Takes the outcome of a parser that may end in a tail call, and starts the loop if it has. */
export function followTails(s: State, value: unknown): unknown {
  if (s.status === Status.Tail) return new TailLoop().resume(s, value);
  if (s.status === Status.Wait) s.unwound!.followsTails = true;
  return value;
}
