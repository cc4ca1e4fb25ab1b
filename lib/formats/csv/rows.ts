// RFC 4180, section 2, with any delimiter and any quote.
import { accept, between, choice, expected, label, must, type Parser, rule, seq } from "dripfeed";
import { anyChar, char, peekChar, string, takeWhile } from "dripfeed/text";
import { nothing, padding, PADDING, tooMany } from "../common.js";
import { continued } from "../text-builder.js";
import { blanksBeside, noneOf, withEscapes } from "./characters.js";
import type { Dialect } from "./options.js";

type Syntax = Pick<Dialect, "delimiter" | "quote" | "escape" | "trim" | "maxFields">;

const QUOTES_AS_TEXT = "if quotes are text in this file, set quote to false";

/** A field in quotes, in which a quote is doubled. */
export function quotedField(
  quote: string,
  escape: string | undefined,
  special: string,
): Parser<string> {
  const text = escape ? withEscapes(quote, escape, special) : takeWhile(noneOf(quote));
  const doubled = string(quote + quote);
  const more = rule(function* () {
    return (yield* accept(doubled)) ? quote + (yield* text) : undefined;
  });
  const content = rule(function* () {
    const first = yield* text;
    return (yield* accept(doubled)) ? yield* continued(first + quote + (yield* text), more) : first;
  });
  const cures = escape
    ? QUOTES_AS_TEXT
    : `${QUOTES_AS_TEXT}; if a backslash escapes them, set escape`;
  const closer = must(label(char(quote), "a closing quote"), `this field never ends; ${cures}`);
  return rule(function* () {
    return yield* between(char(quote), content, closer);
  });
}

/** Text up to a line break or one of `delimiters`. */
export function bareField(
  delimiters: string,
  escape: string | undefined,
  special: string,
): Parser<string> {
  const stops = `${delimiters}\r\n`;
  return escape ? withEscapes(stops, escape, special) : takeWhile(noneOf(stops));
}

/** What may have gone wrong if `next` follows the closing quote of `field`. */
function cureFor(field: string, next: string, { escape, trim }: Syntax): string {
  if (!escape && field.endsWith("\\")) return "if a backslash escapes a quote, set escape";
  if ("\t;,|".includes(next)) return `if ${JSON.stringify(next)} parts the fields, set delimiter`;
  if (next === " " && !trim) return `to drop blanks around fields, set trim; ${QUOTES_AS_TEXT}`;
  return QUOTES_AS_TEXT;
}

/** A field in quotes, and what must follow that. */
function enclosedField(dialect: Syntax, quote: string): Parser<string> {
  const { delimiter, escape, trim } = dialect;
  const enclosed = quotedField(quote, escape, `${delimiter}${quote}`);
  const blanks = blanksBeside(delimiter);
  const endOfField = expected(`${JSON.stringify(delimiter)}, the end of the row or a second quote`);
  return rule(function* () {
    const field = yield* enclosed;
    if (trim) yield* blanks;
    let next = yield* peekChar;
    if (next === delimiter || next === "\n" || next === "\r" || next === undefined) return field;
    if (PADDING.includes(next)) {
      yield* padding;
      next = (yield* peekChar) && next;
    }
    if (next)
      yield* must(
        endOfField,
        `this field goes on after its quotes; ${cureFor(field, next, dialect)}`,
      );
    return field;
  });
}

function rowOf(dialect: Syntax): Parser<string[]> {
  const { delimiter, quote, escape, trim, maxFields } = dialect;
  const enclosed = quote ? enclosedField(dialect, quote) : nothing;
  const bare = bareField(delimiter, escape, `${delimiter}${quote || ""}`);
  const field = choice(enclosed, trim ? bare.map((found) => found.trimEnd()) : bare);
  const padded = trim ? seq(blanksBeside(delimiter), field).map(([, found]) => found) : field;
  const noMoreFields = tooMany(`this row has more than ${maxFields} fields; raise maxFields`);
  return rule("row", function* () {
    const fields = [yield* padded];
    while ((yield* peekChar) === delimiter) {
      yield* fields.length < maxFields ? anyChar : noMoreFields;
      fields.push(yield* padded);
    }
    return fields;
  });
}

const MOST_DIALECTS = 32;
const rows = /* @__PURE__ */ new Map<string, Parser<string[]>>();

/** The fields of one row, without its line break. V8 does best with a grammar that is built once. */
export function csvRow({ delimiter, quote, escape, trim, maxFields }: Syntax): Parser<string[]> {
  const key = JSON.stringify([delimiter, quote, escape, trim, maxFields]);
  if (rows.size === MOST_DIALECTS) rows.clear();
  if (!rows.has(key)) rows.set(key, rowOf({ delimiter, quote, escape, trim, maxFields }));
  return rows.get(key)!;
}
