// What stands above the first row of data: a `sep=` line, titles and the header.
import {
  accept,
  attempt,
  choice,
  end,
  followedBy,
  location,
  optional,
  parameterized,
  type Parser,
  refuse,
  rule,
  succeed,
  when,
} from "dripfeed";
import { char, peekChar, string } from "dripfeed/text";
import { lineBreak, lineFeed, sized } from "../../common.js";
import type { Choice } from "./delimiter.js";
import { faultOfHeader } from "../header.js";
import { findLayout } from "./layout.js";
import type { Dialect, Settings } from "../options.js";
import { noRow, unpaddedRow } from "../records.js";
import { fallback, outline, possibleDelimiters, sample } from "./sample.js";
import { ADVICE, quoted } from "./signs.js";
import type { Watch } from "./watch.js";

/** Excel's first line `sep=;`, which may be in quotes. It gives the delimiter. */
export function separatorLine({ quote, escape }: Settings): Parser<string | undefined> {
  const line = rule(function* () {
    const inQuotes = yield* accept(char('"'));
    yield* choice(string("sep="), string("SEP="), string("Sep="));
    const delimiter = yield* when((c) => !'"\r\n'.includes(c) && c !== quote && c !== escape);
    if (inQuotes) yield* char('"');
    yield* choice(string("\r\n"), char("\n"), char("\r"), end);
    return delimiter;
  });
  return followedBy(optional(attempt(line))).chain((found) => (found ? line : succeed(undefined)));
}

/** Skips up to `most` of what `row` matches, each with its line break, and gives how many. */
const skip = /* @__PURE__ */ parameterized(function* (row: Parser<unknown>, most: number) {
  let count = 0;
  for (; count < most && (yield* peekChar) !== undefined && (yield* accept(row)); count++) {
    if ((yield* lineBreak) === "\r") yield* lineFeed;
  }
  return count;
});

export function skipRows(options: Settings, count: number): Parser<number> {
  return skip(choice(noRow(options, false), outline(options)), count);
}

/** Skips comments, and with `empty` empty rows too. */
export function skipNoRows(options: Settings, empty: boolean): Parser<number> {
  return skip(noRow(options, empty), Infinity);
}

export function doubtAbout({ delimiter, rival }: Choice): string | undefined {
  if (delimiter === undefined || rival === undefined) return undefined;
  return `${quoted(delimiter)} is taken for the delimiter, but ${quoted(rival)} fits as well; to choose, set delimiter`;
}

interface Table {
  /** The options, with what the top of the file has shown. */
  readonly options: Settings;
  readonly names: readonly string[] | undefined;
}

/** Reads up to the end of the header. */
export const headerRows = /* @__PURE__ */ parameterized(
  "header",
  function* (options: Settings, watch: Watch) {
    const emptyRows = yield* skipNoRows(options, true);
    const possible = possibleDelimiters(options);
    const layout = yield* sample(options, (rows, last) =>
      findLayout(rows, last, possible, Boolean(options.ragged)),
    );
    const { titleRows, spaced, delimiter = options.delimiter } = layout;
    const rowsAbove = options.skipRows + emptyRows + titleRows;
    if (titleRows > 0) {
      const what = `the header is taken to be row ${rowsAbove + 1}, and what stands above it a title`;
      watch.notice(`${what}; to say so, set skipRows to ${rowsAbove}`, yield* location);
      yield* skipRows(options, titleRows);
    }
    const at = yield* location;
    const trim = options.trim ?? (spaced === "yes" || undefined);
    watch.notice(doubtAbout(layout), at);
    watch.notice(
      trim !== options.trim &&
        "a blank follows each delimiter, so blanks around fields are dropped; to keep them, set trim to false",
      at,
    );

    const dialect: Dialect = { ...options, delimiter: delimiter ?? fallback(options), trim };
    const written =
      (yield* peekChar) === undefined
        ? undefined
        : yield* sized(unpaddedRow(dialect, watch), options.maxSize);
    const names = Array.isArray(options.header) ? options.header : written;
    const fault =
      trim === undefined && spaced === "maybe"
        ? `the header has a space after each delimiter, but the next row has none; ${ADVICE.title}; ${ADVICE.trim}`
        : names && faultOfHeader(names, rowsAbove + 1);
    if (fault) yield* refuse(fault);
    if (written) watch.inspect(written, false, dialect, undefined, at);
    if ((yield* lineBreak) === "\r") yield* lineFeed;
    watch.setOff = layout.setOff;
    return { options: { ...options, delimiter, trim }, names } satisfies Table;
  },
);
