import { Decoder } from "../decoding/decoder.js";
import { OriginalBytes } from "../decoding/original-bytes.js";
import type { Fault } from "../engine/cursor.js";
import type { State } from "../engine/state.js";
import type { Reader } from "./reader.js";

const closed: Fault = () => new Error("this Stream has been closed");

/** Fills a state from a reader. It outlives a parse, so a read under way is never lost with one. */
export class Feed {
  /** The parse that has this feed to itself. */
  session: { advance(): void; stop(fault: Fault): void } | undefined = undefined;
  /** The source has yet to answer a read. */
  pending = false;
  /** The source has answered since the parser last waited for it. */
  hasNews = false;
  /** How often an item has been asked for from inside the parser. */
  suppliedSinceRelease = 0;
  private closed = false;
  private readonly decoder: Decoder;

  constructor(
    readonly state: State,
    readonly reader: Reader,
  ) {
    this.decoder = new Decoder(state, reader.takesRestBack ? new OriginalBytes() : undefined);
  }

  /** What stops the parse once it has used up the elements before it. */
  get fault(): Fault | undefined {
    return this.decoder.fault;
  }

  /** Lets go of what has been consumed, and asks the source for more. */
  pull(): void {
    this.state.release();
    this.suppliedSinceRelease = 0;
    this.read();
  }

  read(): void {
    this.pending = true;
    try {
      this.reader.read(this);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Takes in input that is in memory anyway, which saves a parse its first wait. */
  prime(): void {
    const { state } = this;
    if (this.reader.inMemory && state.arrived === 0 && !state.ended && !this.fault) this.read();
  }

  chunk(value: unknown): void {
    if (this.state.clock !== undefined) return this.chunks([value], false);
    this.decoder.add(value);
    this.answered();
  }

  /** Any number of chunks at once, and whether they are the last. */
  chunks(values: readonly unknown[], last: boolean): void {
    if (this.state.clock?.putsOff(values, (kept) => this.chunks(kept, last))) return;
    for (const value of values) this.decoder.add(value);
    if (last) this.decoder.finish();
    this.answered();
  }

  end(): void {
    this.chunks([], true);
  }

  fail(error: unknown): void {
    if (this.state.clock?.putsOff([], () => this.fail(error))) return;
    this.decoder.fault ??= () => error;
    this.answered();
  }

  /** Fails the match that is waiting, and leaves the next one free to read again. */
  failMatch(error: unknown): void {
    this.session?.stop(() => error);
  }

  /** Ends a session. Input that was only borrowed goes back to where it came from. */
  vacate(): void {
    const { state, reader } = this;
    this.session = undefined;
    state.clock?.close();
    if (this.pending && reader.withdraw) {
      this.pending = false;
      reader.withdraw();
    }
    const returned = this.pending ? 0 : reader.takeBack?.(state.arrived - state.offset);
    if (returned) state.truncate(returned);
  }

  close(keepOpen: boolean, reason?: unknown, aborted = false): void | Promise<unknown> {
    if (this.closed) return;
    this.closed = true;
    this.decoder.fault ??= closed;
    this.session?.stop(closed);
    return this.reader.release({ keepOpen, aborted, reason, rest: () => this.decoder.rest() });
  }

  private answered(): void {
    this.pending = false;
    this.hasNews = true;
    this.session?.advance();
  }
}
