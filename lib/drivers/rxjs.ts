import { Observable, type OperatorFunction } from "rxjs";
import type { Delivered } from "../sessions/delivery.js";
import { optionsFor } from "../engine/options.js";
import type { AnyParser, Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { wholeJob } from "../sessions/job.js";
import { Session } from "../sessions/session.js";
import type { ChunkFor, SourceAndOptions } from "../sources/source.js";

function observeAs<T>(
  user: string,
  parser: AnyParser,
  source: unknown,
  options?: Options,
): Observable<T> {
  return new Observable<T>((subscriber) => {
    let unsubscribing = false;
    const session = new Session(wholeJob(parser, source, options, user), {
      deliver: (value) => (subscriber.next(value as T), false),
      takesResult: true,
      settle({ failed, value }) {
        // As with any operator, `unsubscribe` throws what a teardown has thrown.
        if (failed && unsubscribing) throw value;
        if (failed) return subscriber.error(value);
        subscriber.complete();
      },
    });
    // Before the parse starts, so that a `take` downstream can stop a synchronous source.
    subscriber.add(() => {
      unsubscribing = true;
      session.cancel();
      unsubscribing = false;
    });
    session.advance();
  });
}

/**
 * An operator that parses its source's chunks, inside their `next`, and delivers what `parseStream`
 * does. Each subscription has a parse of its own.
 *
 * ```ts
 * of("one\ntw", "o\n").pipe(parseWith(each(line))).subscribe(console.log);
 * ```
 */
export function parseWith<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  options?: Options,
): OperatorFunction<ChunkFor<Element>, Delivered<Value, Emitted>> {
  optionsFor(parser, options, "parseWith");
  return (source) => observeAs("parseWith", parser, source, options);
}

/**
 * A cold Observable of what `parseStream` delivers. Unsubscribing releases the source.
 * Example: `observe(each(line), process.stdin).subscribe(console.log)`
 */
export function observe<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
  ...[source, options]: SourceAndOptions<NoInfer<Element>>
): Observable<Delivered<Value, Emitted>> {
  optionsFor(parser, options, "observe");
  return observeAs("observe", parser, source, options);
}
