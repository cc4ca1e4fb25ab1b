import type * as Contract from "../engine/contract.js";
import { BetweenStage as Stage } from "../engine/contract.js";
import { Remark } from "../engine/failure.js";
import { child, Leading, tallest, type AnyParser, type Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { Combined, ValuesOf } from "../engine/types.js";
import type { Location } from "../errors/location.js";
import { succeed } from "./outcomes.js";

class Sequence extends Leading implements Contract.Combinator<"sequence"> {
  constructor(readonly parts: readonly AnyParser[]) {
    super(parts[0], tallest(parts));
  }

  run(s: State): unknown {
    const start = s.base + s.pos;
    return this.resume(s, this.first.run(s), start, 0, undefined);
  }

  resume(s: State, value: unknown, start: number, index: number, values?: unknown[]): unknown {
    const { parts } = this;
    while (s.status === Status.Ok) {
      // Made only now, because most sequences that miss do so at their first part.
      (values ??= new Array(parts.length))[index] = value;
      if (++index === parts.length) return values;
      value = parts[index].run(s);
    }
    if (s.status === Status.Wait) return s.suspend(this, start, index, values);
    return s.commit(start, parts[index]);
  }
}

/** A sequence that gives the value of one part. */
class Picking extends Sequence {
  constructor(
    parts: readonly AnyParser[],
    private readonly picked: number,
  ) {
    super(parts);
  }

  override resume(
    s: State,
    value: unknown,
    start: number,
    index: number,
    values?: unknown[],
  ): unknown {
    const all = super.resume(s, value, start, index, values) as unknown[] | undefined;
    return all?.[this.picked];
  }
}

/** An offset until the parse has to wait, and from then on a location, as the text may go. */
type Opener = number | Location;

class Between extends Leading implements Contract.Combinator<"between"> {
  constructor(
    open: AnyParser,
    readonly body: AnyParser,
    readonly close: AnyParser,
  ) {
    super(open, Math.max(body.height, close.height));
  }

  run(s: State): unknown {
    const start = s.base + s.pos;
    return this.resume(s, this.first.run(s), start, Stage.Open, start, undefined);
  }

  resume(
    s: State,
    value: unknown,
    start: number,
    stage: Stage,
    opener: Opener,
    kept: unknown,
  ): unknown {
    if (s.status === Status.Ok && stage === Stage.Open) {
      const word = s.evidence.wordSince(start, s.base + s.pos);
      if (typeof opener === "number" || s.canLocate(word)) opener = word;
      stage = Stage.Body;
      value = this.body.run(s);
    }
    if (s.status === Status.Ok && stage === Stage.Body) {
      kept = value;
      stage = Stage.Close;
      this.close.run(s);
    }
    if (s.status === Status.Ok) return kept;
    if (s.status === Status.Wait) return s.suspend(this, start, stage, locate(s, opener), kept);
    s.commit(
      start,
      stage === Stage.Open ? this.first : stage === Stage.Body ? this.body : this.close,
    );
    const unclosed = stage === Stage.Close || (stage === Stage.Body && ranIntoEnd(s));
    if (unclosed && s.status === Status.Error) blameOpener(s, opener);
    return undefined;
  }
}

function locate(s: State, opener: Opener): Location {
  return typeof opener === "number" ? s.locate(opener) : opener;
}

/** Whether the furthest failure is for want of input. A region inside the brackets does not count. */
function ranIntoEnd({ evidence, regionEnd, arrived }: State): boolean {
  const { at, examined, hiddenAt } = evidence;
  const reached = evidence.reachedTo(at);
  return examined > at && (reached === regionEnd || (reached === arrived && reached !== hiddenAt));
}

function blameOpener(s: State, opener: Opener): void {
  const { cause, at } = s.evidence;
  if (cause instanceof Error || cause?.remark.opened) return;
  const remark = new Remark(cause?.remark.reason, locate(s, opener));
  s.evidence.explain(cause?.at ?? Math.max(at, s.offset), remark);
}

/**
 * Runs the parsers in order and gives their values. A miss after consuming is an error.
 * Example: `seq(identifier, char("="), natural)`
 */
export function seq<const Parts extends readonly AnyParser[]>(
  ...parts: Parts
): Combined<ValuesOf<Parts>, Parts[number]>;
export function seq(...parts: AnyParser[]): AnyParser {
  if (parts.length === 0) return succeed(undefined).map(() => []);
  return new Sequence(parts.map((part) => child(part, "seq")));
}

/** Runs both in turn, and gives the value of `parser`. Example: `preceded(char("#"), natural)` */
export function preceded<Value, E1, E2, M1, M2>(
  before: Parser<unknown, E1, M1>,
  parser: Parser<Value, E2, M2>,
): Parser<Value, E1 & E2, M1 | M2> {
  return new Picking([child(before, "preceded"), child(parser, "preceded")], 1);
}

/** Runs both in turn, and gives the value of `parser`. Example: `terminated(natural, char(";"))` */
export function terminated<Value, E1, E2, M1, M2>(
  parser: Parser<Value, E1, M1>,
  after: Parser<unknown, E2, M2>,
): Parser<Value, E1 & E2, M1 | M2> {
  return new Picking([child(parser, "terminated"), child(after, "terminated")], 0);
}

/**
 * The value of `body` between two brackets. If `close` is missing, the error says where `open` was.
 * Example: `between(char("["), sepBy(natural, char(",")), char("]"))`
 */
export function between<Value, E1, E2, E3, M1, M2, M3>(
  open: Parser<unknown, E1, M1>,
  body: Parser<Value, E2, M2>,
  close: Parser<unknown, E3, M3>,
): Parser<Value, E1 & E2 & E3, M1 | M2 | M3> {
  return new Between(child(open, "between"), child(body, "between"), child(close, "between"));
}
