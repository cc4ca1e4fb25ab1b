import type * as Contract from "../engine/contract.js";
import type { Bound } from "../engine/cursor.js";
import { type AnyParser, child, Leading, type Parser, Primitive } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { optionalLabel, requireCount, requireWords } from "../errors/arguments.js";
import { type Offset } from "../input/kind.js";

class Limit extends Leading implements Resumable, Bound, Contract.Limit {
  constructor(
    first: AnyParser,
    readonly size: number,
    readonly advice: string | undefined,
  ) {
    super(first);
  }

  run(s: State): unknown {
    const { limitAt, bound } = s;
    const allowed = s.offset + this.size;
    if (limitAt === undefined || allowed < limitAt) {
      s.limitAt = allowed;
      s.bound = this;
      if (allowed - s.base < s.fence) s.placeFence();
    }
    let value: unknown;
    // Not `s.guard`, whose call of `run` has seen every kind of parser.
    try {
      value = this.first.run(s);
    } catch (error) {
      s.threw(error);
    }
    return this.resume(s, value, limitAt, bound);
  }

  resume(s: State, value: unknown, outerAt: Offset, outer: Bound | undefined): unknown {
    if (s.status === Status.Wait) return s.suspend(this, outerAt, outer);
    s.limitAt = outerAt;
    s.bound = outer;
    return value;
  }

  override get mostConsumed(): number {
    return Math.min(this.size, this.first.mostConsumed);
  }
}

/**
 * A `LimitError` as soon as `parser` would consume more than `size`. It may look further. `advice`
 * ends the error's message, and is all of it where `size` is 0.
 * Example: `limit(line, 1000, "lines are at most 1,000 characters")`
 */
export function limit<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  size: number,
  advice?: string,
): Parser<Value, Element, Emitted> {
  const first = child(parser, "limit");
  const most = Math.min(requireCount(size, "limit"), Number.MAX_SAFE_INTEGER);
  return new Limit(first, most, optionalLabel(advice, "limit"));
}

class OverLimit extends Primitive {
  constructor(private readonly reason: string) {
    super();
  }

  run(s: State): unknown {
    return s.exceed(this.reason);
  }
}

/**
 * A `LimitError` now, for a grammar that counts something other than its input.
 * Example: `if (++count > 100) yield* overLimit("there are more than 100 headers")`
 */
export function overLimit(reason: string): Parser<never, unknown> {
  return new OverLimit(requireWords(reason, "overLimit"));
}
