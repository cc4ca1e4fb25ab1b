// Sections 2.8 and 4.3.3: what stands around the root of a document.
import {
  accept,
  between,
  choice,
  followedBy,
  optional,
  parameterized,
  type Parser,
  preceded,
  rule,
  seq,
} from "dripfeed";
import { regex, string } from "dripfeed/text";
import { sized } from "../common.js";
import { sendMarkup } from "./content.js";
import { dtd } from "./dtd.js";
import { declare, Declared } from "./entities.js";
import type { Reader } from "./reader.js";
import { perDialect, quoted, syntax } from "./syntax.js";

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
export const miscellany = /* @__PURE__ */ parameterized(function* (reader: Reader) {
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
    yield* sendMarkup(reader, markup);
  }
});

/** [22] prolog. One that declares nothing leaves in force what an earlier one has. */
export const beforeRoot = /* @__PURE__ */ parameterized("prolog", function* (reader: Reader) {
  const { options, dialect, maxSize, expansion } = reader;
  const { XMLDecl, blanks } = prolog(dialect);
  if (options.lenient || options.fragment) yield* blanks;
  const isStandalone = yield* optional(sized(XMLDecl, maxSize));
  yield* miscellany(reader);
  const hasDoctype = yield* accept(followedBy(string("<!DOCTYPE")));
  if (!hasDoctype && isStandalone === undefined) return;
  const declared = (reader.declared = new Declared(options, dialect, expansion, reader.maxDepth));
  declared.isStandalone = isStandalone === true;
  if (!hasDoctype) return;
  const doctype = yield* sized(
    dtd(dialect).doctypedecl((found) => declare(declared, found)),
    maxSize,
  );
  yield* sendMarkup(reader, { type: "doctype", ...doctype });
  yield* miscellany(reader);
});
