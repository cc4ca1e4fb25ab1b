// Checks on the rows as they are read, of what was assumed at the top.
import type { Location } from "dripfeed";
import { withoutDecimalCommas } from "./delimiter.js";
import type { Header } from "../header.js";
import { isNumber, isSpaced } from "./layout.js";
import type { Dialect, Settings } from "../options.js";
import { possibleDelimiters } from "./sample.js";
import {
  ADVICE,
  quoted,
  signOfBlankBeforeQuote,
  signOfQuoting,
  signOfSwallowedRows,
} from "./signs.js";

/** A guess at the delimiter is held against this many rows. */
export const ROWS_WATCHED = 10;
const LINES_OF_TITLE = 3;

const REPEATED = "this row repeats the header, and is read as data";

function doubtsAbout(fields: readonly string[], dialect: Dialect): (string | false | undefined)[] {
  const isComment = /^(?:#|\/\/) /.test(fields[0]);
  return [
    signOfQuoting(fields, dialect),
    isComment && `this row looks like a comment; ${ADVICE.comment}`,
  ];
}

export class Watch {
  /** Rows that were not empty, the header among them. */
  rows = 0;
  /** An empty row follows the header, as one follows a title. */
  setOff = false;
  private firstRow: readonly string[] = [];
  /** Further rows have had the delimiter of the first. */
  private confirmed = false;
  private spaced = false;
  /** The row above had no delimiter of ours, but `count` of another. */
  private stranger: { readonly delimiter: string; readonly count: number } | undefined = undefined;
  private readonly isHeard: boolean;
  private readonly said = new Set<string>();

  /** `options` has a delimiter only if that is no guess. */
  constructor(private readonly options: Settings) {
    this.isHeard = Boolean(options.onNotice);
  }

  /** How many fields the first row has. */
  get width(): number {
    return this.firstRow.length;
  }

  /** Whether further rows can tell anything to anyone. */
  get isNeeded(): boolean {
    return this.rows < ROWS_WATCHED || this.spaced || this.isHeard;
  }

  /** Whether `inspect` would have nothing to say of a row, and nothing to learn from it. */
  canSpare(fields: readonly string[], dialect: Dialect, header: Header | undefined): boolean {
    const guessed = this.options.delimiter === undefined;
    if (guessed && this.spaced && signOfBlankBeforeQuote(fields, dialect)) return false;
    if (!this.isHeard) return true;
    const { width } = this;
    if ((guessed && width === 1) || signOfSwallowedRows(fields, dialect.delimiter, width))
      return false;
    const doubts = [...doubtsAbout(fields, dialect), header?.isRepeatedBy(fields) && REPEATED];
    return doubts.every((doubt) => !doubt || this.said.has(doubt));
  }

  /** Says each thing once. */
  notice(message: string | false | undefined, location: Location): void {
    if (!message || this.said.has(message)) return;
    this.said.add(message);
    this.options.onNotice?.({ message, location });
  }

  /** Gives what is surely wrong with a row, and tells of what may be. */
  inspect(
    fields: readonly string[],
    inQuotes: boolean,
    dialect: Dialect,
    header: Header | undefined,
    at: Location,
  ): string | undefined {
    if (this.rows++ === 0) this.begin(fields, dialect, at);
    const guessed = this.options.delimiter === undefined;
    const early = this.rows <= ROWS_WATCHED;
    if (guessed && this.rows > 1 && (early || this.firstRow.length === 1)) {
      const contradiction = this.contradiction(
        inQuotes ? "" : fields.join(dialect.delimiter),
        fields.length,
        dialect,
        at,
      );
      if (early && contradiction) return contradiction;
    }
    const split = guessed && (early || this.spaced) && signOfBlankBeforeQuote(fields, dialect);
    if (split) return split;
    if (this.options.onNotice) this.doubt(fields, dialect, header, at);
    return undefined;
  }

  private begin(fields: readonly string[], { trim }: Dialect, at: Location): void {
    this.firstRow = [...fields];
    this.spaced = trim === undefined && isSpaced(fields);
    this.notice(this.spaced && `a blank follows each delimiter; ${ADVICE.trim}`, at);
  }

  /**
   * One row in another delimiter may be a remark. Two that agree are the table, unless our delimiter
   * fits them too: `1;2,3;4` may be two lists, and is taken so under a first row that is no prose.
   */
  private contradiction(
    text: string,
    width: number,
    dialect: Dialect,
    at: Location,
  ): string | undefined {
    const { stranger } = this;
    const ours = quoted(dialect.delimiter);
    const count = (delimiter: string): number => text.split(delimiter).length - 1;
    const cures = `${ADVICE.title}; ${ADVICE.comment}; or else set delimiter`;
    this.stranger = undefined;
    const hasOurs = withoutDecimalCommas(text).includes(dialect.delimiter);
    const isUnderProse = isSpaced(this.firstRow);
    const fits = width > 1 && width === this.width && !isUnderProse;
    const mayBeOurs = hasOurs && !isUnderProse && !dialect.header;
    if (stranger && count(stranger.delimiter) === stranger.count && !mayBeOurs) {
      return `this row and the one above are split by ${quoted(stranger.delimiter)}, but the first by ${ours}; ${cures}`;
    }
    if (hasOurs) {
      // Several lines of a title may have commas in them, but hardly anything else.
      this.confirmed ||= dialect.delimiter !== "," || this.rows > LINES_OF_TITLE;
      return undefined;
    }
    const others = [...possibleDelimiters(this.options)].filter((c) => c !== dialect.delimiter);
    const delimiter = others.find((other) => count(other) > 0);
    if (delimiter === undefined) {
      const lacks = !dialect.header && this.firstRow.length > 1 && !this.confirmed && text !== "";
      this.notice(
        lacks &&
          `this row lacks ${ours}, which was taken for the delimiter; if that is wrong, set delimiter`,
        at,
      );
    } else {
      const wasWeighed = this.firstRow.some((field) => field.includes(delimiter));
      if (!this.confirmed && !wasWeighed && !fits)
        this.stranger = { delimiter, count: count(delimiter) };
      this.notice(
        `this row has ${quoted(delimiter)} where ${ours} was taken for the delimiter; ${cures}`,
        at,
      );
    }
    return undefined;
  }

  private doubt(
    fields: readonly string[],
    dialect: Dialect,
    header: Header | undefined,
    at: Location,
  ): void {
    for (const doubt of doubtsAbout(fields, dialect)) this.notice(doubt, at);
    const swallowed = signOfSwallowedRows(fields, dialect.delimiter, this.firstRow.length);
    if (swallowed) this.options.onNotice!({ message: swallowed, location: at });
    if (!header) return;
    this.notice(header.isRepeatedBy(fields) && REPEATED, at);
    if (this.setOff && this.rows === 3 && fields.some(isNumber)) {
      this.notice(
        `the header may be a title, with the real one in the row above this; ${ADVICE.title}`,
        at,
      );
    }
    this.setOff &&= !fields.some(isNumber);
  }
}
