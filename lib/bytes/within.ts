import { child, Composite, type AnyParser, type Parser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status, Waiting } from "../engine/status.js";
import type { EmittedOf, ValueOf } from "../engine/types.js";
import { requireCount } from "../errors/arguments.js";
import { Kind, type Offset } from "../input/kind.js";

class Within extends Composite implements Resumable {
  constructor(
    first: AnyParser,
    private readonly size: number,
  ) {
    super(first);
  }

  run(s: State): unknown {
    if (!s.requireKind(Kind.Bytes)) return undefined;
    const { offset: start, regionEnd: outerEnd } = s;
    const end = start + this.size;
    s.endRegionAt(outerEnd === undefined ? end : Math.min(end, outerEnd));
    const { examined } = s.evidence;
    return this.resume(s, s.guard(this.first), start, outerEnd, examined);
  }

  resume(s: State, value: unknown, start: number, outerEnd: Offset, examined: number): unknown {
    if (s.status === Status.Wait) return s.suspend(this, start, outerEnd, examined);
    const unread = start + this.size - s.offset;
    const failed = s.status !== Status.Ok || unread > 0;
    if (failed) s.evidence.hide(s.regionEnd!);
    else s.evidence.unsee(Math.max(examined, s.regionEnd!));
    s.endRegionAt(outerEnd);
    s.placeFence();
    if (s.status !== Status.Ok) return s.commit(start, this.first);
    return unread === 0 ? value : leftOver.resume(s, undefined, unread);
  }
}

/** Fails a region that was not used up. Whether it was cut short shows only with the next byte. */
const leftOver = {
  resume(s: State, _: unknown, unread: number): undefined {
    if (s.pos >= s.end && s.mayGrow) return s.wait(Waiting.Input, leftOver, unread);
    const bytes = unread === 1 ? "1 more byte" : `${unread} more bytes`;
    // Where the input has run out, the size says more than what the parser could have gone on with.
    if (s.pos >= s.end) s.evidence.restore();
    const wanted = s.pos < s.end ? `the end of the region, which has ${bytes}` : bytes;
    s.expect({ expects: () => [wanted] });
    s.raise();
  },
};

/**
 * Runs `parser` on the next `size` bytes as if the input ended after them. It must use them all.
 *
 * ```ts
 * const message = u32be.chain((size) => within(size, decoded(json())));
 * ```
 */
export function within<Value, Emitted>(
  size: number,
  parser: Parser<Value, number, Emitted>,
): Parser<Value, number, Emitted>;
/** For a parser that is picked from several of different types, as by a type byte. */
export function within<Picked extends Parser<unknown, number, unknown>>(
  size: number,
  parser: Picked,
): Parser<ValueOf<Picked>, number, EmittedOf<Picked>>;
export function within(size: number, parser: AnyParser): Parser<unknown, number, unknown> {
  return new Within(child(parser, "within"), requireCount(size, "within"));
}
