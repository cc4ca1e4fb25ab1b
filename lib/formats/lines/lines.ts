import { accept, each, limit, parameterized, position, rule, type Parser } from "dripfeed";
import { char, shortcut, skipBom } from "dripfeed/text";
import { checked, lineBreak, restOfLine } from "../common.js";
import { scanLine } from "./scan.js";

/** The options of `lines`. */
export interface LinesOptions {
  /** A longer line, not counting its ending, is a `LimitError`. */
  readonly maxLength?: number;
}

/** A line is delivered at its CR, since an LF may never come. If one does, it gives `null`. */
const line = /* @__PURE__ */ parameterized(function* (
  content: Parser<string>,
  last: { returnEnd: number },
) {
  if ((yield* position) === last.returnEnd && (yield* accept(char("\n")))) return null;
  const text = yield* content;
  if ((yield* lineBreak) === "\r") last.returnEnd = yield* position;
  return text;
});

/** Emits each line without its ending: LF, CRLF or CR. The last line needs none. */
export function lines(options: LinesOptions = {}): Parser<void, string, string> {
  const { maxLength = Infinity } = checked(options, "lines");
  const content = limit(restOfLine, maxLength, "raise maxLength");
  return rule("lines", function* () {
    yield* skipBom;
    const next = shortcut(line(content, { returnEnd: -1 }), (view) => scanLine(view, maxLength));
    yield* each(next, { omit: null });
  });
}
