import { type Cursor, type SpanWatcher, type Spot, spotAt } from "../engine/cursor.js";
import { child, Leading, type Parser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { Location } from "../errors/location.js";

interface OpenSpan {
  readonly from: number;
  /** `from`, or the end of the blanks that tokens have skipped from there. */
  start: Spot;
  readonly outer: OpenSpan | undefined;
}

/** A run of blanks that tokens have skipped. */
interface Padding {
  readonly from: Spot;
  readonly to: number;
}

/** Keeps the open spans of one parse clear of the blanks around tokens. */
class Spans implements SpanWatcher {
  open: OpenSpan | undefined = undefined;
  /** The last run, after the earlier ones that the parse may still go back to. */
  private readonly paddings: Padding[] = [];

  skipped(s: Cursor, from: Spot): void {
    const { offset: to } = s;
    if (from.offset === to) return;
    // The blanks may have had tokens of their own inside them.
    this.dropPaddingAfter(from.offset);
    const { paddings } = this;
    const last = paddings.at(-1);
    paddings.push({ from: last?.to === from.offset ? last.from : from, to });
    // A token that misses gives its blanks back, and so does one around it.
    const held = s.heldFrom ?? from.offset;
    const floor = held === s.lead?.to ? s.lead.from : held;
    paddings.splice(
      0,
      paddings.findIndex((padding) => padding.to >= floor),
    );
    for (let span = this.open; span && span.start.offset >= from.offset; span = span.outer) {
      span.start = spotAt(s, to);
    }
  }

  rewound(s: Cursor, offset: number): void {
    this.dropPaddingAfter(offset);
    for (let span = this.open; span && span.start.offset > offset; span = span.outer) {
      span.start = spotAt(s, Math.max(offset, span.from));
    }
  }

  private dropPaddingAfter(offset: number): void {
    while ((this.paddings.at(-1)?.to ?? offset) > offset) this.paddings.pop();
  }

  endOf(s: State, { start }: OpenSpan): Location {
    const padding = this.paddings.at(-1);
    const blanks = padding?.to === s.offset ? padding.from : undefined;
    const end = blanks?.offset ?? s.offset;
    if (end <= start.offset) return start.location;
    if (s.origin && end > s.kept) return s.origin.locateEnd(end - 1);
    return blanks?.location ?? s.locate(end);
  }
}

class Spanned extends Leading implements Resumable {
  run(s: State): unknown {
    // Between tokens, the place is that of the next one, which is unknown until it comes.
    if (s.origin && s.pos >= s.end && s.mayGrow) return s.retry(this);
    const spans = (s.spans ??= new Spans()) as Spans;
    spans.open = { from: s.offset, start: spotAt(s, s.offset), outer: spans.open };
    return this.resume(s, s.guard(this.first), spans);
  }

  resume(s: State, value: unknown, spans: Spans): unknown {
    if (s.status === Status.Wait) return s.suspend(this, spans);
    const span = spans.open!;
    if (!(spans.open = span.outer)) s.spans = undefined;
    return s.status === Status.Ok
      ? { value, start: span.start.location, end: spans.endOf(s, span) }
      : undefined;
  }
}

/**
 * The value of `parser` and where it stood, without the blanks that `token` skipped at either end.
 * On piped tokens, `start` and `end` are places in the text.
 *
 * ```ts
 * const name = spanned(token(identifier)).map(({ value, ...span }) => ({ name: value, span }));
 * ```
 */
export function spanned<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
): Parser<{ value: Value; start: Location; end: Location }, Element, Emitted> {
  return new Spanned(child(parser, "spanned"));
}
