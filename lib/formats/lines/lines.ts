import { choice, each, limit, rule, terminated, type Parser } from "dripfeed";
import { shortcut, skipBom } from "dripfeed/text";
import { checked, lateLineFeed, lineBreak, restOfLine } from "../common.js";
import { scanLine } from "./scan.js";

/** The options of `lines`. */
export interface LinesOptions {
  /** A longer line, not counting its ending, is a `LimitError`. */
  readonly maxLength?: number;
}

/** Emits each line without its ending: LF, CRLF or CR. The last line needs none. */
export function lines(options: LinesOptions = {}): Parser<void, string, string> {
  const { maxLength = Infinity } = checked(options, "lines");
  // A line is delivered at its CR, since an LF may never come.
  const line = terminated(limit(restOfLine, maxLength, "raise maxLength"), lineBreak);
  const next = shortcut(
    choice(
      lateLineFeed.map(() => null),
      line,
    ),
    (view) => scanLine(view, maxLength),
  );
  return rule("lines", function* () {
    yield* skipBom;
    yield* each(next, { omit: null });
  });
}
