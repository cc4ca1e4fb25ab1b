// Signs in a row that it was read in the wrong dialect.
import type { Dialect } from "../options.js";

export const ADVICE = {
  title: "if a title stands above the header, set skipRows",
  comment: "if lines that begin so are comments, set comment",
  trim: "to drop the blanks, set trim to true, or to keep them, to false",
};

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 60));

/** A quoted field after a blank, which has been split at a delimiter inside it. */
export function signOfBlankBeforeQuote(
  fields: readonly string[],
  { quote, trim }: Dialect,
): string | undefined {
  if (!quote || trim !== undefined) return undefined;
  const opens = (field: string): boolean =>
    field[0] === " " && field.trimStart().startsWith(quote) && field.split(quote).length % 2 === 0;
  const at = fields.findIndex(opens);
  const closes = at >= 0 && fields.slice(at + 1).some((field) => field.trimEnd().endsWith(quote));
  return closes
    ? `a blank stands before a quote, so the quote is read as text and the field is split; ${ADVICE.trim}`
    : undefined;
}

/** A field that was split at a delimiter which belongs to it. */
export function signOfQuoting(fields: readonly string[], dialect: Dialect): string | undefined {
  const at = dialect.escape ? -1 : fields.findIndex((field) => field.endsWith("\\"));
  const { quote } = dialect;
  if (at >= 0 && quote && fields.slice(at + 1).some((field) => field.endsWith(quote))) {
    return "a backslash stands before a quote; if it escapes that, set escape";
  }
  const opener = quote === "'" ? -1 : fields.findIndex((field) => field[0] === "'");
  if (opener >= 0 && fields.slice(opener).filter((field) => /.'$/.test(field)).length > 0) {
    return "fields stand in single quotes; if those are no part of them, set quote";
  }
  return signOfBlankBeforeQuote(fields, dialect);
}

/** A quoted field with line breaks, each line of which would be a row as wide as the others. */
export function signOfSwallowedRows(
  fields: readonly string[],
  delimiter: string,
  width: number,
): string | undefined {
  const spanning = fields.find((field) => /[\r\n]/.test(field) && field.includes(delimiter));
  if (spanning === undefined) return undefined;
  const lines = fields.join(delimiter).split(/[\r\n]+/);
  const asRows = lines.every((line) => line.split(delimiter).length === width);
  // An address on two lines has such commas by chance.
  const isProse = lines.length === 2 && spanning.includes(`${delimiter} `);
  if (!asRows || isProse) return undefined;
  return `a quoted field holds ${lines.length} lines that look like rows; if its quote is text, set quote to false`;
}

/** In UTF-16 that is read as UTF-8, every other character is a NUL or the number of an alphabet. */
export function looksLikeUtf16(line: string): boolean {
  if (line.slice(0, 2).includes("\0")) return true;
  const start = line.slice(0, 200);
  const highBytes = (parity: number): string[] => [...start].filter((_, i) => i % 2 === parity);
  const isHigh = (c: string): boolean => c < "\t";
  const alternates = [0, 1].some((parity) => highBytes(parity).every(isHigh));
  const delimiters = start.match(/[^]?[\t;,|][^]?/g) ?? [];
  const beside = delimiters.length > 1 && delimiters.every((around) => around.includes("\0"));
  return start.length >= 4 && (alternates || beside);
}
