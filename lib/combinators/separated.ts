import type * as Contract from "../engine/contract.js";
import { SeparatedStage as Stage } from "../engine/contract.js";
import { child, Composite, type AnyParser, type Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { appended, blameEmptyRound } from "./repetition.js";

/**
 * Operands with separators between them. Each separator and the operand after it are a sequence, so
 * a dangling separator is an error.
 */
export abstract class Separated<Gathered>
  extends Composite
  implements Contract.Combinator<"separated">
{
  constructor(
    operand: AnyParser,
    readonly separator: AnyParser,
    private readonly name: string,
  ) {
    super(operand, separator.height);
  }

  abstract begin(operand: unknown): Gathered;
  abstract add(gathered: Gathered, separator: unknown, operand: unknown): Gathered;
  abstract finish(gathered: Gathered): unknown;

  /** What a miss of the first operand comes to. */
  protected none(s: State, start: number): unknown {
    return s.commit(start, this.first);
  }

  /** What a miss after a separator comes to. */
  protected dangling(s: State, from: number): void {
    s.commit(from, this.first);
  }

  run(s: State): unknown {
    const from = s.base + s.pos;
    return this.resume(s, this.first.run(s), Stage.First, from, undefined as Gathered, undefined);
  }

  resume(
    s: State,
    value: unknown,
    stage: Stage,
    from: number,
    gathered: Gathered,
    between: unknown,
  ): unknown {
    while (s.status === Status.Ok) {
      if (stage === Stage.Separator) {
        between = value;
        stage = Stage.Operand;
        value = this.first.run(s);
        continue;
      }
      if (stage === Stage.First) gathered = this.begin(value);
      else if (s.base + s.pos === from) return blameEmptyRound(s, this.name);
      else gathered = this.add(gathered, between, value);
      from = s.base + s.pos;
      stage = Stage.Separator;
      value = this.separator.run(s);
    }
    if (s.status === Status.Wait) return s.suspend(this, stage, from, gathered, between);
    if (stage === Stage.First) return this.none(s, from);
    if (stage === Stage.Operand) this.dangling(s, from);
    if (s.status !== Status.Miss) return undefined;
    s.status = Status.Ok;
    return this.finish(gathered);
  }
}

class SepBy1 extends Separated<unknown[]> {
  begin(operand: unknown): unknown[] {
    return [operand];
  }

  add(values: unknown[], _: unknown, operand: unknown): unknown[] {
    return appended(values, operand);
  }

  finish(values: unknown[]): unknown[] {
    return values;
  }
}

class SepBy extends SepBy1 {
  protected override none(s: State): unknown[] {
    if (s.status === Status.Miss) s.status = Status.Ok;
    return [];
  }
}

class SepEndBy extends SepBy {
  protected override dangling(): void {}
}

/**
 * Zero or more of `parser`, with `separator` between them. A trailing separator is an error.
 * Example: `sepBy(natural, char(","))`
 */
export function sepBy<Value, E1, E2, M1, M2>(
  parser: Parser<Value, E1, M1>,
  separator: Parser<unknown, E2, M2>,
): Parser<Value[], E1 & E2, M1 | M2> {
  return new SepBy(child(parser, "sepBy"), child(separator, "sepBy"), "sepBy");
}

/** Like `sepBy`, but misses unless `parser` matches at least once. */
export function sepBy1<Value, E1, E2, M1, M2>(
  parser: Parser<Value, E1, M1>,
  separator: Parser<unknown, E2, M2>,
): Parser<Value[], E1 & E2, M1 | M2> {
  return new SepBy1(child(parser, "sepBy1"), child(separator, "sepBy1"), "sepBy1");
}

/** Like `sepBy`, but the list may end in a separator. */
export function sepEndBy<Value, E1, E2, M1, M2>(
  parser: Parser<Value, E1, M1>,
  separator: Parser<unknown, E2, M2>,
): Parser<Value[], E1 & E2, M1 | M2> {
  return new SepEndBy(child(parser, "sepEndBy"), child(separator, "sepEndBy"), "sepEndBy");
}
