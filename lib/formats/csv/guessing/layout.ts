// Where the header stands, and whether blanks follow the delimiters.
import { candidates, type Choice, chooseDelimiter } from "./delimiter.js";
import { duplicateIn } from "../options.js";
import { QUOTE, type Sampled } from "./sample.js";

export interface Layout extends Choice {
  /** How many rows stand above the header. */
  readonly titleRows: number;
  /** Whether the header has a blank after each delimiter, and if so whether that is the file's style. */
  readonly spaced: "no" | "yes" | "maybe";
  /** An empty row follows the header. */
  readonly setOff: boolean;
}

type Cells = readonly string[];

const isFilled = (cell: string): boolean => cell.trim() !== "";
const filled = (cells: Cells): number => cells.filter(isFilled).length;
/** The width without the padding at the end. */
const used = (cells: Cells): number => cells.findLastIndex(isFilled) + 1;

/** A year is as likely to be the name of a column, or part of a title. */
export function isNumber(cell: string): boolean {
  const text = cell.replaceAll(QUOTE, "").trim();
  return /^[-+]?\d[\d.,_:/-]*$/.test(text) && !/^(?:19|20)\d\d$/.test(text);
}

export function isSpaced(cells: Cells): boolean {
  const rest = cells.slice(1, used(cells));
  return rest.length > 0 && rest.every((cell) => cell[0] === " " || cell === "") && rest[0] !== "";
}

function cellsOf({ outline }: Sampled, delimiter = ","): Cells {
  // A quote after a blank is not yet known to open a field, but no other reading makes sense here.
  const masked = outline.replace(/ "[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, "_"));
  return masked.split(delimiter);
}

function fitsUnder(header: Cells, row: Cells): boolean {
  const fitting = row.length >= used(header) && row.length <= header.length + 1;
  return fitting && used(row) <= used(header);
}

function couldBeHeader(cells: Cells): boolean {
  const names = cells.slice(0, used(cells));
  const isWordy = 2 * names.filter(isNumber).length < names.length;
  return filled(names) > 1 && isWordy && duplicateIn(names) === undefined;
}

/** Whether `rows[at]` is a header, and all above it can be nothing but titles. */
function endsTitles(
  rows: readonly Sampled[],
  at: number,
  delimiter: string,
  ragged: boolean,
): boolean {
  const header = cellsOf(rows[at], delimiter);
  if (!couldBeHeader(header)) return false;
  if (at + 1 < rows.length && !ragged && !fitsUnder(header, cellsOf(rows[at + 1], delimiter)))
    return false;
  return rows.slice(0, at).every((row, index) => {
    const cells = cellsOf(row, delimiter);
    if (cells.length > 1 && filled(cells) === 1) return true;
    if (!rows.slice(index + 1, at + 1).some(({ afterEmptyRow }) => afterEmptyRow)) return false;
    const isProse = isSpaced(cells) && !isSpaced(header);
    return isProse || filled(cells) < (ragged ? 2 : filled(header));
  });
}

/** Whether the second row shows the first to be the header. */
function confirmsHeader(
  [first, second]: readonly Sampled[],
  delimiter: string | undefined,
): boolean {
  const [header, row] = [cellsOf(first, delimiter), cellsOf(second, delimiter)];
  if (row.some(isNumber) && (used(header) > 1 || fitsUnder(header, row)) && !second.afterEmptyRow)
    return true;
  const isProse = isSpaced(header) && !isSpaced(row) && second.afterEmptyRow;
  return used(header) > 1 && fitsUnder(header, row) && !isProse;
}

/** Two rows of a table, one straight after the other: no header further down would be taken. */
function isInTable(rows: readonly Sampled[], possible: string): boolean {
  const [above, row] = rows.slice(-2);
  const [delimiter] = candidates(above.outline, possible);
  const [upper, lower] = [cellsOf(above, delimiter), cellsOf(row, delimiter)];
  return (
    !row.afterEmptyRow &&
    filled(upper) > 1 &&
    !isSpaced(upper) &&
    (rows.length === 2 || fitsUnder(upper, lower))
  );
}

function layoutFrom(rows: readonly Sampled[], choice: Choice): Layout {
  const [header, row] = rows.slice(0, 2).map((each) => cellsOf(each, choice.delimiter));
  const found = {
    ...choice,
    titleRows: rows.at(0)?.index ?? 0,
    setOff: Boolean(rows.at(1)?.afterEmptyRow),
  };
  if (!header || !isSpaced(header)) return { ...found, spaced: "no" };
  // Otherwise the first row may be a title with a comma in it, and the second the header.
  const sure = !row || isSpaced(row) || !couldBeHeader(row) || row.some(isNumber);
  return { ...found, spaced: sure ? "yes" : "maybe" };
}

/** Gives `undefined` while a further row could change the layout. */
export function findLayout(
  rows: readonly Sampled[],
  last: boolean,
  possible: string,
  ragged: boolean,
): Layout | undefined {
  if (rows.length < 2 && !last) return undefined;
  const untitled = chooseDelimiter(rows, last, possible);
  const { delimiter } = untitled ?? chooseDelimiter(rows, true, possible)!;
  if (rows.length < 2 || confirmsHeader(rows, delimiter))
    return untitled && layoutFrom(rows, untitled);
  for (let at = 1; at < rows.length; at++) {
    const table = rows.slice(at);
    const likely = chooseDelimiter(table, true, possible)!.delimiter;
    if (likely === undefined || !endsTitles(rows, at, likely, ragged)) continue;
    const choice = table.length > 1 || last ? chooseDelimiter(table, last, possible) : undefined;
    return choice && layoutFrom(table, choice);
  }
  return untitled && (last || isInTable(rows, possible)) ? layoutFrom(rows, untitled) : undefined;
}
