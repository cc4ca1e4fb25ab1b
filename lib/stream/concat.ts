import { Kind } from "../input/kind.js";
import type { Feed } from "../sources/feed.js";
import type { Parting } from "../sources/reader.js";
import { Available } from "./available.js";
import { InnerReader } from "./inner.js";
import type { Stream } from "./stream.js";

// What is not used goes back after every match, so borrowing a whole chunk would be wasted work.
const BORROWED_AT_ONCE = 4096;

/** Reads streams one after another. Input is only borrowed, so each keeps what was not consumed. */
export class ConcatReader extends InnerReader {
  private index = 0;
  /** The offsets, in the current part, of what was borrowed last. */
  private loan = { from: 0, to: 0 };

  constructor(
    parts: readonly Stream<unknown>[],
    private readonly kind: Kind,
  ) {
    super(parts);
  }

  read(feed: Feed): void {
    const part = this.parts[this.index];
    if (!part) return feed.end();
    const from = part.count;
    this.loan = { from, to: from };
    const next = new Available(this.kind === Kind.Items ? "element" : BORROWED_AT_ONCE);
    this.readFrom(part, next, feed, (chunk) => {
      if (chunk === undefined) this.index++;
      else this.loan = { from, to: part.count };
      feed.chunks(chunk === undefined ? [] : [chunk], false);
    });
  }

  takeBack(count: number): number {
    const { from, to } = this.loan;
    const feed = this.parts[this.index]?.feed;
    if (!feed || feed.session || feed.state.offset !== to || from < feed.state.base) return 0;
    // As items, the characters of a text stream are one element each, whatever their length.
    const whole = this.kind === Kind.Items ? Math.min(1, to - from) : to - from;
    const returned = Math.min(count, whole);
    feed.state.moveTo(returned === whole ? from : to - returned);
    feed.vacate();
    this.loan = { from, to: from };
    return returned;
  }

  override release({ keepOpen }: Parting): void | Promise<unknown> {
    if (!keepOpen) return Promise.all(this.parts.map((part) => part.close()));
  }
}
