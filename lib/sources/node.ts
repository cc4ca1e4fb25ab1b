import {
  destroy,
  destroysItself,
  hasEnded,
  type Listener,
  type NodeStream,
  readSilently,
} from "./node-stream.js";
import { PushReader } from "./push.js";
import { ignore, type Parting } from "./reader.js";

export const PREMATURE = { code: "ERR_STREAM_PREMATURE_CLOSE" };

/** Lets the stream flow only while a read is waiting. Its async iterator could not be stopped mid-read. */
export class NodeReader extends PushReader {
  /** Whether the unparsed rest is to go back into the stream. */
  readonly takesRestBack: boolean;
  /** A unit of ours lies in the stream. It puts off `end`, after which nothing could go back. */
  private wedged = false;
  /** Another `data` listener saw the last chunk, and must not get its rest a second time. */
  private shared = false;
  /** The last chunk. The rest goes back as the same type. */
  private sample: unknown = undefined;

  private readonly listeners: Record<string, Listener> = {
    data: (chunk) => this.accept(chunk),
    end: () => this.finish(),
    error: (error) => this.breakOff(error),
    close: () => this.closeEarly(),
    // An http2 stream that its peer resets goes on to emit `end`, or else an error.
    aborted: () => {
      if (destroysItself(this.stream)) return;
      this.stream.on("error", ignore);
      this.breakOff(this.stream.errored);
    },
  };

  private readonly onReadable = (): void => {
    this.stream.removeListener("readable", this.onReadable);
    if (this.wanted) this.demand();
  };

  // It listens from the start: an error may come before the first read, and a child process that
  // exits sets its output flowing whether or not anyone has asked for it.
  constructor(
    private readonly stream: NodeStream,
    keepOpen: boolean,
  ) {
    super(() => this.demand());
    this.takesRestBack = keepOpen && stream.unshift !== undefined;
    stream.pause();
    for (const [event, listener] of Object.entries(this.listeners)) {
      // First in line, since another listener may destroy the stream at its proper end.
      if (event === "end" && stream.prependListener) stream.prependListener(event, listener);
      else stream.on(event, listener);
    }
    // minipass tells no listener when it is destroyed.
    if ("emittedEnd" in stream) stream.promise?.().catch(() => this.breakOff(undefined));
    if (hasEnded(stream)) this.end();
    else if (stream.destroyed || stream.errored) this.breakOff(stream.errored);
  }

  override release(parting: Parting): void {
    const { stream } = this;
    const overByItself = this.ending !== undefined;
    for (const [event, listener] of Object.entries(this.listeners)) {
      stream.removeListener(event, listener);
    }
    if (this.count("readable") > 0) stream.removeListener("readable", this.onReadable);
    const queued = this.queue.takeAll();
    super.release(parting);
    if (parting.keepOpen) return this.handBack([...parting.rest(), ...queued]);
    if (overByItself && !parting.aborted && !destroysItself(stream)) return;
    stream.on("error", ignore);
    // A peer that has finished sending still gets the replies that are on their way.
    const replying = stream.readableEnded && stream.writableLength && !parting.aborted;
    if (replying && stream.destroySoon) stream.destroySoon();
    else destroy(stream);
  }

  private count(event: string): number {
    return this.stream.listenerCount?.(event) ?? 0;
  }

  private demand(): void {
    const { stream } = this;
    this.unwedge();
    // A stream that has a `readable` listener does not flow, but `read` still emits `data`.
    if (this.count("readable") === 0) stream.resume();
    else if (stream.read?.() === null) stream.on("readable", this.onReadable);
  }

  private accept(chunk: unknown): void {
    const { stream } = this;
    if (this.wedged) this.wedged = false;
    else {
      this.shared = this.count("data") > 1;
      this.write((this.sample = chunk));
    }
    if (this.wanted || this.ending) return;
    stream.pause();
    if (!this.takesRestBack || this.shared || stream.readableEnded !== false) return;
    this.wedged = true;
    this.unshift(stream.readableObjectMode ? chunk : (chunk as Uint8Array).slice(0, 1));
  }

  private unwedge(): void {
    if (!this.wedged) return;
    this.wedged = false;
    this.stream.pause();
    readSilently(this.stream);
  }

  private unshift(chunk: unknown): void {
    this.stream.unshift!(chunk, this.stream.readableEncoding ?? undefined);
  }

  private handBack(rest: unknown[]): void {
    const { stream } = this;
    this.unwedge();
    stream.pause();
    if (stream.unshift && !this.shared && !hasEnded(stream) && !stream.destroyed) {
      for (const chunk of rest.reverse()) this.unshift(likeSample(chunk, this.sample));
    }
    if (this.count("data") > 0) stream.resume();
    // Neither paused nor flowing, so that the next `data` listener starts it.
    else Reflect.set(stream, "readableFlowing", null);
  }

  private finish(): void {
    const { stream } = this;
    // readable-stream 2 ends a stream that is destroyed.
    if (stream.readableEnded === undefined && stream.destroyed) this.closeEarly();
    else this.end();
  }

  private closeEarly(): void {
    const { stream } = this;
    if (this.ending) return;
    if (stream.readableEnded !== undefined) return this.breakOff(stream.errored);
    // Older streams emit the error some ticks later.
    setTimeout(() => this.breakOff(undefined));
  }

  /** Node drops what a failed stream has buffered, unless it is read out now. */
  private breakOff(error: unknown): void {
    if (this.ending) return;
    const { stream } = this;
    this.unwedge();
    stream.removeListener("data", this.listeners.data);
    for (let chunk; !this.ending && (chunk = stream.read?.() ?? null) !== null;) this.write(chunk);
    this.fail(
      error ?? Object.assign(new Error("the stream was closed before it ended"), PREMATURE),
    );
  }
}

/** Bytes as the string or the `Buffer` that the stream gave them in. */
function likeSample(chunk: unknown, sample: unknown): unknown {
  if (!(chunk instanceof Uint8Array) || chunk.constructor !== Uint8Array) return chunk;
  if (typeof sample === "string")
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(chunk);
  return (
    (sample?.constructor as Partial<Uint8ArrayConstructor> | undefined)?.from?.(chunk) ?? chunk
  );
}
