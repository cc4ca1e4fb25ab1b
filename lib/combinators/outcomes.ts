import type * as Contract from "../engine/contract.js";
import { Objection, Remark, type Place } from "../engine/failure.js";
import { child, Composite, Primitive, type AnyParser, type Parser } from "../engine/parser.js";
import type { State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { Insistence, TailLoop } from "../engine/tail-loop.js";
import type { OrIndex } from "../errors/arguments.js";
import { requireWords } from "../errors/arguments.js";
import { GrammarError } from "../errors/errors.js";
import type { Location } from "../errors/location.js";
import { describeValue } from "../errors/quoting.js";

class Succeed extends Primitive {
  constructor(private readonly value: unknown) {
    super();
  }

  run(): unknown {
    return this.value;
  }
}

class Fail extends Primitive {
  constructor(readonly remark: Remark) {
    super();
  }

  run(s: State): undefined {
    const { evidence, offset } = s;
    // Neither a further failure nor, unless this is one of their choice, those here may hide it.
    if (evidence.at > offset || this.remark instanceof Objection) evidence.restore();
    evidence.remark(offset, this.remark);
    s.status = Status.Miss;
  }
}

class Refuse extends Primitive {
  constructor(private readonly objection: Objection) {
    super();
  }

  run(s: State): undefined {
    s.evidence.restore();
    s.raise();
    s.evidence.explain(s.offset, this.objection);
  }
}

/** A `fail` among alternatives is reported together with what the others expected. */
export function asAlternative(parser: AnyParser): AnyParser {
  if (!(parser instanceof Fail) || parser.remark.place) return parser;
  return new Fail(new Remark(parser.remark.reason));
}

/** The options of what can point at an earlier place in the input. */
type Pointing = OrIndex<{
  readonly at?: Location | { readonly start: Location; readonly end: Location };
}>;

function placeOf(options: Pointing | undefined, user: string): Place | undefined {
  const at = typeof options === "object" ? options?.at : undefined;
  if (at === undefined) return undefined;
  const { start = at, end = start } = Object(at) as Partial<Place>;
  if ([start, end].every((place) => Number.isInteger((place as Location | null)?.offset))) {
    return { start, end } as Place;
  }
  throw new GrammarError(
    `${user}'s at needs a location or what spanned gives, not ${describeValue(at)}`,
  );
}

class Emit extends Primitive {
  constructor(
    private readonly value: unknown,
    private readonly at: Place | undefined,
  ) {
    super();
  }

  run(s: State): undefined {
    s.emit(this.value, this.at);
  }
}

type Message = string | (() => string);

export class Must extends Composite implements Contract.Combinator<"must">, Insistence {
  constructor(
    first: AnyParser,
    readonly message: Message | undefined,
    private readonly opened: Location | undefined,
  ) {
    super(first);
  }

  run(s: State): unknown {
    return this.resume(s, this.first.run(s));
  }

  resume(s: State, value: unknown): unknown {
    if (s.status === Status.Wait) return s.suspend(this);
    return s.status === Status.Miss ? this.insist(s) : value;
  }

  override enter(s: State, loop: TailLoop): unknown {
    loop.requireMatch(this);
    return this.first.enter(s, loop);
  }

  /** Turns the miss that `s` stands at into this error. */
  insist(s: State): undefined {
    const { message, opened } = this;
    if (message === undefined && opened === undefined) return s.raise();
    const remark = new Remark(typeof message === "function" ? message() : message, opened);
    const { evidence, offset } = s;
    s.raise();
    evidence.explain(
      message === undefined ? Math.max(evidence.at, offset) : evidence.pastBlanks(offset),
      remark,
    );
  }

  override equals(other: AnyParser): boolean {
    if (!(other instanceof Must)) return false;
    const sameWords = other.message === this.message && other.opened === this.opened;
    return sameWords && other.first.equals(this.first);
  }
}

// A `!` chain makes one of these for every element, and `Leading`'s constructor would show in it.
class Unchecked extends Primitive implements Contract.Wrapper {
  constructor(readonly first: AnyParser) {
    super();
  }

  run(s: State): unknown {
    return this.first.run(s);
  }

  override enter(s: State, loop: TailLoop): unknown {
    return this.first.enter(s, loop);
  }

  override get height(): number {
    return this.first.height + 1;
  }

  override seeThrough(): boolean {
    return true;
  }

  override isUnchecked(): boolean {
    return true;
  }

  override equals(other: AnyParser): boolean {
    return other instanceof Unchecked && other.first.equals(this.first);
  }
}

/** Matches without consuming, and gives `value`. */
export function succeed<Value>(value: Value): Parser<Value, unknown> {
  return new Succeed(value);
}

/**
 * Misses, with `message` as the error's reason unless the parse goes on and gets further.
 *
 * ```ts
 * const port = yield* spanned(natural);
 * if (port.value > 65535) yield* fail("no such port", { at: port });
 * ```
 */
export function fail(message: string, options?: Pointing): Parser<never, unknown> {
  return new Fail(
    new Objection(requireWords(message, "fail"), undefined, placeOf(options, "fail")),
  );
}

/**
 * An error, also where nothing has been consumed: for input that is well formed but wrong.
 *
 * ```ts
 * const length = yield* spanned(natural);
 * if (length.value < 7) yield* refuse("a frame has at least 7 bytes", { at: length });
 * ```
 */
export function refuse(reason: string, options?: Pointing): Parser<never, unknown> {
  return new Refuse(
    new Objection(requireWords(reason, "refuse"), undefined, placeOf(options, "refuse")),
  );
}

/**
 * Delivers `value` to the consumer now, or when the enclosing `attempt` has matched. In the lexer
 * of a pipe, `at` says where the token stands.
 *
 * ```ts
 * const at = yield* location;
 * yield* emit(yield* identifier, { at });
 * ```
 */
export function emit<Emitted>(
  value: Emitted,
  options?: Pointing,
): Parser<undefined, unknown, Emitted> {
  return new Emit(value, placeOf(options, "emit"));
}

/**
 * Makes a miss of `parser` an error: Camlp5's `?`. A function `message` runs only then. `opened`
 * is the `location` of a bracket that `parser` should have closed.
 *
 * ```ts
 * yield* must(natural, () => `a number for ${name}`);
 * ```
 */
export function must<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  message?: string | (() => string),
  options?: { readonly opened?: Location },
): Parser<Value, Element, Emitted> {
  return new Must(child(parser, "must"), requireWords(message, "must"), options?.opened);
}

/**
 * Makes a miss of `parser` a miss of its sequence, whatever was consumed: Camlp5's `!`.
 * Example: `return tail(unchecked(moreItems))`
 */
export function unchecked<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
): Parser<Value, Element, Emitted> {
  return new Unchecked(child(parser, "unchecked"));
}
