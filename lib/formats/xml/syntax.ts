// The productions that the prolog, the DTD and the content share. Here and in the files beside this,
// numbers in brackets are those of XML 1.0, fifth edition, and "WFC" is its well-formedness constraint.
import {
  accept,
  between,
  choice,
  expected,
  label,
  notFollowedBy,
  optional,
  parameterized,
  type Parser,
  preceded,
  refuse,
  rule,
} from "dripfeed";
import {
  char,
  detach,
  peekChar,
  regex,
  skipWhile,
  string,
  takeSomeWhile,
  takeWhile1,
} from "dripfeed/text";
import { lineFeed, nothing } from "../common.js";
import { TextBuilder } from "../text-builder.js";
import type { Markup } from "./types.js";

export interface Dialect {
  readonly lenient: boolean;
  readonly namespaces: boolean;
  /** The input is the replacement text of an entity, whose line ends are not normalized again. */
  readonly isReplacement: boolean;
}

export interface EntityRef {
  readonly type: "reference";
  readonly name: string;
}

/** Builds a part of the grammar once for each dialect. */
export function perDialect<Rules>(build: (dialect: Dialect) => Rules): (dialect: Dialect) => Rules {
  const built: Rules[] = [];
  return ({ lenient, namespaces, isReplacement }) =>
    (built[+lenient + 2 * +namespaces + 4 * +isReplacement] ??= build({
      lenient,
      namespaces,
      isReplacement,
    }));
}

// [2] Char is all but these.
const CONTROLS = "\\0-\\x08\\x0b\\x0c\\x0e-\\x1f";
const NO_CHARACTERS = "\\ud800-\\udfff\\ufffe\\uffff";
// [4] NameStartChar, and what [4a] NameChar adds.
const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME_REST = "\\u0300-\\u036f\\-.0-9\\xb7\\u203f\\u2040";

const BARE_AMPERSAND =
  'this "&" begins no reference: write &amp;, or to keep it as text, set lenient';

/** 4.6: the text of a predefined entity. */
export function predefined(name: string): string | undefined {
  if (name === "amp") return "&";
  if (name === "lt") return "<";
  if (name === "gt") return ">";
  return name === "quot" ? '"' : name === "apos" ? "'" : undefined;
}

const isControl = (code: number): boolean =>
  code < 0x20 && code !== 9 && code !== 10 && code !== 13;

/** [2] Char. */
export const isChar = (code: number): boolean =>
  !isControl(code) &&
  (code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff && code >> 1 !== 0x7fff));

/** Of a name: whether it is [7] QName of Namespaces in XML. */
export const isQName = (name: string): boolean =>
  // eslint-disable-next-line no-misleading-character-class
  /^[^:]+(?::[^-.0-9\xb7\u0300-\u036f\u203f\u2040:][^:]*)?$/.test(name);

export const shown = (name: string): string => (name.length > 60 ? `${name.slice(0, 60)}…` : name);

function illegal(code: number): Parser<never> {
  const number = code.toString(16).toUpperCase().padStart(4, "0");
  const cure = code === 0 ? "; if the input is UTF-16, set encoding" : "; to keep it, set lenient";
  return refuse(`XML does not allow the character U+${number}${isControl(code) ? cure : ""}`);
}

/** As many of `piece` as there are, as one string. */
export const joined = /* @__PURE__ */ parameterized(function* (piece: Parser<string>) {
  const text = new TextBuilder();
  const next = optional(piece);
  for (let more = yield* next; more !== undefined; more = yield* next) text.add(more);
  return text.text;
});

/** What stands between two quotes of either kind. */
export const quoted = <Value>(inside: (quote: string) => Parser<Value>): Parser<Value> =>
  choice(...['"', "'"].map((quote) => between(char(quote), inside(quote), char(quote))));

