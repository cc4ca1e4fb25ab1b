import { type AnyParser, child, Composite, Mapped, type Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import type { Parked, Resumable, State } from "../engine/state.js";
import { Status, Waiting } from "../engine/status.js";
import type { OrIndex } from "../errors/arguments.js";
import { type Offset } from "../input/kind.js";
import { end } from "./elements.js";
import { blameEmptyRound } from "./repetition.js";

type Transform = (value: unknown) => unknown;

/** A parser that can go through many rounds by itself: a shortcut. */
export interface Hasty {
  /** Emits the values of the rounds that it can answer without running. */
  emitAhead(s: State, omitted: unknown, transform: Transform | undefined): void;
  /** Runs the round at which that has stopped. */
  runInFull(s: State): unknown;
}

// No parser gives this.
const NOTHING_OMITTED = {};

class Each extends Composite implements Resumable, Parked {
  private readonly hasty: Hasty | undefined;
  /** What a `map` between this and `hasty` does. */
  private readonly transform: Transform | undefined;

  constructor(
    first: AnyParser,
    private readonly omitted: unknown,
  ) {
    super(first);
    const mapped = first instanceof Mapped ? first : undefined;
    const inner = mapped?.first ?? first;
    this.hasty = "emitAhead" in inner ? (inner as AnyParser & Hasty) : undefined;
    this.transform = mapped?.transform;
  }

  run(s: State): undefined {
    if (this.omitted === NOTHING_OMITTED && !s.requireConsumer()) return;
    this.resume(s, undefined, s.offset, undefined);
  }

  /** `from` is where the current round began, or `undefined` between rounds. */
  resume(s: State, value: unknown, start: number, from: Offset): undefined {
    const { first, hasty, omitted, transform } = this;
    while (s.status === Status.Ok) {
      if (from !== undefined) {
        if (s.base + s.pos === from) return blameEmptyRound(s, "each");
        from = undefined;
        if (value !== omitted) s.emit(value);
      } else if (s.pos < s.end) {
        if (hasty) this.goOn(s);
        if (s.pos >= s.end || s.status !== Status.Ok) continue;
        from = s.base + s.pos;
        value = hasty && !transform ? hasty.runInFull(s) : first.run(s);
      } else if (!s.refill()) {
        if (!s.mayGrow) return;
        s.status = Status.Wait;
        s.waiting = Waiting.Input;
      }
    }
    if (s.status === Status.Wait) {
      if (hasty && from === undefined) s.parked = this;
      return s.suspend(this, start, from);
    }
    if (s.status === Status.Miss && s.offset === from) s.expect(end);
    s.commit(start, first);
  }

  goOn(s: State): void {
    this.hasty!.emitAhead(s, this.omitted, this.transform);
  }

  override get defaults(): Options | undefined {
    return this.first.defaults;
  }
}

/**
 * Repeats `parser` to the end of the input and emits each value. A value that is `omit` is left out:
 * one for comments and blank lines, say.
 *
 * ```ts
 * for await (const text of parseStream(each(line, { omit: "" }), process.stdin)) console.log(text);
 * ```
 */
export function each<Value, Element, Emitted, const Omitted = never>(
  parser: Parser<Value, Element, Emitted>,
  options?: OrIndex<{ readonly omit: Omitted }>,
): Parser<
  undefined,
  Element,
  ([Omitted] extends [never] ? Value : Exclude<Value, Omitted>) | Emitted
> {
  const omits = typeof options === "object" && options !== null && "omit" in options;
  return new Each(child(parser, "each"), omits ? options.omit : NOTHING_OMITTED);
}
