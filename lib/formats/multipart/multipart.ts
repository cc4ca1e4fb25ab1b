import { type Parser, refuse, withDefaults } from "dripfeed";
import { checked } from "../common.js";
import { type MultipartEvent, multipartBody } from "./grammar.js";
import { lenientBody } from "./lenient.js";
import { parameters } from "./parameters.js";

export type { MultipartEvent };

/** The options of `multipart`. It needs `boundary` or `contentType`. */
export interface MultipartOptions {
  readonly boundary?: string;
  /** The value of the message's Content-Type field, which has the boundary as a parameter. */
  readonly contentType?: string | null;
  /** The most bytes in the head of a part. The default is 16 KiB. */
  readonly maxHeadSize?: number;
  /** The most parts. By default there may be any number. */
  readonly maxParts?: number;
  /**
   * Takes bare line feeds, the boundaries of cameras, and a stream that stops between parts. A part
   * ends at once at its Content-Length or, if it is JSON, at its boundary.
   */
  readonly lenient?: boolean;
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
  const { contentType, lenient, maxHeadSize = 16384, maxParts = Infinity } = options;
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
  const grammar = lenient ? lenientBody : multipartBody;
  return withDefaults(problem ? refuse(problem) : grammar(boundary, { maxHeadSize, maxParts }), {
    input: "bytes",
  });
}
