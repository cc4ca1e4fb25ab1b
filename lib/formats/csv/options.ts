import type { ParseError } from "dripfeed";
import { checked, DEFAULT_MAX_PARTS, DEFAULT_MAX_SIZE, type Notice } from "../common.js";

/** The options of `csv`. */
export interface CsvOptions {
  /** Emits objects, keyed by the first row or by these names, in place of arrays. */
  readonly header?: boolean | readonly string[];
  /** One character. By default it is what a `sep=` line says, or the one that fits the first rows. */
  readonly delimiter?: string;
  /** The character around a quoted field, or `false` if quotes are text. The default is `"`. */
  readonly quote?: string | false;
  /** A character that makes the next quote, delimiter, line break or escape plain text. */
  readonly escape?: string;
  /** Skips the lines that begin with this. */
  readonly comment?: string;
  /** Under `header`, pads a short row with `""`, and keys surplus fields by column: `_4`, `_5`. */
  readonly ragged?: boolean;
  /** Skips rows that hold nothing but blanks and delimiters. The default is `true`. */
  readonly skipEmptyRows?: boolean;
  /** How many rows to leave out at the top: a title, say. */
  readonly skipRows?: number;
  /** Drops the blanks around each field. By default that is done under a header like `a, b`. */
  readonly trim?: boolean;
  /** The most characters in one row. The default is 64 Mi. */
  readonly maxSize?: number;
  /** The most fields in one row. The default is 1 Mi. */
  readonly maxFields?: number;
  /** Hears of each bad row, and lets the stream go on. */
  readonly onError?: (error: ParseError) => void;
  /** Hears of each guess that was made, and of rows that look misread. */
  readonly onNotice?: (notice: Notice) => void;
  /** @internal For the command: the file has a header, which the names in `header` replace. */
  readonly replacesHeader?: boolean;
}

/** The options, checked and with the defaults that do not depend on the input. */
export type Settings = CsvOptions &
  Required<Pick<CsvOptions, "quote" | "skipEmptyRows" | "skipRows" | "maxSize" | "maxFields">>;

/** Settings for which the delimiter is known. */
export type Dialect = Settings & { readonly delimiter: string };

/** A name that occurs twice. */
export function duplicateIn(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

function demand(condition: boolean, message: string): void {
  if (!condition) throw new TypeError(message);
}

export function settingsFor(given: CsvOptions | undefined): Settings {
  const options = checked(given, "csv");
  const { header, delimiter, comment, quote = '"', skipRows = 0 } = options;
  const {
    skipEmptyRows = true,
    maxSize = DEFAULT_MAX_SIZE,
    maxFields = DEFAULT_MAX_PARTS,
  } = options;
  // A quote is doubled to escape it in any case.
  const escape = options.escape === quote ? undefined : options.escape;
  const isOne = (text: unknown): boolean => typeof text === "string" && /^[^\r\n]$/u.test(text);
  demand(quote === false || isOne(quote), "quote must be one character, or false");
  demand(escape === undefined || isOne(escape), "escape must be one character");
  demand(
    delimiter === undefined || (isOne(delimiter) && delimiter !== quote && delimiter !== escape),
    "delimiter must be one character, and no quote, escape or line break",
  );
  demand(
    comment === undefined || (typeof comment === "string" && /^[^\r\n]+$/.test(comment)),
    'comment must be the text that begins one, such as "#"',
  );
  demand(Number.isInteger(skipRows) && skipRows >= 0, "skipRows must be a whole number from 0 up");
  if (typeof header === "object") {
    demand(Array.isArray(header), "header must be true, false or an array of names");
    demand(duplicateIn(header) === undefined, "header must not have a name twice");
  }
  return { ...options, quote, escape, skipRows, skipEmptyRows, maxSize, maxFields };
}
