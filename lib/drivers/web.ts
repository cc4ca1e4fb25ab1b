import type { Delivered } from "../sessions/delivery.js";
import { PullConsumer } from "../sessions/pull.js";
import type { Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { pushedJob } from "../sessions/job.js";
import { PushReader } from "../sources/push.js";
import type { ChunkFor } from "../sources/source.js";

/**
 * A pair of web streams for `pipeThrough`, which delivers what `parseStream` does. It is no native
 * `TransformStream`, since that drops its queued values on an error.
 *
 * ```ts
 * const rows = response.body!.pipeThrough(parseTransformStream(csv()));
 * ```
 */
export function parseTransformStream<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  options?: Options,
): {
  readonly readable: ReadableStream<Delivered<Value, Emitted>>;
  readonly writable: WritableStream<ChunkFor<Element>>;
} {
  let writing: { resolve(): void; reject(reason: unknown): void } | undefined;
  let input: WritableStreamDefaultController;
  const reader = new PushReader(() => writing?.resolve());
  const job = pushedJob(parser, reader, options, "parseTransformStream");
  const stopWriting = (reason: unknown): void => {
    input.error(reason);
    writing?.reject(reason);
  };
  const writable = new WritableStream<ChunkFor<Element>>({
    start(controller) {
      input = controller;
      // `abort` below is called only after the write under way, which waits for a reader.
      controller.signal?.addEventListener("abort", () => writing?.resolve());
    },
    write: (chunk) =>
      new Promise((resolve, reject) => {
        writing = { resolve, reject };
        reader.write(chunk);
      }),
    close: () => reader.end(),
    abort: (reason) => reader.fail(reason),
  });
  const consumer = new PullConsumer(job, stopWriting);
  const readable = new ReadableStream<Delivered<Value, Emitted>>(
    {
      async pull(controller) {
        const { done, value } = await consumer.next(false);
        if (done) controller.close();
        else controller.enqueue(value as Delivered<Value, Emitted>);
      },
      async cancel(reason) {
        stopWriting(reason);
        await consumer.return();
      },
    },
    { highWaterMark: 0 },
  );
  return { readable, writable };
}
