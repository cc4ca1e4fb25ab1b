// Sections 2.1, 2.8 and 4.3.3: a document, and what stands around its root.
import {
  accept,
  between,
  choice,
  followedBy,
  location,
  must,
  optional,
  parameterized,
  type Parser,
  peek,
  preceded,
  refuse,
  rule,
  seq,
  settings,
} from "dripfeed";
import { peekChar, regex, skipBom, skipWhile, string } from "dripfeed/text";
import { sized } from "../common.js";
import { content, deliver, ordinaryFor } from "./content.js";
import { dtd } from "./dtd.js";
import { declare, Declared } from "./entities.js";
import { Reader } from "./reader.js";
import { Records } from "./records.js";
import { perDialect, quoted, syntax } from "./syntax.js";
import type { XmlOptions } from "./types.js";

const SECOND_ROOT = "a document has one root; to read several, set fragment";

/** [80] EncodingDecl, looked for in the start of the input before that is decoded. */
export function declaredEncoding(start: string): string | null | undefined {
  const text = start.trimStart();
  if (!"<?xml".startsWith(text.slice(0, 5))) return null;
  if (!text.includes(">")) return undefined;
  return /^<\?xml\s[^>]*?\sencoding\s*=\s*(["'])([A-Za-z][\w.-]*)\1/.exec(text)?.[2] ?? null;
}

const prolog = /* @__PURE__ */ perDialect((dialect) => {
  const { S, blanks, Eq, Comment, PI } = syntax(dialect);
  const setting = (name: string, value: Parser<string>): Parser<string> =>
    preceded(
      seq(string(name), Eq),
      quoted(() => value),
    );
  /** [24], [80] and [32], each after its white space. */
  const VersionInfo = setting("version", regex(/1\.[0-9]+/, 'a version such as "1.0"'));
  const EncodingDecl = setting("encoding", regex(/[A-Za-z][\w.-]*/, "the name of an encoding"));
  const SDDecl = setting("standalone", choice(string("yes"), string("no")));

  const settingsOfDocument = rule("declaration", function* () {
    yield* blanks;
    yield* VersionInfo;
    let isSpaced = yield* accept(S);
    if (isSpaced && (yield* accept(EncodingDecl))) isSpaced = yield* accept(S);
    const isStandalone = isSpaced && (yield* optional(SDDecl)) === "yes";
    yield* blanks;
    return isStandalone;
  });
  return {
    /** [23]. It gives whether the document is standalone. */
    XMLDecl: between(
      regex(/<\?xml[ \t\r\n]/, "the XML declaration"),
      settingsOfDocument,
      string("?>"),
    ),
    commentOrPI: choice(Comment, PI),
    blanks,
  };
});

/** [27] `Misc*`. Under `fragment` it stops at the declaration of the next document. */
const miscellany = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const { blanks, commentOrPI } = prolog(reader.dialect);
  for (;;) {
    yield* blanks;
    if (
      reader.options.fragment &&
      (yield* accept(followedBy(regex(/<\?xml[ \t\r\n]/, "a comment"))))
    )
      return;
    const markup = yield* optional(sized(commentOrPI, reader.maxSize));
    if (markup === undefined) return;
    reader.output.markup(markup);
    yield* deliver(reader);
  }
});

/** [22] prolog. One that declares nothing leaves in force what an earlier one has. */
const beforeRoot = /* @__PURE__ */ parameterized("prolog", function* (reader: Reader) {
  const { options, dialect, maxSize, expansion } = reader;
  const { XMLDecl, blanks } = prolog(dialect);
  if (options.lenient || options.fragment) yield* blanks;
  const isStandalone = yield* optional(sized(XMLDecl, maxSize));
  yield* miscellany(reader);
  const hasDoctype = yield* accept(followedBy(string("<!DOCTYPE")));
  if (!hasDoctype && isStandalone === undefined) return;
  const declared = (reader.declared = new Declared(options, dialect, expansion));
  declared.isStandalone = isStandalone === true;
  if (!hasDoctype) return;
  const doctype = yield* sized(
    dtd(dialect).doctypedecl((found) => declare(declared, found)),
    maxSize,
  );
  reader.output.markup({ type: "doctype", ...doctype });
  yield* deliver(reader);
  yield* miscellany(reader);
});

/** Refuses whatever stands here, outside any root, but for a start tag. */
const atStartTag = /* @__PURE__ */ rule(function* () {
  const next = yield* peekChar;
  if (next === undefined) yield* refuse("the input ends with no root element in it");
  if (next === "\0") yield* refuse("a NUL suggests UTF-16 with no byte-order mark: set encoding");
  if (next !== "<") yield* refuse("text must stand inside the root element");
  const second = (yield* peek(2))[1];
  if (second === "/") yield* refuse("this end tag closes no element");
  if (second === "!")
    yield* refuse("outside the root, only a comment or one <!DOCTYPE before it begins so");
  if (second === "?") yield* refuse("a document must have a root element before the next begins");
});

/** [1] document, or under `fragment` any number of them. */
export const document = /* @__PURE__ */ parameterized("xml", function* (options: XmlOptions) {
  const { maxDepth, maxBuffered } = yield* settings;
  const reader = new Reader(options, maxDepth, maxBuffered);
  const element = must(content(reader, ordinaryFor(reader), 0));
  yield* skipBom;
  do {
    // Files that were joined keep their byte-order marks.
    if (options.fragment) yield* skipWhile(/\ufeff/);
    yield* beforeRoot(reader);
    if (options.fragment && (yield* peekChar) === undefined) break;
    yield* atStartTag;
    yield* element;
    yield* miscellany(reader);
  } while (options.fragment);
  if ((yield* peekChar) !== undefined) {
    yield* atStartTag;
    yield* refuse(SECOND_ROOT);
  }
  const message = reader.output instanceof Records ? reader.output.whyNothing() : undefined;
  if (message !== undefined) options.onNotice?.({ message, location: yield* location });
});
