// Sections 2.8, 3.2, 3.3, 4.2 and 4.7: the document type declaration and its internal subset.
import {
  accept,
  between,
  choice,
  lazy,
  many,
  optional,
  type Parser,
  preceded,
  refuse,
  rule,
  sepBy1,
  seq,
  skipMany,
  terminated,
} from "dripfeed";
import { char, peekChar, regex, string, takeWhile } from "dripfeed/text";
import { nothing } from "../common.js";
import { type EntityRef, joined, perDialect, quoted, syntax } from "./syntax.js";
import { tags, type Value } from "./tags.js";

interface ExternalId {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

export interface EntityDecl {
  readonly type: "entity";
  readonly name: string;
  readonly isParameter: boolean;
  /** The replacement text, or `undefined` for an external entity. */
  readonly text: string | undefined;
  readonly isUnparsed: boolean;
}

export interface AttDef {
  readonly name: string;
  readonly isCdata: boolean;
  readonly value: Value | undefined;
}

export interface AttlistDecl {
  readonly type: "attlist";
  readonly element: string;
  readonly definitions: readonly AttDef[];
}

/** A reference is to a parameter entity. What matters only to validation is `undefined`. */
export type Declaration = EntityDecl | AttlistDecl | EntityRef | undefined;

const PE_INSIDE =
  "in the internal subset, a parameter entity must not be used inside a declaration";

export const dtd = /* @__PURE__ */ perDialect((dialect) => {
  const { S, blanks, Name, Nmtoken, QName, NCName, charsBut, Reference, Comment, PI } =
    syntax(dialect);
  const { AttValue } = tags(dialect);
  const spaced = <Result>(parser: Parser<Result>): Parser<Result> =>
    between(blanks, parser, blanks);
  const declaration = <Result>(keyword: string, body: Parser<Result>): Parser<Result> =>
    between(string(keyword), preceded(S, terminated(body, blanks)), char(">"));

  /** [11] and [12]. By 4.2.2, the white space of a public identifier is normalized. */
  const SystemLiteral = quoted((quote) => joined(charsBut(quote)));
  const PubidLiteral = quoted((quote) =>
    takeWhile(quote === '"' ? /[-\w \r\n'()+,./:=?;!*#@$%]/ : /[-\w \r\n()+,./:=?;!*#@$%]/),
  ).map((id) => id.trim().replace(/\s+/g, " "));

  /** [75], or in a notation [83] PublicID too. */
  const identifier = (system: Parser<string | undefined>): Parser<ExternalId> =>
    rule(function* () {
      const isPublic = (yield* choice(string("SYSTEM"), string("PUBLIC"))) === "PUBLIC";
      yield* S;
      if (isPublic) return { publicId: yield* PubidLiteral, systemId: yield* system };
      return { publicId: undefined, systemId: yield* SystemLiteral };
    });
  const ExternalID = identifier(preceded(S, SystemLiteral));

  const occurrence = accept(char(/[?*+]/, '"?", "*" or "+"'));
  /** [48] */
  const cp: Parser<unknown> = lazy(() => seq(choice(QName, seq(char("("), group)), occurrence));
  /** [49] choice or [50] seq, after its "(". */
  const group: Parser<unknown> = rule(function* () {
    yield* spaced(cp);
    const separator = yield* optional(choice(char("|"), char(",")));
    if (separator) yield* sepBy1(spaced(cp), char(separator));
    yield* char(")");
  });
  /** [51], after its "(". */
  const Mixed = rule(function* () {
    yield* terminated(string("#PCDATA"), blanks);
    const names = yield* many(preceded(char("|"), spaced(QName)));
    yield* char(")");
    yield* names.length > 0 ? char("*") : optional(char("*"));
  });
  /** [46], with [47] children. */
  const contentspec = choice(
    string("EMPTY"),
    string("ANY"),
    seq(char("("), blanks, choice(Mixed, seq(group, occurrence))),
  );
  /** [45] */
  const elementdecl = declaration("<!ELEMENT", seq(QName, S, contentspec));

  const alternatives = (name: Parser<string>): Parser<unknown> =>
    between(char("("), sepBy1(spaced(name), char("|")), char(")"));
  /** [54]: [55] StringType, [56] TokenizedType, [58] NotationType or [59] Enumeration. */
  const AttType = choice(
    string("CDATA"),
    regex(/ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?/, "a type such as ID"),
    seq(string("NOTATION"), S, alternatives(Name)),
    alternatives(Nmtoken),
  );
  /** [60] */
  const DefaultDecl = choice(
    choice(string("#REQUIRED"), string("#IMPLIED")).map(() => undefined),
    preceded(optional(seq(string("#FIXED"), S)), AttValue),
  );
  /** [53], after its white space. */
  const AttDef = seq(QName, S, AttType, S, DefaultDecl).map(([name, , type, , value]): AttDef => ({
    name,
    isCdata: type === "CDATA",
    value,
  }));
  /** [52] */
  const AttlistDecl = declaration(
    "<!ATTLIST",
    rule(function* () {
      const element = yield* QName;
      const definitions: AttDef[] = [];
      while (yield* accept(S)) {
        const definition = yield* optional(AttDef);
        if (definition) definitions.push(definition);
      }
      return { type: "attlist", element, definitions } as AttlistDecl;
    }),
  );

  /** [9]. By 4.5, character references are replaced now, and others when the entity is used. */
  const EntityValue = quoted((quote) =>
    joined(
      choice(
        charsBut(`%&${quote}`),
        Reference.map((found) => (typeof found === "string" ? found : `&${found.name};`)),
        // WFC: PEs in Internal Subset.
        peekChar.chain((next) => (next === "%" ? refuse(PE_INSIDE) : nothing)),
      ),
    ),
  );
  /** [70]: [71] GEDecl or [72] PEDecl, with [76] NDataDecl. */
  const EntityDecl = declaration(
    "<!ENTITY",
    rule(function* () {
      const isParameter = yield* accept(seq(char("%"), S));
      const name = yield* terminated(NCName, S);
      const text = yield* choice(
        EntityValue,
        ExternalID.map(() => undefined),
      );
      const mayBeUnparsed = text === undefined && !isParameter && (yield* accept(S));
      const isUnparsed = mayBeUnparsed && (yield* accept(seq(string("NDATA"), S, NCName)));
      return { type: "entity", name, isParameter, text, isUnparsed } as EntityDecl;
    }),
  );

  /** [82] */
  const NotationDecl = declaration(
    "<!NOTATION",
    seq(NCName, S, identifier(optional(preceded(S, optional(SystemLiteral))))),
  );

  /** [69] */
  const PEReference = between(char("%"), Name, char(";")).map((name): EntityRef => ({
    type: "reference",
    name,
  }));

  /** [29] markupdecl or [28a] DeclSep. */
  const markupdecl: Parser<Declaration> = choice(
    AttlistDecl,
    EntityDecl,
    PEReference,
    choice(elementdecl, NotationDecl, PI, Comment, S).map(() => undefined),
  );

  /** [28] doctypedecl, where `declare` takes each declaration of the [28b] intSubset. */
  const doctypedecl = (
    declare: (found: Declaration) => Parser<unknown>,
  ): Parser<{ name: string } & ExternalId> =>
    declaration(
      "<!DOCTYPE",
      rule("doctype", function* () {
        const name = yield* QName;
        const id = (yield* accept(S)) ? yield* optional(terminated(ExternalID, blanks)) : undefined;
        yield* optional(between(char("["), skipMany(markupdecl.chain(declare)), char("]")));
        return { name, publicId: id?.publicId, systemId: id?.systemId };
      }),
    );

  // WFC: PE Between Declarations.
  return { doctypedecl, asDeclarations: many(markupdecl) };
});
