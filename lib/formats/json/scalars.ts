// RFC 8259, sections 3, 6 and 7: the values that do not nest.
import {
  choice,
  expected,
  label,
  location,
  type Location,
  must,
  type Parser,
  peek,
  position,
  refuse,
  repeat,
  rule,
} from "dripfeed";
import { capture, char, digit, float, peekChar, skipWhile, string, takeWhile } from "dripfeed/text";
import { nothing, notEndless, once } from "../common.js";
import { continued } from "../text-builder.js";
import type { Dialect } from "./dialect.js";

const ESCAPES = /* @__PURE__ */ new Map([
  ["b", "\b"],
  ["f", "\f"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
]);
// eslint-disable-next-line no-control-regex
export const UNESCAPED = /[^"\\\x00-\x1f]/;

export const isDigit = (character: string | undefined): boolean =>
  character !== undefined && character >= "0" && character <= "9";

/** Whether a number in an array or an object is known to be whole, by what comes next. */
export const endsNumber = (next: string | undefined): boolean =>
  next !== undefined && ",]} \n\r\t/".includes(next);

/** What follows a backslash, as the unit that it stands for. Halves of a pair join by themselves. */
export const escaped = /* @__PURE__ */ once((): Parser<string> => {
  const unit = repeat(char(/[0-9a-f]/i, "a hex digit"), 4).map((digits) =>
    String.fromCharCode(parseInt(digits.join(""), 16)),
  );
  return rule(function* () {
    const letter = yield* char(/["\\/bfnrtu]/, 'one of " \\ / b f n r t u');
    return letter === "u" ? yield* unit : (ESCAPES.get(letter) ?? letter);
  });
});

/** A string has no line break in it, so where it began can be worked out when that is needed. */
export const onThisLine = (offset: number): Parser<Location, unknown> =>
  location.map((here) => ({
    offset,
    line: here.line,
    column: here.column! - (here.offset - offset),
  }));

const unclosed = (offset: number): Parser<unknown> =>
  onThisLine(offset).chain((opened) => must(expected("a closing quote"), undefined, { opened }));

export const quotedString = /* @__PURE__ */ once((): Parser<string> => {
  const escape = escaped();
  const escapeAndText = rule(function* () {
    if ((yield* peekChar) !== "\\") return undefined;
    yield* char("\\");
    return (yield* escape) + (yield* takeWhile(UNESCAPED));
  });
  return rule(function* () {
    const start = yield* position;
    yield* char('"');
    let text = yield* takeWhile(UNESCAPED);
    if ((yield* peekChar) === "\\") text = yield* continued(text, escapeAndText);
    if ((yield* peekChar) !== '"') yield* unclosed(start);
    yield* char('"');
    return text;
  });
});

/** Checks a string of any length, and keeps none of it. */
export const skippedString = /* @__PURE__ */ once((): Parser<string> => {
  const escape = escaped();
  return rule(function* () {
    const start = yield* position;
    yield* char('"');
    yield* skipWhile(UNESCAPED);
    while ((yield* peekChar) === "\\") {
      yield* char("\\");
      yield* escape;
      yield* skipWhile(UNESCAPED);
    }
    if ((yield* peekChar) !== '"') yield* unclosed(start);
    yield* char('"');
    return "";
  });
});

function exactly(numeral: string): number | bigint {
  const value = Number(numeral);
  return Number.isSafeInteger(value) || /[.e]/i.test(numeral) ? value : BigInt(numeral);
}

export interface Scalars {
  /** A number that is known to begin with a digit from 1 to 9. */
  readonly positive: Parser<number | bigint>;
  /** A number, after its minus sign if it has one. */
  readonly unsigned: Parser<number | bigint>;
  /** `true` and its like. */
  readonly constant: Parser<unknown>;
}

export function scalars({ bigint, nonFinite, advice }: Dialect): Scalars {
  const positive = bigint ? notEndless(capture(float)).map(exactly) : float;
  const infinity = nonFinite ? string("Infinity").map(Number) : choice(digit.map(Number), advice);
  const constant = label(
    choice(
      string("true").map(() => true),
      string("false").map(() => false),
      string("null").map(() => null),
      nonFinite ? choice(string("NaN").map(Number), infinity) : nothing,
      advice,
    ),
    "a JSON value",
  );

  /** `float` takes what JSON does, once a plus sign and leading zeros are ruled out. */
  const unsigned = rule("number", function* () {
    const first = yield* peekChar;
    if (first === "0" && isDigit((yield* peek(2))[1])) {
      yield* refuse("a JSON number has no leading zeros");
    }
    if (first === "I") return yield* infinity;
    if (!isDigit(first)) yield* digit;
    return yield* positive;
  });

  return { positive, unsigned, constant };
}
