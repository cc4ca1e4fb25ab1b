import type * as Contract from "../engine/contract.js";
import { NO_FAILURE, Remark, type Failure } from "../engine/failure.js";
import { child, Leading, type AnyParser, type Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { requireWords } from "../errors/arguments.js";

class Label extends Leading implements Resumable, Contract.Wrapper {
  constructor(
    first: AnyParser,
    private readonly name: string,
  ) {
    super(first);
  }

  run(s: State): unknown {
    const { offset } = s;
    const furthest = s.evidence.save(offset);
    return this.resume(s, this.first.run(s), offset, furthest);
  }

  resume(s: State, value: unknown, start: number, earlier: Failure): unknown {
    if (s.status === Status.Wait) return s.suspend(this, start, earlier);
    if (s.status <= Status.Miss && s.offset === start) this.rename(s, start, earlier);
    return value;
  }

  /** Only what was expected at the very start is renamed: a failure further in says more. */
  private rename(s: State, start: number, earlier: Failure): void {
    const { evidence } = s;
    if (evidence.at !== evidence.pastBlanks(start)) return;
    const furthest = evidence.furthest();
    if (furthest === earlier) return;
    const remarks = furthest.entries(earlier).filter((entry) => entry instanceof Remark);
    const renamed = [...remarks, this].reduce(
      (failure, what) => failure.with(furthest.at, what),
      // A `recover` inside may have cleared a failure that lay further on.
      earlier.at > furthest.at ? NO_FAILURE : earlier,
    );
    evidence.restore(renamed);
  }

  override expects(): string[] {
    return [this.name];
  }

  override get defaults(): Options | undefined {
    return this.first.defaults;
  }

  override get mostConsumed(): number {
    return this.first.mostConsumed;
  }

  override seeThrough(): AnyParser {
    return this.first;
  }
}

/**
 * Has errors say that `name` was expected, in place of whatever `parser` begins with.
 * Example: `label(choice(natural, identifier), "an operand")`
 */
export function label<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  name: string,
): Parser<Value, Element, Emitted> {
  return new Label(child(parser, "label"), requireWords(name, "label"));
}
