import { Transform, type TransformCallback } from "node:stream";
import type { AnyParser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { unwatchAbort, watchAbort } from "../sessions/aborts.js";
import { pushedJob } from "../sessions/job.js";
import { type Ending, Session } from "../sessions/session.js";
import { PREMATURE } from "../sources/node.js";
import { PushReader } from "../sources/push.js";
import { Destinations } from "./node-destinations.js";

interface TransformOptions extends Options {
  /** Delivers each value as `{ value }`, since `null` would end a Node stream. */
  readonly wrap?: boolean;
}

const NO_NULL =
  "the parser delivered null, which would end a Node stream: pass { wrap: true } to get { value }";

class ParserTransform extends Transform {
  readonly #reader: PushReader;
  readonly #session: Session;
  readonly #wrap: boolean;
  /** The callback of the write or flush under way. */
  #done: TransformCallback | undefined;
  #full = false;
  #timedOut = false;
  /** The last `read` found nothing, so its caller is waiting. */
  #starved = true;
  /** `destroy` drops what is buffered, so an error waits here until that has been read. */
  #failure: Ending | undefined;
  /** `pipeline` destroys these on an error, so it also waits for what they have buffered. */
  readonly #destinations = new Destinations(() => this.#failIfDrained());
  readonly #signal: AbortSignal | undefined;
  /** An abort waits for nothing, not even behind an error that does. */
  readonly #abort = (): void => void this.destroy(this.#signal!.reason as Error);

  constructor(parser: AnyParser, options: TransformOptions | undefined) {
    const reader = new PushReader(() => this.#finishWrite());
    const job = pushedJob(parser, reader, options, "parseTransform");
    const writableObjectMode = job.options.input === "items";
    super({ readableObjectMode: true, writableObjectMode, decodeStrings: false });
    this.#reader = reader;
    this.#wrap = options?.wrap ?? false;
    this.#signal = job.options.signal;
    if (this.#signal) watchAbort(this.#signal, this.#abort);
    this.#session = new Session(job, {
      deliver: (value) => (this.#full = !this.#deliver(value)),
      takesResult: true,
      wantsMore: () => !this.#full,
      isBehind: () => this.readableLength > 0 || !(this.#starved || this.readableFlowing),
      timedOut: (error) => ((this.#timedOut = true), this.#session.stop(() => error, true)),
      settle: (ending) => this.#settle(ending),
    });
    if (this.#signal?.aborted) this.#abort();
  }

  override _transform(chunk: unknown, encoding: BufferEncoding, done: TransformCallback): void {
    const encoded =
      typeof chunk === "string" && !this.writableObjectMode && !/^utf-?8$/i.test(encoding);
    this.#session.advance();
    this.#done = done;
    this.#reader.write(encoded ? Buffer.from(chunk, encoding) : chunk);
  }

  override _flush(done: TransformCallback): void {
    this.#done = done;
    this.#reader.end();
    this.#session.advance();
  }

  override _read(size: number): void {
    this.#full = false;
    this.#session.advance();
    super._read(size);
  }

  override read(size?: number): unknown {
    const value: unknown = super.read(size);
    if (size !== 0) this.#starved = value === null;
    // The idle timer runs only while the reader waits.
    if (size !== 0 && this.readableLength === 0) this.#session.advance();
    this.#failIfDrained();
    return value;
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    this.#destinations.add(destination);
    return super.pipe(destination, options);
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    super.unpipe(destination);
    this.#destinations.remove(destination);
    this.#failIfDrained();
    return this;
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (this.#signal) unwatchAbort(this.#signal, this.#abort);
    this.#destinations.remove();
    this.#session.cancel();
    const writing = this.#done;
    this.#done = undefined;
    if (error) writing?.(error);
    // Any sooner, the write's error would become that of the stream.
    else if (writing)
      this.once("close", () =>
        writing(Object.assign(new Error("the stream was destroyed"), PREMATURE)),
      );
    done(error);
  }

  #deliver(value: unknown): boolean {
    if (this.#wrap || value !== null) return this.push(this.#wrap ? { value } : value);
    const error = new TypeError(NO_NULL);
    this.#failure = { failed: true, value: error };
    this.#session.stop(() => error);
    return false;
  }

  #finishWrite(): void {
    const done = this.#done;
    this.#done = undefined;
    done?.();
  }

  #settle(ending: Ending): void {
    if (this.destroyed) return;
    if (ending.failed) this.#failure = ending;
    if (this.#failure) this.#failIfDrained();
    else this.#finishWrite();
  }

  #failIfDrained(): void {
    if (!this.#failure || this.readableLength > 0 || this.destroyed) return;
    if (this.#timedOut || !this.#destinations.areWriting()) {
      this.destroy(this.#failure.value as Error);
    }
  }
}

/**
 * A Node `Transform` whose readable side, in object mode, delivers what `parseStream` does. An error
 * comes where the end would have, after the values before it. An abort destroys it at once.
 *
 * ```ts
 * process.stdin.pipe(parseTransform(ndjson(), { wrap: true })).on("data", console.log);
 * ```
 */
export function parseTransform(parser: AnyParser, options?: TransformOptions): Transform {
  return new ParserTransform(parser, options);
}
