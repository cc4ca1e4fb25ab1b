import {
  emit,
  limit,
  must,
  parameterized,
  type Parser,
  peek,
  refuse,
  rule,
  withDefaults,
} from "dripfeed";
import { takeSome } from "dripfeed/bytes";
import { checked } from "../common.js";
import { frameRequest, frameResponse, type Framing } from "./framing.js";
import {
  endsLine,
  type HttpFields,
  type HttpRequestHead,
  type HttpResponseHead,
  type HttpSyntax,
  lenientSyntax,
  requestSyntax,
  responseSyntax,
} from "./syntax.js";

/** A message is its head, any number of pieces of its body, and an end. */
export type HttpEvent<Head> =
  | Head
  | { readonly type: "body"; readonly bytes: Uint8Array }
  | { readonly type: "end"; readonly trailers: HttpFields };

/** The options of `httpRequests`. */
export interface HttpOptions {
  /** The most bytes in a head, in trailers or in a chunk's size line. The default is 16 KiB. */
  readonly maxHeadSize?: number;
}

/** The options of `httpResponses`. */
export interface HttpResponseOptions extends HttpOptions {
  /** The request's method, which matters for HEAD and CONNECT. A function is called for each final response. */
  readonly method?: string | (() => string | undefined);
  /** Takes a bare LF, a padded chunk size and the status line `ICY 200 OK`. */
  readonly lenient?: boolean;
}

function messages<Head>(
  { crlf, ...syntax }: HttpSyntax,
  anyHead: Parser<Head, number>,
  frame: (head: Head) => Framing,
  { maxHeadSize = 16384 }: HttpOptions,
): Parser<void, number, HttpEvent<Head>> {
  const nextByte = peek<number>();
  const bounded = <Value>(parser: Parser<Value, number>): Parser<Value, number> =>
    limit(parser, maxHeadSize, "raise maxHeadSize");
  const boundedHead = bounded(anyHead);
  const chunkSize = bounded(syntax.chunkSize);
  const trailers = bounded(syntax.trailers);
  const emptyLines = bounded(
    rule(function* () {
      while (endsLine(yield* nextByte)) yield* must(crlf);
    }),
  );

  const content = parameterized("body", function* (size: number) {
    while (size > 0 && (size < Infinity || (yield* nextByte) !== undefined)) {
      const bytes = yield* takeSome(size);
      size -= bytes.length;
      yield* emit({ type: "body", bytes } as const);
    }
  });

  const chunks = rule("chunked body", function* () {
    for (let size = yield* chunkSize; size > 0; size = yield* chunkSize) {
      yield* content(size);
      yield* crlf;
    }
    return yield* trailers;
  });

  const all = rule("http", function* () {
    for (;;) {
      // Some clients send an empty line after a body.
      if (endsLine(yield* nextByte)) yield* emptyLines;
      if ((yield* nextByte) === undefined) return;
      const head = yield* boundedHead;
      const { body, upgrades, problem } = frame(head);
      if (problem !== undefined) yield* refuse(problem);
      yield* emit(head);
      if (body !== "chunked" && body !== 0)
        yield* content(body === "until close" ? Infinity : body);
      yield* emit({ type: "end", trailers: body === "chunked" ? yield* chunks : [] } as const);
      if (upgrades) return;
    }
  });
  return withDefaults(all as Parser<void, number, HttpEvent<Head>>, { input: "bytes" });
}

/**
 * Emits the HTTP/1.1 requests on a connection. A body's bytes are views of the source's chunks. It
 * stops after CONNECT or a request to upgrade, and leaves the rest in the `Stream`.
 */
export function httpRequests(
  options: HttpOptions = {},
): Parser<void, number, HttpEvent<HttpRequestHead>> {
  const syntax = requestSyntax();
  return messages(syntax, syntax.requestHead, frameRequest, checked(options, "httpRequests"));
}

/**
 * Emits the HTTP/1.1 responses on a connection. A body's bytes are views of the source's chunks. It
 * stops after a 101 or a successful CONNECT, and leaves the rest in the `Stream`.
 */
export function httpResponses(
  options: HttpResponseOptions = {},
): Parser<void, number, HttpEvent<HttpResponseHead>> {
  const { method, lenient, ...limits } = checked(options, "httpResponses");
  const methodOf = typeof method === "function" ? method : (): string | undefined => method;
  const syntax = lenient ? lenientSyntax() : responseSyntax();
  return messages(syntax, syntax.responseHead, (head) => frameResponse(head, methodOf), limits);
}
