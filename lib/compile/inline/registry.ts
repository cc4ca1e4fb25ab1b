// All that the compiler knows of each export. Names in dripfeed/text and /bytes have that in front.
import type { types as Ast } from "@babel/core";
import { t } from "../read/babel.js";
import { between } from "./parsers/between.js";
import { choice } from "./parsers/choice.js";
import { any, end, oneOf, peek, position } from "./parsers/element.js";
import { byteLiteral, textLiteral } from "./parsers/literal.js";
import { many } from "./parsers/many.js";
import { optional } from "./parsers/optional.js";
import { separated } from "./parsers/separated.js";
import { sequence } from "./parsers/seq.js";
import { skipMany } from "./parsers/skip-many.js";
import { skipWhile } from "./parsers/skip-while.js";
import { takeWhile } from "./parsers/take-while.js";
import { terminal, when } from "./parsers/terminal.js";
import { label, limit, must, unchecked } from "./parsers/wrappers.js";
import type { Shape } from "./site.js";
import type { Unsized } from "./steps.js";

export interface Entry {
  /**
   * With which arguments a call gives an equal parser each time, and so is made only once:
   * - `constants`;
   * - `tests`: also a RegExp or a function that is written in the call, since it is never given back;
   * - `literals` only, since an array is copied, and could have changed since the last time;
   * - `noOptions`: constants, but no object of options, which could have changed too.
   */
  readonly fixedBy?: "constants" | "tests" | "literals" | "noOptions";
  /** It reads elements of any kind, so a rule that has no other parsers is written for items. */
  readonly readsElements?: boolean;
  /** The code of an export that is a parser itself. */
  readonly constant?: Shape;
  /** The code of a call that runs no other parser. Constants in its arguments have been looked up. */
  readonly terminal?: (...args: (Ast.Node | undefined)[]) => Shape | undefined;
  /** The code of a call whose first `parsers` arguments are parsers. */
  readonly combinator?: (...parts: Shape[]) => Unsized | undefined;
  readonly parsers?: number;
  /** Which of those runs first, unless the first does. */
  readonly first?: number;
  /** It runs them again and again. */
  readonly loops?: boolean;
}

const over = (parsers: number, combinator: Entry["combinator"]): Entry => ({
  fixedBy: "constants",
  parsers,
  combinator,
});
const loop = (...given: Parameters<typeof over>): Entry => ({ ...over(...given), loops: true });
const element = (terminal: Entry["terminal"]): Entry => ({
  fixedBy: "constants",
  readsElements: true,
  terminal,
});
const byClass = (terminal: Entry["terminal"]): Entry => ({ fixedBy: "tests", terminal });
const each = (names: string, entry: Entry): Record<string, Entry> =>
  Object.fromEntries(names.split(" ").map((name) => [name, entry]));

/** The parsers that are written in place. */
export const IN_PLACE: Record<string, Entry> = {
  end: { constant: end },
  position: { constant: position },
  any: element(() => any),
  peek: element((count) => (count ? undefined : peek)),
  terminal: element(terminal),
  when: { ...element(() => when), fixedBy: "tests" },

  accept: over(1, (first) => optional(first, true)),
  optional: over(1, (first) => optional(first)),
  choice: over(Infinity, choice),
  seq: over(Infinity, (...parts) => sequence(parts)),
  preceded: over(2, (...parts) => sequence(parts, 1)),
  terminated: over(2, (...parts) => sequence(parts, 0)),
  between: over(3, between),
  must: { ...over(1, must), fixedBy: "tests" },
  label: over(1, label),
  limit: over(1, limit),
  unchecked: over(1, unchecked),
  many: loop(1, (item) => many(item)),
  many1: loop(1, (item) => many(item, true)),
  skipMany: loop(1, skipMany),
  ...each(
    "sepBy sepBy1 sepEndBy",
    loop(2, (item, separator) => separated(item, separator)),
  ),
  ...each("leftAssoc rightAssoc", {
    ...loop(2, (operator, operand) => separated(operand, operator, true)),
    first: 1,
  }),

  "text.char": byClass((wanted) =>
    t.isStringLiteral(wanted) ? textLiteral(wanted) : t.isFunction(wanted) ? when : oneOf,
  ),
  "text.string": { fixedBy: "noOptions", terminal: textLiteral },
  "text.anyChar": { constant: any },
  "text.peekChar": { constant: peek },
  ...each("text.digit text.letter text.alphanum text.lower text.upper", { constant: oneOf }),
  "text.takeWhile": byClass((members) => takeWhile(members, "text")),
  "text.takeWhile1": byClass((members) => takeWhile(members, "text", true)),
  "text.skipWhile": byClass(skipWhile),
  "text.spaces": { constant: skipWhile() },

  "bytes.u8": { constant: any },
  "bytes.literal": { fixedBy: "literals", terminal: byteLiteral },
  "bytes.takeWhile": byClass((members) => takeWhile(members, "bytes")),
  "bytes.takeWhile1": byClass((members) => takeWhile(members, "bytes", true)),
  "bytes.takeLatin1": byClass((members) => takeWhile(members, "latin1")),
};

/** Those, and the other functions that make a parser. Such a parser is called. */
export const REGISTRY: Record<string, Entry | undefined> = {
  ...IN_PLACE,
  ...each(
    "attempt firstOf followedBy notFollowedBy repeat manyUntil spanned succeed expected untilIdle",
    {
      fixedBy: "constants",
    },
  ),
  ...each("text.capture text.token bytes.utf8 bytes.latin1 bytes.within", { fixedBy: "constants" }),
  ...each(inBoth("take skip takeSome consumed"), { fixedBy: "constants" }),
  ...each(inBoth("regex regexMatch takeSomeWhile"), { fixedBy: "tests" }),
  "bytes.skipWhile": { fixedBy: "tests" },
  ...each(inBoth("takeUntil takeSomeUntil"), { fixedBy: "literals" }),
  ...each("fail refuse text.keyword text.symbol", { fixedBy: "noOptions" }),
  ...each(inBoth("shortcut"), {}),
  ...each(
    "ambiguous cases each emit lazy lookahead operators overLimit piped preview recover rule withDefaults text.withDeclaredEncoding bytes.bits bytes.decoded",
    {},
  ),
};

function inBoth(names: string): string {
  return names.replace(/\w+/g, "text.$& bytes.$&");
}
