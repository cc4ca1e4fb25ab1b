import { type AnyParser, child, Primitive, tallest } from "../engine/parser.js";
import { type Result, Tail, type TailCalled } from "../engine/rule.js";
import type { Resumable, State } from "../engine/state.js";
import { Status, TailCheck } from "../engine/status.js";
import { followTails, tailCall } from "../engine/tail-loop.js";
import type { Combined, ValuesOf } from "../engine/types.js";
import { requireFunction } from "../errors/arguments.js";
import { GrammarError } from "../errors/errors.js";
import { choice } from "./choice.js";
import { type Case, factor, type Span, type Step } from "./factoring.js";

declare const types: unique symbol;

/** One case of `cases`: components that run the parsers `P`, and an action that gives `Value`. */
export class Pattern<out Value, out P> {
  /** Exists in the types only. */
  declare readonly [types]: [Value, P];

  /** @internal */
  readonly definition: Case;

  /** @internal */
  constructor(definition: Case) {
    this.definition = definition;
  }
}

class Cases extends Primitive implements Resumable {
  private root: Step | Case | undefined = undefined;
  private readonly levels: number;

  constructor(private readonly cases: readonly Case[]) {
    super();
    this.levels =
      cases.reduce((most, { components }) => Math.max(most, tallest(components)), 0) + 1;
  }

  run(s: State): unknown {
    return followTails(s, this.enter(s));
  }

  override enter(s: State): unknown {
    // Not before the first run, since factoring looks through `lazy` for `unchecked`.
    const root = (this.root ??= factor(this.cases));
    const start = s.offset;
    if ("action" in root) return act(s, root, [], start);
    return this.resume(s, root.parser.run(s), root, [], start);
  }

  resume(s: State, value: unknown, step: Step, values: unknown[], start: number): unknown {
    for (;;) {
      let next: Step | Case | undefined;
      if (s.status === Status.Ok) {
        values.push(value);
        next = step.matched;
      } else if (s.status !== Status.Miss) {
        return s.status === Status.Wait ? s.suspend(this, step, values, start) : undefined;
      } else if ((next = step.otherwise)) {
        s.status = Status.Ok;
      } else {
        if (!step.committed) return undefined;
        return step.complaint ? step.complaint.insist(s) : s.raise();
      }
      if ("action" in next) return act(s, next, values, start);
      step = next;
      value = step.parser.run(s);
    }
  }

  override get height(): number {
    return this.levels;
  }
}

function act(s: State, { action }: Case, values: unknown[], start: number): unknown {
  const check = values.length > 0 ? TailCheck.Committed : TailCheck.Consumed;
  const result = action(values, { start, end: s.offset });
  return result instanceof Tail ? tailCall(s, result.parser as AnyParser, check, start) : result;
}

/**
 * A case for `cases`. `action` gets a value for every component, and may return `tail(p)`.
 * Example: `pattern([char("-"), natural], ([, n]) => -n)`
 */
export function pattern<const Components extends readonly AnyParser[], Returned>(
  components: Components,
  action: (values: ValuesOf<Components>, span: Span) => Returned,
): Pattern<Result<Returned>, Components[number] | TailCalled<Returned>> {
  if (!Array.isArray(components)) {
    throw new GrammarError(
      "pattern takes an array of parsers and an action: pattern([p, q], action)",
    );
  }
  return new Pattern({
    components: components.map((component) => child(component, "pattern")),
    action: requireFunction(action, "pattern") as Case["action"],
  });
}

type ValueOfPattern<T> = T extends Pattern<infer Value, unknown> ? Value : never;
type ParsersOfPattern<T> = T extends Pattern<unknown, infer P> ? P : never;

/**
 * Chooses as Camlp5's `parser [ … | … ]` does. A case commits once its first component matches,
 * consecutive cases are left-factored, and an empty case goes last.
 *
 * ```ts
 * const statement = cases(
 *   pattern([keyword("if"), name, keyword("then"), name], ([, test, , yes]) => [test, yes]),
 *   pattern([keyword("if"), name, keyword("do"), name], ([, test, , body]) => [test, body]),
 * );
 * ```
 */
export function cases<const Patterns extends readonly Pattern<unknown, AnyParser>[]>(
  ...patterns: Patterns
): Combined<ValueOfPattern<Patterns[number]>, ParsersOfPattern<Patterns[number]>>;
export function cases(...patterns: Pattern<unknown, AnyParser>[]): AnyParser {
  if (!patterns.every((candidate) => candidate instanceof Pattern)) {
    throw new GrammarError("cases takes patterns: cases(pattern([p, q], action), …)");
  }
  return patterns.length > 0 ? new Cases(patterns.map(({ definition }) => definition)) : choice();
}
