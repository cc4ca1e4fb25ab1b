// Seeded tables in the shapes that people save, each with the rows that it means.
import type { CsvOptions } from "dripfeed/formats";

const COLUMNS: Record<string, (pick: (n: number) => number) => string> = {
  id: (pick) => String(pick(900)),
  price: (pick) => `${pick(90)}.${pick(10)}0`,
  cost: (pick) => `${pick(90)},${pick(10)}0`,
  name: (pick) => ["Ada", "Bo", "Chen Li", "Émile"][pick(4)],
  author: (pick) => ["Doe, Jo", "Roe, Al", "Cher"][pick(3)],
  note: (pick) => ["fine", "late; call back", "a, b, and c", "", "yes|no", "two\nlines"][pick(6)],
  sizes: (pick) => `${pick(9)};${pick(9)};${pick(9)}`,
  point: (pick) => `${pick(9)},${pick(9)},${pick(9)}`,
  tags: (pick) => ["red", "green", "blue"].slice(pick(3)).join("|"),
  codes: (pick) => ["a", "b", "c"].slice(pick(3)).join(";"),
  day: (pick) => `2021-03-1${pick(9)}`,
  spare: (pick) => ["", "", "x"][pick(3)],
  length: (pick) => `${pick(9)}"`,
  "weight, kg": (pick) => String(pick(90)),
  "min;max": (pick) => `${pick(9)};${pick(90)}`,
  "in|out": (pick) => ["in", "out"][pick(2)],
  "x,y,z": (pick) => `${pick(9)},${pick(9)},${pick(9)}`,
};

export interface Table {
  readonly text: string;
  readonly options: CsvOptions;
  readonly meant: unknown[];
}

/** The same number always gives the same table. Frozen results count on that. */
export function table(number: number): Table {
  let state = Math.imul(number + 1, 0x9e3779b1);
  const pick = (n: number) => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return (state >>> 8) % n;
  };
  const unused = Object.keys(COLUMNS);
  const names = Array.from({ length: 1 + pick(4) }, () => unused.splice(pick(unused.length), 1)[0]);
  const rows = Array.from({ length: [1, 2, 3, 5, 12][pick(5)] }, () =>
    names.map((name) => COLUMNS[name](pick)),
  ).filter((row) => row.some((cell) => cell !== ""));
  const [delimiter, ending] = [",,;\t|"[pick(5)], ["\n", "\r\n"][pick(2)]];
  const [quotesAll, top, gap] = [pick(8) === 0, pick(4), pick(12)];
  const written = (cell: string) =>
    quotesAll || cell.includes(delimiter) || /["\n]/.test(cell)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const header = top > 1;
  const all = top === 0 ? rows : [names, ...rows];
  if (gap === 2 && !header)
    for (const row of rows) row.length -= pick(3) === 0 && row[0] ? pick(row.length) : 0;
  if (gap === 3 && !header) for (const row of all) row.push("");
  if (gap === 4 && names.length > 1) names[0] = "";
  const lines = all.map((row) => row.map(written).join(delimiter));
  if (gap === 0) lines.splice(1, 0, "");
  if (header && gap === 5) lines.forEach((_, i) => (lines[i] += delimiter));
  if (header && gap === 1) lines.unshift(["Stock", "Sales, May"][pick(2)], "");
  const records = rows.map((row) => Object.fromEntries(row.map((cell, i) => [names[i], cell])));
  return { text: lines.join(ending) + ending, options: { header }, meant: header ? records : all };
}
