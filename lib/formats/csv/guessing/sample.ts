// Looking at rows before their dialect is known. Nothing here consumes them.
import {
  accept,
  attempt,
  followedBy,
  optional,
  type Parser,
  position,
  rule,
  settings,
} from "dripfeed";
import { anyChar, peekChar, string } from "dripfeed/text";
import { lineBreak, lineFeed, PADDING, restOfLine, sized } from "../../common.js";
import { TextBuilder } from "../../text-builder.js";
import { noneOf } from "../characters.js";
import type { Settings } from "../options.js";
import { bareField, quotedField } from "../rows.js";

/** In the order in which they win a tie: the rarer in ordinary text, the earlier. */
const DELIMITERS = "\t;,|";
/** Stands for the quotes of a field in an outline, which has no line break of its own. */
export const QUOTE = "\n";

const MOST_ROWS = 10;
// Empty rows and comments count against this, since they may come without end.
const MOST_LINES = 40;
const LONGEST_OUTLINE = 1_048_576;

/** A row that is not empty. */
export interface Sampled {
  /** Its text, with `QUOTE` around quoted fields and nothing in them that looks like a delimiter. */
  readonly outline: string;
  /** How many rows, of any kind, stand between the start of the sample and this one. */
  readonly index: number;
  readonly afterEmptyRow: boolean;
}

/** Gives its verdict on the rows so far, or `undefined` to see another. `last`: there is none. */
export type Judge<Verdict> = (rows: readonly Sampled[], last: boolean) => Verdict | undefined;

/** The delimiters that a file may have. */
export function possibleDelimiters({ delimiter, quote, escape }: Settings): string {
  return delimiter ?? [...DELIMITERS].filter((c) => c !== quote && c !== escape).join("");
}

/** The delimiter of a file that shows none. */
export function fallback(options: Settings): string {
  return possibleDelimiters(options).includes(",") ? "," : "\t";
}

/** The outline of a row. It takes any row whose quotes close. */
export function outline(options: Settings): Parser<string> {
  const { quote, escape, maxSize } = options;
  const delimiters = possibleDelimiters(options);
  const special = delimiters + (quote || "");
  const bare = bareField(delimiters, escape, special);
  const quoted = quote ? quotedField(quote, escape, special) : undefined;
  const masked = (text: string): string =>
    [...`${delimiters}\r\n`].reduce((rest, c) => rest.replaceAll(c, "_"), text.slice(0, 100));

  const row = rule(function* () {
    const text = new TextBuilder();
    for (;;) {
      let field =
        quoted && (yield* peekChar) === quote ? QUOTE + masked(yield* quoted) + QUOTE : "";
      const unquoted = yield* bare;
      field += escape ? masked(unquoted) : unquoted;
      const next = yield* peekChar;
      const goesOn = next !== undefined && next !== "\n" && next !== "\r";
      if (goesOn) field += yield* anyChar;
      if (text.length < LONGEST_OUTLINE) text.add(field);
      if (!goesOn) return text.text;
    }
  });
  return sized(row, maxSize);
}

/** Shows `judge` one row after another, and only for as long as it asks for more. */
export function sample<Verdict>(options: Settings, judge: Judge<Verdict>): Parser<Verdict> {
  const { comment } = options;
  const delimiters = possibleDelimiters(options);
  const isEmpty = (text: string): boolean => !noneOf(`${delimiters} \t${PADDING}`).test(text);
  // A row that cannot be read ends the sample. The real reading of it says why.
  const next = optional(attempt(outline(options)));

  const rows = rule(function* () {
    // Looking ahead must not break a limit that the rows keep one by one.
    const furthest = (yield* position) + (yield* settings).maxBuffered / 4;
    const seen: Sampled[] = [];
    let afterEmptyRow = false;
    for (let index = 0; index < MOST_LINES && seen.length < MOST_ROWS; index++) {
      if (comment && (yield* accept(string(comment)))) yield* restOfLine;
      else {
        const text = yield* next;
        if (text === undefined) break;
        const empty = isEmpty(text);
        if (!empty) seen.push({ outline: text, index, afterEmptyRow });
        afterEmptyRow = empty;
        const verdict = empty ? undefined : judge(seen, false);
        if (verdict !== undefined) return { verdict };
      }
      const ending = yield* lineBreak;
      if (ending === undefined || (yield* position) > furthest) break;
      if (ending === "\r") yield* lineFeed;
    }
    return { verdict: judge(seen, true)! };
  });
  return followedBy(rows).map(({ verdict }) => verdict);
}
