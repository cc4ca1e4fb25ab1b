// Sections 2.4, 2.7 and 3.1: the tags and the text between them, with no entity expanded yet.
import {
  accept,
  between,
  choice,
  followedBy,
  many,
  optional,
  type Parser,
  refuse,
  rule,
  succeed,
  terminated,
} from "dripfeed";
import { char, string } from "dripfeed/text";
import { define } from "../common.js";
import { type EntityRef, joined, perDialect, predefined, quoted, shown, syntax } from "./syntax.js";
import type { Attributes, Markup } from "./types.js";

/** An attribute's value, in which references to entities are still to be expanded. */
export type Value = readonly (string | EntityRef)[];

export interface StartTag {
  readonly type: "start";
  readonly name: string;
  readonly attributes: Attributes;
  /** The values that have references to entities. `attributes` only keeps their places. */
  readonly unexpanded: [name: string, value: Value][] | undefined;
  readonly isEmpty: boolean;
}

export type Item =
  string | EntityRef | StartTag | { readonly type: "end"; readonly name: string } | Markup;

export const tags = /* @__PURE__ */ perDialect((dialect) => {
  const { S, blanks, Eq, Name, charsBut, charsBefore, Reference, Comment, PI } = syntax(dialect);
  const reference = Reference.map((found) =>
    typeof found === "string" ? found : (predefined(found.name) ?? found),
  );
  const notHere = (text: string, reason: string): Parser<never> =>
    followedBy(string(text)).chain(() => refuse(reason));

  /** The inside of [10] AttValue. By 3.3.3, each white space that is written out becomes a blank. */
  const valueBefore = (quote: string): Parser<Value> => {
    const chars = charsBut(`<&${quote}`).map((text) => text.replace(/[\t\n\r]/g, " "));
    // WFC: No < in Attribute Values.
    const part = optional(
      choice(chars, reference, notHere("<", 'a value must not have "<" in it: write &lt;')),
    );
    return rule(function* () {
      const parts: (string | EntityRef)[] = [];
      let text = "";
      for (let next = yield* part; next !== undefined; next = yield* part) {
        if (typeof next === "string") text += next;
        else {
          parts.push(text, next);
          text = "";
        }
      }
      return [...parts, text];
    });
  };
  const AttValue = quoted(valueBefore);

  /** [40] STag, or [44] EmptyElemTag but for its ">", with each [41] Attribute. */
  const STag = rule("tag", function* () {
    yield* char("<");
    const name = yield* Name;
    const attributes: Attributes = {};
    let unexpanded: StartTag["unexpanded"];
    while (yield* accept(S)) {
      const key = yield* optional(Name);
      if (key === undefined) break;
      // WFC: Unique Att Spec.
      if (Object.hasOwn(attributes, key))
        yield* refuse(`the attribute ${shown(key)} is given twice`);
      yield* Eq;
      const value = yield* AttValue;
      define(attributes, key, value[0]);
      if (value.length > 1) (unexpanded ??= []).push([key, value]);
    }
    const isEmpty = (yield* choice(char(">"), followedBy(string("/>")))) === "/>";
    if (isEmpty) yield* char("/");
    return { type: "start", name, attributes, unexpanded, isEmpty } as StartTag;
  });

  /** [42] */
  const ETag = between(string("</"), terminated(Name, blanks), char(">"));

  /** A piece of [14] CharData. */
  const CharData = choice(
    charsBut("<&\\]"),
    notHere("]]>", 'text must not have "]]>" in it: write ]]&gt;'),
    char("]"),
  );

  /** A piece of [20] CData. */
  const CData = charsBefore("]]>");
  /** [18], where `read` goes through the pieces. */
  const CDSect = <Result, Emitted>(
    read: (piece: Parser<string>) => Parser<Result, string, Emitted>,
  ): Parser<Result, string, Emitted> => between(string("<![CDATA["), read(CData), string("]]>"));

  /** 4.3.2: an entity's replacement text, as it is read in content and in a value. */
  const item: Parser<Item> = choice(
    CharData,
    reference,
    CDSect(joined),
    Comment,
    PI,
    ETag.map((name) => ({ type: "end" as const, name })),
    STag.chain((tag) => (tag.isEmpty ? char(">").map(() => tag) : succeed(tag))),
  );

  return {
    reference,
    AttValue,
    STag,
    ETag,
    CharData,
    CDSect,
    asContent: many(item),
    asValue: valueBefore(""),
  };
});
