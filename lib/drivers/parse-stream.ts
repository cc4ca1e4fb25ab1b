import { deliver, type Delivered, type Delivery } from "../sessions/delivery.js";
import type { Parser } from "../engine/parser.js";
import { wholeJob } from "../sessions/job.js";
import type { SourceAndOptions } from "../sources/source.js";

/**
 * Parses all of `source`, delivering what `parser` emits and then its result, unless that is
 * `undefined`. It reads only when the next value is asked for and needs more input.
 *
 * ```ts
 * for await (const text of parseStream(each(line), process.stdin)) console.log(text);
 * ```
 */
export function parseStream<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  ...[source, options]: SourceAndOptions<NoInfer<Element>>
): Delivery<Delivered<Value, Emitted>> {
  return deliver(wholeJob(parser, source, options, "parseStream"));
}