export const syntax = /* @__PURE__ */ perDialect(({ lenient, namespaces, isReplacement }) => {
  const forbidden = lenient ? NO_CHARACTERS : CONTROLS + NO_CHARACTERS;
  const isAllowed = (code: number): boolean => isChar(code) || (lenient && isControl(code));

  /** [3], which must be there, and `S?`. */
  const S = preceded(char(/[ \t\r\n]/, "white space"), skipWhile(/[ \t\r\n]/));
  const blanks = skipWhile(/[ \t\r\n]/);
  /** [25] */
  const Eq = between(blanks, char("="), blanks);

  /** [7] */
  const Nmtoken = takeWhile1(new RegExp(`[${NAME_REST}${NAME_START}]`, "u"), "a name");
  const nameStart = new RegExp(`[${NAME_START}]`, "u");
  /** [5]. The name of an open element must not keep its chunk alive. */
  const Name = rule(function* () {
    if (!nameStart.test((yield* peekChar) ?? "")) yield* expected("a name");
    return detach(yield* Nmtoken);
  });
  const restricted = (isRight: (name: string) => boolean): Parser<string> =>
    rule(function* () {
      const name = yield* Name;
      if (namespaces && !isRight(name))
        yield* refuse(`with namespaces, the name ${shown(name)} has a colon out of place`);
      return name;
    });
  const QName = restricted(isQName);
  const NCName = restricted((name) => !name.includes(":"));

  /** 2.11: CRLF and CR stand for LF. */
  const lineEnd = isReplacement ? char("\r") : preceded(char("\r"), lineFeed).map(() => "\n");
  const irregular = peekChar.chain((next) => {
    if (next === "\r") return lineEnd;
    return next === undefined || isAllowed(next.codePointAt(0)!)
      ? nothing
      : illegal(next.codePointAt(0)!);
  });

  /** A piece of `Char*`, with none of the characters `stops`, which are written as in a class. */
  const charsBut = (stops: string): Parser<string> =>
    choice(takeSomeWhile(new RegExp(`[^${stops}\\r${forbidden}]`, "u")), irregular);

  /** A piece of `Char*` in which `closer` does not begin. */
  const charsBefore = (closer: string): Parser<string> =>
    choice(
      charsBut(closer[0].replace(/[\]-]/, "\\$&")),
      preceded(notFollowedBy(string(closer)), char(closer[0])),
    );

  const written = optional(
    regex(
      new RegExp(`&(?:#[0-9]+|#x[0-9a-fA-F]+|[${NAME_START}][${NAME_REST}${NAME_START}]*);`, "u"),
    ),
  );

  /** [67]: the character of a [66] CharRef, or an [68] EntityRef. */
  const Reference = rule("reference", function* () {
    if ((yield* peekChar) !== "&") return yield* nothing;
    const text = yield* written;
    if (text === undefined) return yield* lenient ? char("&") : refuse(BARE_AMPERSAND);
    if (text[1] !== "#") return { type: "reference", name: text.slice(1, -1) } as EntityRef;
    const code = text[2] === "x" ? parseInt(text.slice(3), 16) : parseInt(text.slice(2), 10);
    // WFC: Legal Character.
    if (isAllowed(code)) return String.fromCodePoint(code);
    return lenient
      ? text
      : yield* refuse(`${shown(text)} is no character of XML; to read on, set lenient`);
  });

  /** [15] */
  const commentEnd = choice(
    string("-->"),
    preceded(string("--"), refuse('a comment must not have "--" in it')),
  );
  const Comment = between(
    string("<!--"),
    joined(charsBefore("--")),
    label(commentEnd, '"-->"'),
  ).map((text): Markup => ({ type: "comment", text }));

  const instructionText = joined(charsBefore("?>"));
  /** [16], with [17] PITarget. */
  const instruction = rule("instruction", function* () {
    const target = yield* NCName;
    if (target === "xml") {
      yield* refuse(
        "the XML declaration must stand at the very start; for blanks before it, set lenient, and for several documents, set fragment",
      );
    }
    if (target.toLowerCase() === "xml") yield* refuse(`the target ${target} is reserved`);
    return {
      type: "instruction",
      target,
      text: (yield* accept(S)) ? yield* instructionText : "",
    } as Markup;
  });
  const PI = between(string("<?"), instruction, string("?>"));

  return {
    S,
    blanks,
    Eq,
    Name,
    Nmtoken,
    QName,
    NCName,
    charsBut,
    charsBefore,
    Reference,
    Comment,
    PI,
  };
});
