import type { Location } from "./location.js";
import { hex, printable } from "./quoting.js";

/** The input around an error, copied out so that the error keeps no chunk alive. */
export type Excerpt = (
  | { readonly before: string; readonly culprit: string; readonly after: string }
  | { readonly bytes: Uint8Array; readonly start: number }
) & {
  /** The length of a span to underline. */
  readonly span?: number;
};

export const HEX_ROW = 16;
const COLUMNS_BEFORE = 60;
const COLUMNS_AFTER = 30;
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f/u;

interface Glyph {
  readonly shown: string;
  readonly columns: number;
  readonly units: number;
}

function glyphs(text: string): Glyph[] {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => {
    const shown = segment === "\t" ? "    " : printable(segment);
    const natural = WIDE.test(segment) ? 2 : /^[\p{M}\p{Cf}]+$/u.test(segment) ? 0 : 1;
    return { shown, columns: shown === segment ? natural : shown.length, units: segment.length };
  });
}

function fit(all: Glyph[], columns: number): Glyph[] {
  let used = 0;
  return all.filter((glyph) => (used += glyph.columns) <= columns);
}

const show = (all: Glyph[]): string => all.map((glyph) => glyph.shown).join("");
const total = (all: Glyph[], key: "columns" | "units"): number =>
  all.reduce((sum, glyph) => sum + glyph[key], 0);

function drawText(
  excerpt: Extract<Excerpt, { before: string }>,
  at: Location,
  opened: Location | undefined,
): [string, string][] {
  const before = fit(glyphs(excerpt.before).reverse(), COLUMNS_BEFORE).reverse();
  const culprit = fit(glyphs(excerpt.culprit), excerpt.span ? Infinity : COLUMNS_AFTER);
  const rest = glyphs(excerpt.culprit + excerpt.after);
  const after = fit(rest, total(culprit, "columns") + COLUMNS_AFTER);
  let offset = at.offset - total(before, "units");
  const lead = total(before, "units") < (at.column ?? 1) - 1 ? "…" : "";
  let marks = " ".repeat(lead.length);
  for (const glyph of before) {
    marks += (offset === opened?.offset ? "-" : " ").repeat(glyph.columns);
    offset += glyph.units;
  }
  return [
    [String(at.line), lead + show(before) + show(after) + (after.length < rest.length ? "…" : "")],
    ["", marks + "^".repeat(total(culprit, "columns") || 1)],
  ];
}

function drawBytes(bytes: Uint8Array, start: number, at: number, span = 1): [string, string][] {
  const rows: [string, string][] = [];
  const end = Math.max(Math.min(at + span, start + bytes.length), at + 1);
  for (let from = start; from < end; from += HEX_ROW) {
    const row = [...bytes.subarray(from - start, from - start + HEX_ROW)];
    const codes = row.map((byte) => hex(byte, 2)).join(" ");
    const letters = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "."));
    rows.push([hex(from, 8), `${codes.padEnd(HEX_ROW * 3)} ${letters.join("")}`]);
    const [left, right] = [Math.max(at - from, 0), Math.min(end - from, HEX_ROW)];
    if (left < right) rows.push(["", " ".repeat(3 * left) + "^".repeat(3 * (right - left) - 1)]);
  }
  return rows;
}

/** Gives the rows of a code frame, each as its gutter and its content. */
export function drawExcerpt(excerpt: Excerpt, at: Location, opened?: Location): [string, string][] {
  return "bytes" in excerpt
    ? drawBytes(excerpt.bytes, excerpt.start, at.offset, excerpt.span)
    : drawText(excerpt, at, opened);
}
