import { Kind } from "../input/kind.js";
import { asBytes } from "../input/realms.js";
import type { Feed } from "./feed.js";
import { Queue } from "./queue.js";
import type { Parting, Reader } from "./reader.js";

/** A chunk that is safe from a source that reuses its buffer. */
export function ownCopy(chunk: unknown, kind: Kind): unknown {
  try {
    return (kind === Kind.Items ? undefined : asBytes(chunk)?.slice()) ?? chunk;
  } catch {
    // Its buffer has been transferred. The parse fails on that when it gets there.
    return chunk;
  }
}

/** The reader for a source that pushes. What comes while nobody is reading waits in a queue. */
export class PushReader implements Reader {
  readonly synchronous = false;
  protected readonly queue = new Queue<unknown>();
  protected feed: Feed | undefined = undefined;
  protected ending: ((feed: Feed) => void) | undefined = undefined;

  /** `onDemand` is called when everything written has been used up and more is wanted. */
  constructor(private readonly onDemand?: () => void) {}

  read(feed: Feed): void {
    if (this.queue.length > 0) return feed.chunk(this.dequeue());
    if (this.ending !== undefined) return this.ending(feed);
    this.feed = feed;
    this.onDemand?.();
  }

  /** Whether a chunk written now would go straight to the parse. */
  get wanted(): boolean {
    return this.feed !== undefined;
  }

  write(chunk: unknown): void {
    const { feed } = this;
    this.feed = undefined;
    if (feed !== undefined) feed.chunk(chunk);
    else if (!this.ending) this.queue.push(chunk);
  }

  end(): void {
    this.close((feed) => feed.end());
  }

  fail(error: unknown): void {
    this.close((feed) => feed.fail(error));
  }

  release(_parting: Parting): void {
    this.feed = undefined;
    this.queue.takeAll();
    this.end();
  }

  protected dequeue(): unknown {
    return this.queue.shift();
  }

  protected close(ending: (feed: Feed) => void): void {
    if (this.ending) return;
    const { feed } = this;
    this.ending = ending;
    this.feed = undefined;
    if (feed) ending(feed);
  }
}
