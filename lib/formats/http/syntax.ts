// The lines of an HTTP/1.1 message: RFC 9112, sections 2 to 5 and 7.1.
/* eslint-disable no-control-regex */
import {
  choice,
  expected,
  followedBy,
  must,
  type Parser,
  peek,
  refuse,
  repeat,
  rule,
  when,
} from "dripfeed";
import { literal, takeLatin1 } from "dripfeed/bytes";
import { advise, once } from "../common.js";

/** Names and values as they were sent, in order, with one character for each byte. */
export type HttpFields = [name: string, value: string][];

/** A request line and its fields. */
export interface HttpRequestHead {
  readonly type: "head";
  readonly method: string;
  readonly target: string;
  /** `"1.1"` or `"1.0"`. */
  readonly version: string;
  readonly headers: HttpFields;
}

/** A status line and its fields. */
export interface HttpResponseHead {
  readonly type: "head";
  readonly status: number;
  readonly reason: string;
  /** `"1.1"` or `"1.0"`. */
  readonly version: string;
  readonly headers: HttpFields;
}

const TOKEN = "[!#$%&'*+.^_`|~0-9A-Za-z-]+";
const chunkExtensions = (quoted = String.raw`"(?:[^"\\]|\\.)*"`): string =>
  String.raw`^(?:[ \t]*;[ \t]*${TOKEN}(?:[ \t]*=[ \t]*(?:${TOKEN}|${quoted}))?)*$`;
const CR = 0x0d;
const LF = 0x0a;
const UPPER_I = 0x49;

export const isBlank = (code: number | undefined): boolean => code === 0x20 || code === 0x09;

/** `trim` would also take off U+00A0, which here is a byte of the value. */
export function trimBlanks(text: string): string {
  let from = 0;
  let to = text.length;
  while (from < to && isBlank(text.charCodeAt(from))) from++;
  while (to > from && isBlank(text.charCodeAt(to - 1))) to--;
  return text.slice(from, to);
}

export interface HttpSyntax {
  readonly crlf: Parser<unknown, number>;
  readonly requestHead: Parser<HttpRequestHead, number>;
  readonly responseHead: Parser<HttpResponseHead, number>;
  readonly trailers: Parser<HttpFields, number>;
  readonly chunkSize: Parser<number, number>;
}

export const endsLine = (byte: number | undefined): boolean => byte === CR || byte === LF;

/** Requests are always strict: two programs that disagree on where a line ends can be played off. */
function httpSyntax(reading: "requests" | "responses" | "lenient responses"): HttpSyntax {
  const lenient = reading === "lenient responses";
  /** What an untidy server sends: taken, or refused with the option that takes it. */
  const liberty = <Value>(what: string, parser: Parser<Value, number>): Parser<Value, number> =>
    lenient
      ? parser
      : followedBy(parser).chain(() => advise(`this is ${what}; to accept it, set lenient`));
  const bareLineFeed = liberty(
    "a bare LF",
    when((byte: number) => byte === LF),
  );
  const crlf = reading === "requests" ? literal("\r\n") : choice(literal("\r\n"), bareLineFeed);
  const space = literal(" ");
  const colon = literal(":");
  const nextByte = peek<number>();
  const digit = when((byte: number) => byte >= 0x30 && byte <= 0x39, "a digit");
  const token = takeLatin1(/[!#$%&'*+.^_`|~0-9A-Za-z-]/);
  const visible = takeLatin1(/[^\x00-\x20\x7f]/);
  const text = takeLatin1(/[^\x00-\x08\x0a-\x1f\x7f]/);
  const hexDigits = takeLatin1(/[0-9a-f]/i);
  const extensions = new RegExp(chunkExtensions(), "s");
  const protocol = literal("HTTP/1.");

  const version = rule(function* () {
    yield* protocol;
    const minor = (yield* digit) - 0x30;
    return minor === 1 ? "1.1" : `1.${minor}`;
  });

  // A folded line must be refused in a request, and joined to the one above in a response.
  const fromServer = reading !== "requests";
  const fieldLines = rule("fields", function* () {
    const fields: HttpFields = [];
    for (let next = yield* nextByte; !endsLine(next); next = yield* nextByte) {
      if (isBlank(next)) {
        const above = fields.at(-1);
        if (!fromServer || !above) return yield* refuse("a field line must not begin with a blank");
        const more = trimBlanks(yield* text);
        above[1] += above[1] && more ? ` ${more}` : more;
      } else {
        const name = yield* token;
        if (name === "") yield* expected("a field name or an empty line");
        yield* colon;
        fields.push([name, trimBlanks(yield* text)]);
      }
      yield* crlf;
    }
    yield* crlf;
    return fields;
  });

  const requestHead = rule("request", function* () {
    const method = yield* token;
    if (method === "") yield* must(expected("a method"));
    yield* space;
    const target = yield* visible;
    if (target === "") yield* expected("a target");
    yield* space;
    const minor = yield* version;
    yield* crlf;
    return { type: "head", method, target, version: minor, headers: yield* fieldLines } as const;
  });

  const icy = choice(
    version,
    liberty(
      "SHOUTcast's status line",
      literal("ICY").map(() => "1.0"),
    ),
  );

  const responseHead = rule("response", function* () {
    const minor = yield* must((yield* nextByte) === UPPER_I ? icy : version);
    yield* space;
    const status = Number(String.fromCharCode(...(yield* repeat(digit, 3))));
    // The space is required even before an empty reason, but servers do leave it out.
    if (!endsLine(yield* nextByte)) yield* space;
    const reason = yield* text;
    yield* crlf;
    return { type: "head", status, reason, version: minor, headers: yield* fieldLines } as const;
  });

  const padding = liberty("a padded chunk size", takeLatin1(/[ \t]/));

  const chunkSize = rule("chunk size", function* () {
    if (fromServer && isBlank(yield* nextByte)) yield* padding;
    const digits = yield* hexDigits;
    if (digits === "") yield* expected("a chunk size in hex");
    const size = parseInt(digits, 16);
    if (!Number.isSafeInteger(size)) yield* refuse("this chunk size is too large");
    const rest = yield* text;
    const whole = (yield* nextByte) !== undefined;
    if (rest !== "" && whole && !extensions.test(rest)) {
      const padded = fromServer && extensions.test(trimBlanks(rest));
      if (!padded) yield* refuse("this is no chunk extension");
      if (!lenient) yield* refuse("this is a padded chunk size; to accept it, set lenient");
    }
    yield* crlf;
    return size;
  });

  return { crlf, requestHead, responseHead, trailers: fieldLines, chunkSize };
}

export const requestSyntax = /* @__PURE__ */ once(() => httpSyntax("requests"));
export const responseSyntax = /* @__PURE__ */ once(() => httpSyntax("responses"));
export const lenientSyntax = /* @__PURE__ */ once(() => httpSyntax("lenient responses"));
