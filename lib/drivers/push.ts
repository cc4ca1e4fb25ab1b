import type { Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { pushedJob } from "../sessions/job.js";
import { unwrap } from "../sessions/result.js";
import { type Consumer, type Ending, Session } from "../sessions/session.js";
import { ownCopy, PushReader } from "../sources/push.js";
import type { ChunkFor } from "../sources/source.js";

/** A parse that is fed by hand. Once it has failed, both methods throw that error. */
export interface PushParser<Value, Chunk> {
  /** Parses as far as `chunk` allows. The chunk's buffer may be reused when this returns. */
  write(chunk: Chunk): void;
  /** Ends the input and gives the result. */
  end(): Value;
}

/** Keeps the ending for `write` and `end` to report. */
class Keeper implements Consumer {
  ending: Ending | undefined = undefined;

  settle(ending: Ending): void {
    this.ending = ending;
  }
}

class Forwarder extends Keeper {
  constructor(private readonly onEmit: (value: never) => void) {
    super();
  }

  deliver(value: unknown): boolean {
    const { onEmit } = this;
    onEmit(value as never);
    return false;
  }
}

/**
 * Parses chunks as they are written, calling `onEmit` from inside `write`.
 *
 * ```ts
 * const reader = pushParser(each(line), { onEmit: console.log });
 * reader.write("one\ntw");
 * reader.write("o\n");
 * reader.end();
 * ```
 */
export function pushParser<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  options?: Options & { readonly onEmit?: (value: Emitted) => void },
): PushParser<Value, ChunkFor<Element> | (number extends Element ? string : never)> {
  const reader = new PushReader();
  const job = pushedJob(parser, reader, options, "pushParser");
  const consumer = options?.onEmit ? new Forwarder(options.onEmit) : new Keeper();
  const session = new Session(job, consumer);
  let ended = false;
  return {
    write(chunk): void {
      if (ended && !consumer.ending?.failed) throw new Error("write was called after end");
      if (!reader.wanted) session.advance();
      // A write from inside `onEmit` has to wait its turn.
      reader.write(reader.wanted ? chunk : ownCopy(chunk, job.feed.state.kind));
      if (consumer.ending !== undefined) unwrap(consumer.ending);
    },
    end(): Value {
      ended = true;
      reader.end();
      session.advance();
      if (!consumer.ending)
        throw new Error("end was called from inside the parse, which has no result yet");
      return unwrap(consumer.ending) as Value;
    },
  };
}
