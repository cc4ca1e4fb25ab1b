// Which delimiter fits the rows of a sample.
import { QUOTE, type Sampled } from "./sample.js";

export interface Choice {
  /** `undefined` if the first row has none. */
  readonly delimiter: string | undefined;
  /** Another that fits as well. */
  readonly rival?: string;
}

// One that is not the likeliest in the first row must have fitted this many before it is taken.
const ROWS_TO_UPSET = 4;

const occurrences = (text: string, part: string): number => text.split(part).length - 1;

/** Beside a semicolon or a tab, a lone comma between digits is a decimal comma. */
export function withoutDecimalCommas(text: string, beside = /([\t;])/): string {
  const pieces = text.split(beside);
  if (pieces.length === 1) return text;
  const isNumber = (piece: string): boolean => /^[^,]*\d,\d[^,]*$/.test(piece);
  return pieces.map((piece) => (isNumber(piece) ? piece.replace(",", ".") : piece)).join("");
}

/** How often `delimiter` occurs other than as the punctuation of words and numbers. */
function weight(text: string, delimiter: string): number {
  const bare = withoutDecimalCommas(text, /([\t;|])/).replace(/(?<=\p{L})[,;] (?=\p{L})/gu, " ");
  return occurrences(bare, delimiter);
}

/** Those of `possible` that occur in a row, the most likely first. */
export function candidates(text: string, possible: string): string[] {
  const counted = possible.length > 1 ? withoutDecimalCommas(text) : text;
  const found = [...possible].filter((delimiter) => counted.includes(delimiter));
  if (found.length < 2) return found;
  const weights = new Map(found.map((delimiter) => [delimiter, weight(text, delimiter)]));
  return found.sort(
    (a, b) =>
      weights.get(b)! - weights.get(a)! || occurrences(counted, b) - occurrences(counted, a),
  );
}

/** The number of fields, or 0 if a quoted field would not stand by itself. */
function width(text: string, delimiter: string): number {
  const cells = text.split(delimiter);
  const isSound = (cell: string): boolean =>
    !cell.includes(QUOTE) || /^[ \t]*\n[^\n]*\n[ \t]*$/.test(cell);
  return cells.every(isSound) ? cells.length : 0;
}

/** The most rows that `delimiter` splits into equally many fields. */
function fit(rows: readonly Sampled[], delimiter: string): number {
  const widths = rows.map(({ outline }) => width(outline, delimiter)).filter((count) => count > 1);
  return Math.max(0, ...widths.map((count) => widths.filter((other) => other === count).length));
}

/** People do not put tabs into fields, unless to pad them. */
function hasTabsOfItsOwn(rows: readonly Sampled[]): boolean {
  return rows.length > 1 && rows.some(({ outline }) => /[^,;| \t]\t+[^,;|\t]/.test(outline));
}

/** Tabs in every row, and more of them in the first than of anything else, though rows may be short. */
function isTabbed(rows: readonly Sampled[], ranked: readonly string[]): boolean {
  const counts = ranked.map((delimiter) => occurrences(rows[0].outline, delimiter));
  const leads = ranked[0] === "\t" && counts.slice(1).every((count) => count < counts[0]);
  return leads && rows.every(({ outline }) => /[^,;| \t]\t+[^,;|\t]/.test(outline));
}

/** Gives `undefined` while a further row could change the choice. */
export function chooseDelimiter(
  rows: readonly Sampled[],
  last: boolean,
  possible: string,
): Choice | undefined {
  const ranked = rows.length > 0 ? candidates(rows[0].outline, possible) : [];
  if (ranked.length < 2) return { delimiter: ranked.at(0) };
  if (hasTabsOfItsOwn(rows)) ranked.sort((a, b) => +(b === "\t") - +(a === "\t"));
  const fits = ranked.map((delimiter) => fit(rows, delimiter));
  const best = Math.max(...fits);
  const [delimiter, rival] = ranked.filter((_, i) => fits[i] === best);
  const enough = rows.length >= (delimiter === ranked[0] ? 2 : ROWS_TO_UPSET);
  // Another may fit these rows by chance, and a further row may still show that it is meant.
  if (delimiter !== "\t" && isTabbed(rows, ranked)) return last ? { delimiter: "\t" } : undefined;
  if (!last && !(rival === undefined && best === rows.length && enough)) return undefined;
  const isSerious = rival !== undefined && delimiter !== "\t" && weight(rows[0].outline, rival) > 0;
  return { delimiter, rival: isSerious ? rival : undefined };
}
