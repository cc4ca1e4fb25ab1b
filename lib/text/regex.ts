import type { Parser } from "../engine/parser.js";
import type { OrIndex } from "../errors/arguments.js";
import { Kind } from "../input/kind.js";
import { regexMaker, type MatchText, type RegexMatch } from "../regex/terminal.js";
import { inputFrom } from "../scanners/raw.js";

const matchText: MatchText = {
  kind: Kind.Text,
  textFrom: (s, start) => inputFrom(s, start) as string,
};
const plain = /* @__PURE__ */ regexMaker(matchText, "regex");
const capturing = /* @__PURE__ */ regexMaker(matchText, "regexMatch");

/**
 * The text that `pattern` matches here, as a sticky `exec` on the whole input would give it. It
 * waits only while more input could change the answer, and takes linear time for any pattern.
 *
 * ```ts
 * const number = regex(/-?\d+(?:\.\d+)?/, "a number").map(Number);
 * ```
 */
export function regex(pattern: RegExp, label?: OrIndex<string>): Parser<string> {
  return plain(pattern, label);
}

/**
 * Like `regex`, but gives the match with its groups.
 *
 * ```ts
 * const time = regexMatch(/(\d\d):(\d\d)/).map(([, hours, minutes]) => ({ hours, minutes }));
 * ```
 */
export function regexMatch(pattern: RegExp, label?: OrIndex<string>): Parser<RegexMatch> {
  return capturing(pattern, label);
}
