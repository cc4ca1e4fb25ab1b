// RFC 2046, section 5.1.1.
import {
  accept,
  emit,
  limit,
  optional,
  parameterized,
  type Parser,
  refuse,
  rule,
  withDefaults,
} from "dripfeed";
import { literal, regex, takeSome, takeSomeUntil } from "dripfeed/bytes";
import { checked, fromLatin1, tooMany } from "../common.js";
import { type MultipartHead, partHead } from "./head.js";
import { parameters } from "./parameters.js";

/** A part is its head, any number of pieces of its body, and an end. */
export type MultipartEvent =
  MultipartHead | { readonly type: "body"; readonly bytes: Uint8Array } | { readonly type: "end" };

/** The options of `multipart`. It needs `boundary` or `contentType`. */
export interface MultipartOptions {
  readonly boundary?: string;
  /** The value of the message's Content-Type field, which has the boundary as a parameter. */
  readonly contentType?: string | null;
  /** The most bytes in the head of a part. The default is 16 KiB. */
  readonly maxHeadSize?: number;
  /** The most parts. By default there may be any number. */
  readonly maxParts?: number;
}

type Events<Value> = Parser<Value, number, MultipartEvent>;

function parts(
  boundary: string,
  { maxHeadSize = 16384, maxParts = Infinity }: MultipartOptions,
): Events<void> {
  const delimiterBytes = fromLatin1(`\r\n--${boundary}`);
  const delimiter = literal(delimiterBytes);
  // Where a body or the preamble is empty, the CRLF of the delimiter may be missing.
  const dashBoundary = literal(delimiterBytes.subarray(2));
  const piece = optional(takeSomeUntil(delimiterBytes));
  // The last alternative is for input that is cut short on this line.
  const restOfDelimiter = optional(regex(/--|[ \t]*\r\n|(?:-|[ \t]*\r?)$/));
  const head = limit(partHead(), maxHeadSize, "raise maxHeadSize");
  const noMoreParts = tooMany(`there are more than ${maxParts} parts; raise maxParts`);
  const shown = JSON.stringify(`--${boundary}`);

  /** Up to the end of the next delimiter line. It gives whether a part follows. */
  const content = parameterized("body", function* (isPart: boolean) {
    let passed: Uint8Array | undefined = yield* optional(dashBoundary);
    for (;;) {
      if (passed) {
        const rest = yield* restOfDelimiter;
        if (rest === "--" || rest?.endsWith("\n")) return rest !== "--";
        if (rest !== undefined) break;
        // The line only begins like a delimiter.
        if (isPart) yield* emit<MultipartEvent>({ type: "body", bytes: passed.slice() });
      }
      for (let bytes = yield* piece; bytes; bytes = yield* piece) {
        if (isPart) yield* emit<MultipartEvent>({ type: "body", bytes });
      }
      passed = yield* optional(delimiter);
      if (!passed) break;
    }
    return yield* refuse(
      isPart
        ? `the final boundary is missing: ${shown} with "--" after it`
        : `no line is the boundary ${shown}, with CRLF after it`,
    );
  });
  const [preamble, body] = [content(false), content(true)];

  return rule("multipart", function* () {
    let goesOn = yield* preamble;
    for (let count = 0; goesOn; count++) {
      if (count === maxParts) yield* noMoreParts;
      yield* emit<MultipartEvent>(yield* head);
      goesOn = yield* body;
      yield* emit<MultipartEvent>({ type: "end" });
    }
    while (yield* accept(takeSome()));
  });
}

/**
 * Emits the parts of a multipart body, such as a form with files. A body's bytes are views of the
 * source's chunks.
 *
 * ```ts
 * const events = parseStream(multipart({ contentType: request.headers["content-type"] }), request);
 * ```
 */
export function multipart(given: MultipartOptions): Parser<void, number, MultipartEvent> {
  const options = checked(given, "multipart");
  const { contentType } = options;
  const isText = (value: unknown): boolean => typeof (value ?? "") === "string";
  if (
    !("contentType" in Object(options) || options.boundary) ||
    !isText(contentType) ||
    !isText(options.boundary)
  ) {
    throw new TypeError("multipart needs the option boundary or contentType, as a string");
  }
  // What is wrong with the field is the sender's fault, and so an error of the parse.
  const boundary = options.boundary ?? parameters(contentType ?? "").get("boundary") ?? "";
  const problem =
    boundary === ""
      ? `the content type has no boundary parameter: ${JSON.stringify((contentType ?? "").slice(0, 60))}`
      : !/^[ -~]{1,200}$/.test(boundary) && "a boundary is at most 200 printable ASCII characters";
  return withDefaults(problem ? refuse(problem) : parts(boundary, options), { input: "bytes" });
}
