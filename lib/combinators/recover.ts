import { openRules } from "../engine/call.js";
import { diagnose } from "../engine/diagnosis.js";
import { type AnyParser, child, Composite, type Parser, requireParser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status, TailCheck, Waiting } from "../engine/status.js";
import { followTails, tailCall } from "../engine/tail-loop.js";
import { requireFunction } from "../errors/arguments.js";
import type { ParseError } from "../errors/errors.js";

// Several recoveries in one place are fine: each missing closer of `(((` makes one.
const MAX_IDLE_RECOVERIES = 1000;

interface LastRecovery {
  readonly offset: number;
  readonly depth: number;
  readonly count: number;
}

function isStuck(s: State): boolean {
  const { offset, depth } = s;
  const last = (s.notes ??= new Map()).get(Recover) as LastRecovery | undefined;
  const idle = last?.offset === offset && depth >= last.depth;
  const count = idle ? last.count + 1 : 0;
  s.notes.set(Recover, { offset, depth: idle ? last.depth : depth, count });
  return count > MAX_IDLE_RECOVERIES;
}

/** Calls the fallback. It runs from an empty stack, where the enclosing rules can be named. */
const fallBack: Resumable = {
  resume(s, _, recovery: Recover, [start, status]: [number, number]) {
    const missed = status === Status.Miss;
    if (missed && s.pos >= s.end && s.mayGrow) {
      return s.wait(Waiting.Input, fallBack, recovery, [start, status]);
    }
    s.status = status;
    if (missed && s.pos >= s.end) return undefined;
    if (isStuck(s)) {
      return s.blameGrammar(
        "recover keeps failing in one place: make its fallback consume the bad input",
      );
    }
    const { fallback } = recovery;
    const error = diagnose(s, openRules(s));
    s.evidence.restore();
    s.status = Status.Ok;
    return tailCall(
      s,
      requireParser(fallback(error), "recover's fallback"),
      TailCheck.Consumed,
      start,
    );
  },
};

class Recover extends Composite implements Resumable {
  constructor(
    first: AnyParser,
    readonly fallback: (error: ParseError) => AnyParser,
  ) {
    super(first);
  }

  run(s: State): unknown {
    return followTails(s, this.enter(s));
  }

  override enter(s: State): unknown {
    const start = s.offset;
    return this.resume(s, this.first.run(s), start);
  }

  resume(s: State, value: unknown, start: number): unknown {
    if (s.status === Status.Wait) return s.suspend(this, start);
    if (s.status !== Status.Miss && s.status !== Status.Error) return value;
    return s.wait(Waiting.Stack, fallBack, this, [start, s.status]);
  }
}

/**
 * Hands an error of `parser`, or a miss before the end of the input, to `fallback`. The parser that
 * this gives goes on from where the error arose.
 *
 * ```ts
 * const record = recover(setting, (error) => line.map(() => error));
 * ```
 */
export function recover<Value, E1, M1, Fallback, E2 = unknown, M2 = never>(
  parser: Parser<Value, E1, M1>,
  fallback: (error: ParseError) => Parser<Fallback, E2, M2>,
): Parser<Value | Fallback, E1 & E2, M1 | M2> {
  return new Recover(child(parser, "recover"), requireFunction(fallback, "recover"));
}
