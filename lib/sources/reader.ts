import type { Feed } from "./feed.js";

/** How a source is let go. */
export interface Parting {
  readonly keepOpen: boolean;
  /** An abort or a timeout ended the parse, so nothing is to be waited for. */
  readonly aborted: boolean;
  /** The error that ended the parse, if one did. */
  readonly reason: unknown;
  /** What the source gave and no parser consumed, as chunks. */
  rest(): unknown[];
}

/** The adapter for one kind of source. It uses callbacks, so that a synchronous one stays so. */
export interface Reader {
  /** Whether `read` always answers before it returns. */
  readonly synchronous: boolean;
  /** The input is in memory, so reading ahead has no effect that anyone could see. */
  readonly inMemory?: boolean;
  /** It will ask for `Parting.rest`, so the bytes behind decoded text have to be kept. */
  readonly takesRestBack?: boolean;
  /** Calls `chunk`, `chunks`, `end` or `fail` of `feed`, now or later. One read runs at a time. */
  read(feed: Feed): void;
  /** The next item, if it can be had without reading or waiting. */
  readAtOnce?(): unknown;
  /** Called when a parse has come to rest on a read, and could take input straight away. */
  open?(): void;
  /** Gives up the read under way, whose match is over. Without this, the read goes on. */
  withdraw?(): void;
  /** Takes back up to `count` unread elements when a match is over, and says how many. */
  takeBack?(count: number): number;
  /** Called once. A promise is waited for. */
  release(parting: Parting): void | Promise<unknown>;
}

export function ignore(): void {}

/** A source that is iterable in both ways says under this key whether the plain one works. */
export const SYNCHRONOUS = Symbol("synchronous");
