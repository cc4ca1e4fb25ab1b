import { EveryParse } from "../combinators/ambiguous.js";
import { deliver, type Delivery } from "../sessions/delivery.js";
import type { Parser } from "../engine/parser.js";
import { prefixJob } from "../sessions/job.js";
import type { SourceAndOptions } from "../sources/source.js";

/**
 * Every parse of a prefix of `source`, depth first and on demand, with how much it consumed. Each
 * replays the input from the start, so that is kept, and actions must be pure.
 *
 * ```ts
 * const prefixes = [...allParses(ambiguous(string("a"), string("ab")), "abc")];
 * ```
 */
export function allParses<Value, Element>(
  parser: Parser<Value, Element>,
  ...[source, options]: SourceAndOptions<NoInfer<Element>>
): Delivery<{ value: Value; count: number }> {
  const job = prefixJob(parser, source, options, "allParses");
  return deliver({ ...job, parser: new EveryParse(parser) });
}
