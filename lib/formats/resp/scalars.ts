// The parts of RESP that do not nest. Each rule begins after the byte that gives its type.
import { expected, type Parser, peek, refuse, rule, settings, when } from "dripfeed";
import { literal, take, takeLatin1, takeWhile, u8, utf8 } from "dripfeed/bytes";
import { notEndless } from "../common.js";
import { appended, AS_BYTES, asText, NO_BYTES } from "./strings.js";

export const MINUS = 0x2d;
export const QUESTION_MARK = 0x3f;
export const PLUS = 0x2b;
// Before version 7.2, Redis printed a NaN as its C library did.
export const DOUBLE = /^[-+]?(?:\d+(?:\.\d+)?(?:e[-+]?\d+)?|inf|nan(?:\(\w*\))?)$/i;

export const toDouble = (text: string): number => Number(text.replace(/inf/i, "Infinity"));

type Scalar<Value> = Parser<Value, number>;

interface Scalars {
  readonly crlf: Scalar<unknown>;
  readonly nullLength: Scalar<null>;
  readonly line: Scalar<string>;
  readonly size: Scalar<number>;
  readonly integer: Scalar<number | bigint>;
  readonly double: Scalar<number>;
  readonly boolean: Scalar<boolean>;
  readonly bulkString: Scalar<string | Uint8Array | null>;
  readonly verbatimString: Scalar<string | Uint8Array>;
  readonly bulkError: Scalar<string>;
}

export function respScalars(bytes: boolean): Scalars {
  const crlf = literal("\r\n");
  const nullLength = literal("-1\r\n").map(() => null);
  const nextByte = peek<number>();
  const ascii = takeLatin1(/[^\r\n\x80-\xff]/);
  const restOfText = takeWhile(/[^\r\n]/).chain((rest) => asText(rest, ""));
  const numeral = notEndless(takeLatin1(/[0-9]/));
  const content = (count: number): Scalar<string | Uint8Array> =>
    bytes ? take(count) : utf8(count);

  const line = rule(function* () {
    let text = yield* ascii;
    if (((yield* nextByte) ?? 0) >= 0x80) text += yield* restOfText;
    yield* crlf;
    return text;
  });

  const size = rule("length", function* () {
    const digits = yield* numeral;
    if (digits === "") yield* expected("a digit");
    const count = Number(digits);
    if (count > Number.MAX_SAFE_INTEGER) yield* refuse("this length is too large");
    yield* crlf;
    return count;
  });

  const integer = rule("integer", function* () {
    const sign = yield* nextByte;
    if (sign === MINUS || sign === PLUS) yield* u8;
    const digits = yield* numeral;
    if (digits === "") yield* expected("a digit");
    yield* crlf;
    const number = Number(digits);
    if (number <= Number.MAX_SAFE_INTEGER) return sign === MINUS ? 0 - number : number;
    return sign === MINUS ? -BigInt(digits) : BigInt(digits);
  });

  const double = rule("double", function* () {
    const text = yield* ascii;
    const whole = (yield* nextByte) !== undefined;
    if (whole && !DOUBLE.test(text)) yield* refuse("this is no double");
    yield* crlf;
    return toDouble(text);
  });

  const boolean = rule("boolean", function* () {
    const letter = yield* when((byte: number) => byte === 0x74 || byte === 0x66, '"t" or "f"');
    yield* crlf;
    return letter === 0x74;
  });

  const streamedString = rule("streamed string", function* () {
    const { maxBuffered } = yield* settings;
    let whole: Uint8Array = NO_BYTES;
    let filled = 0;
    yield* literal("?\r\n;");
    for (let count = yield* size; count > 0; count = yield* size) {
      // The engine refuses a token of this length at once, and in its usual words.
      if (filled + count > maxBuffered) yield* take(filled + count);
      whole = appended(whole, filled, yield* take(count));
      filled += count;
      yield* literal("\r\n;");
    }
    return bytes ? whole.slice(0, filled) : yield* asText(whole.subarray(0, filled), AS_BYTES);
  });

  const bulkString = rule("bulk string", function* () {
    const first = yield* nextByte;
    if (first === MINUS) return yield* nullLength;
    if (first === QUESTION_MARK) return yield* streamedString;
    const value = yield* content(yield* size);
    yield* crlf;
    return value;
  });

  const verbatimString = rule("verbatim string", function* () {
    const count = yield* size;
    if (count < 4) yield* refuse("a verbatim string begins with its format, such as txt:");
    yield* take(3);
    yield* literal(":");
    const value = yield* content(count - 4);
    yield* crlf;
    return value;
  });

  const bulkError = rule("bulk error", function* () {
    const message = yield* asText(yield* take(yield* size), "");
    yield* crlf;
    return message;
  });

  return {
    crlf,
    nullLength,
    line,
    size,
    integer,
    double,
    boolean,
    bulkString,
    verbatimString,
    bulkError,
  };
}
