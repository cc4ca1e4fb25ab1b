import { type Ending, Session } from "../sessions/session.js";
import type { Feed } from "../sources/feed.js";
import type { Parting, Reader } from "../sources/reader.js";
import { Available } from "./available.js";
import type { Stream } from "./stream.js";

/** Reads from other streams, by one match for each read. */
export abstract class InnerReader implements Reader {
  readonly synchronous: boolean;
  private session: Session | undefined = undefined;

  constructor(protected readonly parts: readonly Stream<unknown>[]) {
    this.synchronous = parts.every(({ feed }) => feed.reader.synchronous);
  }

  abstract read(feed: Feed): void;

  withdraw(): void {
    const { session } = this;
    this.session = undefined;
    session?.cancel();
  }

  release(_parting: Parting): void | Promise<unknown> {}

  /** `take` gets a chunk, or `undefined` at the end. A lasting failure comes again at the next read. */
  protected readFrom(
    part: Stream<unknown>,
    next: Available,
    feed: Feed,
    take: (chunk: unknown) => void,
  ): void {
    const settle = ({ failed, value }: Ending): void => {
      if (!this.session) return;
      this.session = undefined;
      if (failed) feed.failMatch(value);
      else take(value);
    };
    this.session = new Session(part.jobFor(next, undefined, "Stream"), { settle });
    this.session.advance();
  }
}

const all = /* @__PURE__ */ new Available(Infinity);

/** Takes over the chunks of one stream, to read them as text or as bytes. */
export class RestReader extends InnerReader {
  read(feed: Feed): void {
    this.readFrom(this.parts[0], all, feed, (chunk) =>
      chunk === undefined ? feed.end() : feed.chunk(chunk),
    );
  }
}
