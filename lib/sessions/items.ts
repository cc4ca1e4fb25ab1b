import type { Host } from "../engine/state.js";
import type { Feed } from "../sources/feed.js";

export const ITEMS_BETWEEN_RELEASES = 64;

// A parse is reading from inside its parser. A chain of pipes must not pile up on the stack so.
let supplying = false;

/** Reads the next item from inside the parser that needs it, which saves unwinding for each. */
export class ItemSupply implements Host {
  constructor(
    private readonly feed: Feed,
    private readonly session: { readonly mayGoOn: boolean },
  ) {}

  supply(): boolean {
    const { feed, session } = this;
    const { state, reader } = feed;
    if (supplying || feed.pending || feed.fault || !session.mayGoOn) return false;
    // Only a parse that has unwound may release, as its parsers then keep what they need of places.
    if (reader.inMemory || ++feed.suppliedSinceRelease >= ITEMS_BETWEEN_RELEASES) return false;
    supplying = true;
    try {
      const item = reader.readAtOnce?.();
      if (item === undefined) feed.read();
      else state.appendItem(item);
    } finally {
      supplying = false;
    }
    state.placeFence();
    return session.mayGoOn && (state.pos < state.end || state.ended);
  }
}
