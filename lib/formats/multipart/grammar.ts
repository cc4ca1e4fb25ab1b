// RFC 2046, section 5.1.1.
import {
  accept,
  emit,
  followedBy,
  limit,
  optional,
  parameterized,
  type Parser,
  peek,
  preceded,
  refuse,
  rule,
  skipMany,
} from "dripfeed";
import { literal, regex, skipWhile, takeSome, takeSomeUntil } from "dripfeed/bytes";
import { fromLatin1, once, tooMany } from "../common.js";
import { BARE_LINE_FEED, type MultipartHead, partHead } from "./head.js";

/** A part is its head, any number of pieces of its body, and an end. */
export type MultipartEvent =
  MultipartHead | { readonly type: "body"; readonly bytes: Uint8Array } | { readonly type: "end" };

export type Events<Value> = Parser<Value, number, MultipartEvent>;

export interface Limits {
  readonly maxHeadSize: number;
  readonly maxParts: number;
}

const DASH = 0x2d;
const STOPPED =
  "unexpected end of input after a boundary that is not the final one; if the sender stops so, as cameras do, set lenient";
const DOUBLED = "this boundary line follows another; to pass over it, set lenient";
const UNDASHED =
  'this line lacks the "--" before the boundary, as with some cameras; to accept it, set lenient';

export const send = emit<MultipartEvent>;
export const shown = (line: string): string => JSON.stringify(line);

/** The head of the part that has `count` others before it. */
export function boundedHead(
  head: Parser<MultipartHead, number>,
  { maxHeadSize, maxParts }: Limits,
): (count: number) => Parser<MultipartHead, number> {
  const bounded = limit(head, maxHeadSize, "raise maxHeadSize");
  const surplus = tooMany(`there are more than ${maxParts} parts; raise maxParts`);
  return (count) => (count < maxParts ? bounded : preceded(surplus, bounded));
}

/**
 * What makes a `dash-boundary` a delimiter line: `transport-padding` and a line break, with "--"
 * before them in the last. Other text after "--" is content, unless nothing more follows that line.
 */
export const restOfDelimiter = /* @__PURE__ */ once(() =>
  regex(/(?:--)?[ \t]*\r?\n|--(?:[ \t]*\r?|[^\r\n]{0,100}[\r\n]{0,4})$/),
);

/** A line that is the boundary with no "--" before it, and has a field below it. */
export const undashedLine = (boundary: string): Parser<unknown, number> =>
  followedBy(preceded(literal(boundary), regex(/[ \t]*\r?\n[\w-]+:/)));

/**
 * Passes over lines up to the first for which `delimiterLine` gives something. A byte-order mark,
 * blanks at the start and any kind of line break are let pass, or the first part would be lost.
 */
export const preamble = /* @__PURE__ */ parameterized("preamble", function* <
  Found,
>(delimiterLine: Parser<Found | undefined, number>, boundary: string) {
  yield* accept(literal("\ufeff"));
  yield* skipWhile(/[ \t\r\n]/);
  for (;;) {
    const found = yield* delimiterLine;
    if (found !== undefined) return found;
    yield* skipWhile(/[^\r\n]/);
    if (!(yield* accept(regex(/[\r\n]/)))) {
      return yield* refuse(`no line is the boundary ${shown(`--${boundary}`)}, with CRLF after it`);
    }
  }
});

export const epilogue = /* @__PURE__ */ once(() => skipMany(takeSome()));

/** `multipart-body`. */
export function multipartBody(boundary: string, limits: Limits): Events<void> {
  const delimiterBytes = fromLatin1(`\r\n--${boundary}`);
  const delimiter = literal(delimiterBytes);
  const dashBoundary = literal(delimiterBytes.subarray(2));
  const piece = optional(takeSomeUntil(delimiterBytes));
  const head = boundedHead(partHead(), limits);
  const delimiterLine = followedBy(preceded(dashBoundary, restOfDelimiter()));

  /** After a `dash-boundary`: whether a part follows, or `undefined` if this is no delimiter. */
  const partFollows = rule(function* () {
    if (yield* accept(regex(/[ \t]*\n/))) yield* refuse(BARE_LINE_FEED);
    const rest = yield* optional(restOfDelimiter());
    return rest === undefined ? undefined : !rest.startsWith("--");
  });

  const firstLine = rule(function* () {
    if (yield* accept(dashBoundary)) return yield* partFollows;
    return (yield* accept(undashedLine(boundary))) ? yield* refuse(UNDASHED) : undefined;
  });

  /** Up to the end of the next delimiter line. It gives whether a part follows. */
  const body = rule("body", function* () {
    // Where a body is empty, the CRLF of the delimiter may be missing.
    let passed: Uint8Array | undefined = yield* optional(dashBoundary);
    do {
      if (passed) {
        const goesOn = (yield* accept(literal("\r\n"))) || (yield* partFollows);
        if (goesOn !== undefined) return goesOn;
        if (yield* accept(regex(/(?:-|[ \t]*\r?)$/))) break;
        // The line only begins like a delimiter.
        yield* send({ type: "body", bytes: passed.slice() });
      }
      for (let bytes = yield* piece; bytes; bytes = yield* piece) {
        yield* send({ type: "body", bytes });
      }
      passed = yield* optional(delimiter);
    } while (passed);
    return yield* refuse(
      `the final boundary is missing: ${shown(`--${boundary}`)} with "--" after it and CRLF before it; if the input is whole, set lenient`,
    );
  });

  return rule("multipart", function* () {
    let goesOn = yield* preamble(firstLine, boundary);
    for (let count = 0; goesOn; count++) {
      const next = yield* peek<number>();
      if (next === undefined) yield* refuse(STOPPED);
      if (next === DASH && (yield* accept(delimiterLine))) yield* refuse(DOUBLED);
      yield* send(yield* head(count));
      goesOn = yield* body;
      yield* send({ type: "end" });
    }
    yield* epilogue();
  });
}
