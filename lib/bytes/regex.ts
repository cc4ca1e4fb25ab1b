import type { Parser } from "../engine/parser.js";
import type { OrIndex } from "../errors/arguments.js";
import { Kind } from "../input/kind.js";
import { regexMaker, type MatchText, type RegexMatch } from "../regex/terminal.js";
import { latin1From } from "./strings.js";

const matchText: MatchText = {
  kind: Kind.Bytes,
  textFrom: latin1From,
};
const plain = /* @__PURE__ */ regexMaker(matchText, "regex");
const capturing = /* @__PURE__ */ regexMaker(matchText, "regexMatch");

/** `regex` of `dripfeed/text`, on bytes read as Latin-1. */
export function regex(pattern: RegExp, label?: OrIndex<string>): Parser<string, number> {
  return plain(pattern, label);
}

/** Like `regex`, but gives the match with its groups. */
export function regexMatch(pattern: RegExp, label?: OrIndex<string>): Parser<RegexMatch, number> {
  return capturing(pattern, label);
}
