import { deliverPreview } from "../engine/frames.js";
import { child, Leading, type AnyParser, type Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import type { Preview, Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { requireFunction } from "../errors/arguments.js";

/** It only leaves word in the state, since a wait does not pass up through the open parsers again. */
class Previewed extends Leading implements Resumable {
  constructor(
    first: AnyParser,
    private readonly snapshot: () => unknown,
    private readonly beforeError: boolean,
  ) {
    super(first);
  }

  run(s: State): unknown {
    const outer = s.preview;
    s.preview = { snapshot: this.snapshot, outer };
    return this.resume(s, s.guard(this.first), outer);
  }

  resume(s: State, value: unknown, outer: Preview | undefined): unknown {
    if (s.status === Status.Wait) return s.suspend(this, outer);
    const own = s.preview!;
    s.preview = outer;
    if (s.status === Status.Error && this.beforeError) deliverPreview(s, own);
    return value;
  }

  override get needsInput(): boolean {
    return false;
  }

  override get defaults(): Options | undefined {
    return this.first.defaults;
  }
}

/**
 * Runs `parser`, and emits `snapshot()` whenever it is about to wait for input, unless that is
 * `undefined`. Nothing is previewed inside an `attempt`. With `beforeError`, an error of `parser`
 * gets a last preview too.
 *
 * ```ts
 * const seen: number[] = [];
 * yield* preview(skipMany(token(natural).map((n) => seen.push(n))), () => [...seen]);
 * ```
 */
export function preview<Value, Element, Emitted, Snapshot>(
  parser: Parser<Value, Element, Emitted>,
  snapshot: () => Snapshot | undefined,
  options?: { readonly beforeError?: boolean },
): Parser<Value, Element, Emitted | Snapshot> {
  return new Previewed(
    child(parser, "preview"),
    requireFunction(snapshot, "preview"),
    Boolean(options?.beforeError),
  );
}
