import { followedBy, location, optional, parameterized, type Parser, refuse, rule } from "dripfeed";
import { capture, peekChar, skipBom } from "dripfeed/text";
import { restOfLine, sized } from "../common.js";
import { candidates, chooseDelimiter } from "./guessing/delimiter.js";
import { Header } from "./header.js";
import { type CsvOptions, type Settings, settingsFor } from "./options.js";
import { noRow, oneRecord, records, type Row } from "./records.js";
import { fallback, possibleDelimiters, sample } from "./guessing/sample.js";
import { ADVICE, looksLikeUtf16, quoted } from "./guessing/signs.js";
import { doubtAbout, headerRows, separatorLine, skipNoRows, skipRows } from "./guessing/top.js";
import { ROWS_WATCHED, Watch } from "./guessing/watch.js";

const UTF16 =
  'a NUL suggests UTF-16 with no byte-order mark: set encoding to "utf-16le" or "utf-16be"';

/** Emits the rows of data, one at a time until one of them shows the delimiter. */
const table = /* @__PURE__ */ parameterized(function* (
  options: Settings,
  header: Header | undefined,
  watch: Watch,
) {
  const possible = possibleDelimiters(options);
  let { delimiter } = options;
  const leftOut = skipNoRows(options, options.skipEmptyRows);
  while (delimiter === undefined && watch.rows < ROWS_WATCHED) {
    yield* leftOut;
    if ((yield* peekChar) === undefined) return;
    // An empty row says nothing about the rows that matter.
    const empty = yield* optional(followedBy(capture(noRow(options, true))));
    if (empty === undefined) {
      const choice = yield* sample(options, (rows, last) => chooseDelimiter(rows, last, possible));
      const at = yield* location;
      ({ delimiter } = choice);
      watch.notice(doubtAbout(choice), at);
      if (delimiter !== undefined && watch.rows > 0) {
        const news = `this row has ${quoted(delimiter)} in it, but those above have no delimiter; ${ADVICE.title}; or else set delimiter`;
        if (delimiter !== ",") yield* refuse(news);
        if (!header) watch.notice(news, at);
      }
    }
    const provisional = delimiter ?? candidates(empty ?? "", possible)[0] ?? fallback(options);
    yield* oneRecord({ ...options, delimiter: provisional }, header, watch);
  }
  yield* records({ ...options, delimiter: delimiter ?? fallback(options) }, header, watch);
});

/** Emits each row of a CSV file as an array of strings. */
export function csv(
  options?: CsvOptions & { readonly header?: false },
): Parser<void, string, string[]>;
/** Emits each row of a CSV file as an object with the header's names as its keys. */
export function csv(
  options: CsvOptions & { readonly header: true | readonly string[] },
): Parser<void, string, Record<string, string>>;
/** Emits each row of a CSV file: as an array, or with `header` as an object. */
export function csv(options?: CsvOptions): Parser<void, string, Row>;
export function csv(given?: CsvOptions): Parser<void, string, Row> {
  const asked = settingsFor(given);
  const firstLine = followedBy(sized(restOfLine, asked.maxSize));

  return rule("csv", function* () {
    yield* skipBom;
    const declared = yield* separatorLine(asked);
    let options: Settings = { ...asked, delimiter: asked.delimiter ?? declared };
    const watch = new Watch(options);
    if (options.skipRows > 0) yield* skipRows(options, options.skipRows);
    if (looksLikeUtf16(yield* firstLine)) yield* refuse(UTF16);

    let names = typeof options.header === "object" ? options.header : undefined;
    if (options.header === true || options.replacesHeader) {
      ({ options, names } = yield* headerRows(options, watch));
    }
    yield* table(options, names && new Header(names), watch);
  });
}
