// Keeps what is needed of the places where a token may begin or end, after their text has gone.
import type { Frame, State } from "../engine/state.js";
import type { Location } from "../errors/location.js";
import { Kind } from "../input/kind.js";

export class Mark {
  readonly location: Location;
  readonly afterWhiteSpace: boolean;
  /** The first of each from here on, among the text up to `scannedTo`. */
  private visible: Location | undefined = undefined;
  private lineBreak: Location | undefined = undefined;
  private scannedTo: number;

  constructor(s: State, offset: number) {
    this.location = s.locate(offset);
    this.scannedTo = offset;
    this.afterWhiteSpace =
      s.kind === Kind.Text && offset > s.kept && /\s/.test(s.textBetween(offset - 1, offset));
  }

  /** Where a token from here to `end` begins: past its white space, or else at its line break. */
  startBefore(s: State, end: number): Location {
    this.scan(s, end);
    const { visible, lineBreak } = this;
    if (visible && visible.offset < end) return visible;
    return lineBreak && lineBreak.offset < end ? lineBreak : this.location;
  }

  scan(s: State, to: number): void {
    const from = this.scannedTo;
    if (this.visible || s.kind !== Kind.Text || to <= from) return;
    const text = s.textBetween(from, to);
    const visible = text.search(/\S/);
    const lineBreak = visible === 0 || this.lineBreak ? -1 : text.search(/[\r\n]/);
    if (lineBreak >= 0) this.lineBreak = s.locate(from + lineBreak);
    if (visible >= 0) this.visible = s.locate(from + visible);
    this.scannedTo = to;
  }

  get hasVisible(): boolean {
    return this.visible !== undefined;
  }
}

const SPARE_MARKS = 32;

export class Marks {
  private readonly kept = new Map<number, Mark>();
  /** Those after which there has been nothing but white space. */
  private blank: Mark[] = [];
  private seen = new WeakSet<Frame>();
  private pruneAt = SPARE_MARKS;

  constructor(private readonly s: State) {}

  at(offset: number): Mark {
    return this.kept.get(offset) ?? new Mark(this.s, Math.max(offset, this.s.kept));
  }

  /** Before a release: keeps `offsets`, and those from `floor` on that the open parsers hold. */
  keep(offsets: readonly number[], floor: number): void {
    const { s, kept } = this;
    // Going through all the frames at each release would be quadratic in the nesting.
    const prunes = kept.size > this.pruneAt;
    if (prunes) this.seen = new WeakSet();
    const wanted = new Set([...offsets, ...this.offsetsInNewFrames()]);
    if (prunes) {
      for (const offset of kept.keys()) if (!wanted.has(offset)) kept.delete(offset);
      this.pruneAt = kept.size + s.frameCount + SPARE_MARKS;
    }
    for (const offset of wanted) {
      if (offset < Math.max(floor, s.kept) || offset > s.offset || kept.has(offset)) continue;
      const mark = new Mark(s, offset);
      kept.set(offset, mark);
      if (s.kind === Kind.Text) this.blank.push(mark);
    }
    this.blank = this.blank.filter((mark) => {
      mark.scan(s, s.offset);
      return !mark.hasVisible && kept.has(mark.location.offset);
    });
  }

  /** A number in a frame may be no offset, and then it gets a mark that nobody asks for. */
  private *offsetsInNewFrames(): Generator<number> {
    for (let frame = this.s.top; frame && !this.seen.has(frame); frame = frame.below) {
      this.seen.add(frame);
      for (const slot of [frame.a, frame.b, frame.c])
        if (Number.isInteger(slot)) yield slot as number;
    }
  }
}
