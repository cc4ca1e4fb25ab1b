// Rows as objects, and what to say of one that does not fit its header.
import { type Dialect, duplicateIn } from "./options.js";
import { ADVICE, quoted, signOfQuoting } from "./guessing/signs.js";

const RENAME = "to name the columns yourself, give header their names and set skipRows";
const RAGGED = "if rows may differ in length, set ragged";
// A misfit further down than this is not blamed on what stands at the top.
const EARLY_ROWS = 10;

/** Spreadsheets pad every row to the widest, so unnamed columns at the end are not yet a fault. */
function withoutPadding(names: readonly string[]): readonly string[] {
  return names.slice(0, names.findLastIndex((name) => name !== "") + 1);
}

function cureAtTop(first: string | undefined): string {
  return /^(?:#|\/\/)/.test(first ?? "") ? `${ADVICE.comment}; ${ADVICE.title}` : ADVICE.title;
}

/** `rowsUsed` is how many rows the header and all above it take. */
export function faultOfHeader(names: readonly string[], rowsUsed: number): string | undefined {
  const duplicate = duplicateIn(withoutPadding(names));
  if (duplicate === undefined) return undefined;
  return `the header has a duplicate column name, ${quoted(duplicate)}; ${cureAtTop(names[0])}; ${RENAME} to ${rowsUsed}`;
}

/** V8 remembers one key for each assignment in the code, so the first columns have one each. */
function filled(
  record: Record<string, string>,
  names: readonly string[],
  fields: readonly string[],
): Record<string, string> {
  const { length } = names;
  if (length > 0) record[names[0]] = fields[0];
  if (length > 1) record[names[1]] = fields[1];
  if (length > 2) record[names[2]] = fields[2];
  if (length > 3) record[names[3]] = fields[3];
  if (length > 4) record[names[4]] = fields[4];
  if (length > 5) record[names[5]] = fields[5];
  if (length > 6) record[names[6]] = fields[6];
  if (length > 7) record[names[7]] = fields[7];
  for (let i = 8; i < length; i++) record[names[i]] = fields[i];
  return record;
}

export class Header {
  /** A guess that the last row called for. */
  guess: string | undefined = undefined;
  private readonly names: readonly string[];
  /** A copy of this has its shape from the start, and "__proto__" as a key like any other. */
  private readonly template: Record<string, string>;
  /** The most fields in a row, of which those beyond the names are empty. */
  private width: number;
  private rows = 0;

  constructor(private readonly written: readonly string[]) {
    const names = withoutPadding(written);
    this.width = written.length;
    this.template = Object.fromEntries(names.map((name) => [name, ""]));
    // A string that V8 has given as a key is one that it need not look up again.
    this.names = names.map((name) => Object.keys({ [name]: 0 })[0]);
  }

  /** The row as an object, or else what is wrong with it. */
  record(fields: readonly string[], dialect: Dialect): Record<string, string> | string {
    if (this.rows++ === 0) this.learnFrom(fields);
    return this.peekRecord(fields, dialect);
  }

  /** Counting further rows would change nothing. */
  get isSettled(): boolean {
    return this.rows >= EARLY_ROWS;
  }

  /** `record`, without counting the row. */
  peekRecord(fields: readonly string[], dialect: Dialect): Record<string, string> | string {
    const { names } = this;
    if (fields.length !== names.length) return this.irregular(fields, dialect);
    return filled({ ...this.template }, names, fields);
  }

  isRepeatedBy(fields: readonly string[]): boolean {
    const { written } = this;
    return fields.length === written.length && fields.every((field, i) => field === written[i]);
  }

  private learnFrom(fields: readonly string[]): void {
    const { length } = this.written;
    if (fields.length === length + 1 && fields[length] === "") {
      this.width++;
      this.guess = "the rows end in a delimiter that the header lacks; it is ignored";
    } else if (fields.length < length && fields.length >= this.names.length) {
      this.guess = "the header ends in a delimiter that the rows lack; it is ignored";
    }
  }

  private irregular(fields: readonly string[], dialect: Dialect): Record<string, string> | string {
    const { names, width } = this;
    const record = { ...this.template };
    if (fields.length < names.length && !dialect.ragged) return this.misfit(fields, dialect);
    for (const [i, field] of fields.entries()) {
      if (i < names.length) record[names[i]] = field;
      else if (field === "" && i < width && fields.length <= width) continue;
      else if (dialect.ragged) record[this.surplusKey(i + 1)] = field;
      else return this.misfit(fields, dialect);
    }
    return record;
  }

  private surplusKey(column: number): string {
    let key = `_${column}`;
    while (Object.hasOwn(this.template, key)) key = `_${key}`;
    return key;
  }

  private misfit(fields: readonly string[], dialect: Dialect): string {
    const { written, names } = this;
    const isLong = fields.length > names.length;
    const isOtherwiseSplit = [..."\t;|,"].some(
      (other) =>
        other !== dialect.delimiter &&
        fields.join("").split(other).length > Math.min(fields.length, names.length),
    );
    const atTop = this.rows <= EARLY_ROWS && (isLong || isOtherwiseSplit);
    const cures = [
      signOfQuoting(fields, dialect),
      /^(?:#|\/\/)/.test(fields[0]) && ADVICE.comment,
      atTop && cureAtTop(written[0]),
      atTop && "if the fields are split wrongly, set delimiter",
      RAGGED,
    ];
    const count = fields.length === 1 ? "1 field" : `${fields.length} fields`;
    const problem =
      isLong && fields.length <= this.width
        ? `column ${fields.findLastIndex((field) => field !== "") + 1} has a value but no name`
        : `this row has ${count}, but the header has ${written.length}`;
    return [problem, ...cures.filter(Boolean)].join("; ");
  }
}
