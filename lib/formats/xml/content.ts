// Section 3: elements and their content. Open elements are on the reader's stack, not in calls, so
// that an entity's elements and those of the input go the same way.
import {
  accept,
  choice,
  emit,
  followedBy,
  limit,
  location,
  type Location,
  optional,
  overLimit,
  parameterized,
  type Parser,
  peek,
  position,
  refuse,
} from "dripfeed";
import { peekChar, shortcut } from "dripfeed/text";
import { define, sized } from "../common.js";
import { enter, expandedValue, NODE_WEIGHT, resolve } from "./entities.js";
import type { Reader } from "./reader.js";
import { scanEndTag, scanStartTag, scanText } from "./scan.js";
import { shown, syntax } from "./syntax.js";
import { type StartTag, tags } from "./tags.js";

export type Emitting<Value = void> = Parser<Value, string, unknown>;

const LONG_TEXT = "raise maxBuffered, or to get long text as it arrives, set pieces";

/** Emits what has become due. */
export const deliver = /* @__PURE__ */ parameterized(function* ({ output }: Reader) {
  for (let value = output.take(); value !== undefined; value = output.take()) yield* emit(value);
});

/** The attributes of a tag as an object of their own, with their references expanded. */
const expandedAttributes = /* @__PURE__ */ parameterized(function* (reader: Reader, tag: StartTag) {
  const attributes = { ...tag.attributes };
  for (const [name, value] of tag.unexpanded ?? [])
    define(attributes, name, yield* expandedValue(reader.declared, value));
  return attributes;
});

const tooLong = ({ maxBuffered }: Reader): Parser<never, unknown> =>
  overLimit(`a text is longer than ${maxBuffered} characters; ${LONG_TEXT}`);

/** 4.4.2: the content of an entity, in place of a reference to it that stands at `at`. */
const included: (reader: Reader, name: string, at: Location) => Emitting =
  /* @__PURE__ */ parameterized(function* (reader: Reader, name: string, at: Location) {
    const { declared, output, names, expansion } = reader;
    const entity = yield* resolve(declared, name);
    if (typeof entity === "string") return output.text(entity);
    const depth = names.length;
    for (const item of yield* enter(entity, tags(declared.inEntities).asContent)) {
      if (typeof item === "string") output.text(item);
      else if (item.type === "reference") yield* included(reader, item.name, at);
      else if (item.type === "start") {
        output.endText();
        expansion.held += NODE_WEIGHT;
        const failure = reader.open(item.name, yield* expandedAttributes(reader, item), at);
        if (failure) yield* failure;
        if (item.isEmpty) reader.close();
      } else if (item.type === "end") {
        // 4.3.2: an element ends in the entity in which it begins.
        if (names.length === depth)
          yield* refuse(`the entity &${shown(name)}; closes an element that it has not opened`, {
            at,
          });
        if (item.name !== names.at(-1)) yield* reader.unclosed(`</${shown(item.name)}>`);
        output.endText();
        reader.close();
      } else output.markup(item);
      if (output.textLength > reader.maxBuffered) yield* tooLong(reader);
      if (!output.isBuilding && output.textLength === 0) expansion.held = 0;
      for (let value = output.take(); value !== undefined; value = output.take())
        yield* emit(value);
    }
    if (names.length > depth) yield* reader.unclosed(`the end of the entity &${shown(name)};`);
    entity.isOpen = false;
  });

/** Hands each piece of text to the output. It gives "", as none is left for its caller to hand on. */
const eachPiece = /* @__PURE__ */ parameterized(function* (
  reader: Reader,
  piece: Parser<string | undefined>,
) {
  for (let text = yield* piece; text !== undefined; text = yield* piece) {
    reader.output.text(text);
    if (!reader.output.holdsText) yield* deliver(reader);
  }
  return "";
});

const passOn = (reader: Reader, piece: Parser<string | undefined>): Emitting<string> =>
  limit(
    eachPiece(reader, piece),
    reader.output.holdsText ? reader.maxBuffered : Infinity,
    LONG_TEXT,
  );

const charData = /* @__PURE__ */ parameterized("text", function* (reader: Reader) {
  return yield* passOn(reader, optional(tags(reader.dialect).CharData));
});

/** [42], with the WFC: Element Type Match. */
const endTag = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const ETag = sized(tags(reader.dialect).ETag, reader.maxSize);
  const name = yield* followedBy(ETag);
  if (name !== reader.names.at(-1)) yield* reader.unclosed(`</${shown(name)}>`);
  return yield* ETag;
});

/** The parsers of one parse that have a shortcut. */
export interface Ordinary {
  readonly startTag: Parser<StartTag>;
  readonly endTag: Parser<string>;
  readonly text: Emitting<string>;
}

export function ordinaryFor(reader: Reader): Ordinary {
  const { dialect, maxSize, names } = reader;
  return {
    startTag: shortcut(sized(tags(dialect).STag, maxSize), scanStartTag),
    endTag: shortcut(sized(endTag(reader), maxSize), (view) =>
      scanEndTag(view, names[names.length - 1]),
    ),
    text: shortcut(charData(reader), scanText),
  };
}

/** [67] Reference, [18] CDSect, [16] PI or [15] Comment. */
const otherContent = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const { dialect, maxSize, output } = reader;
  const { reference, CDSect } = tags(dialect);
  const { Comment, PI } = syntax(dialect);
  if ((yield* peekChar) === "&") {
    const at = yield* location;
    const found = yield* sized(reference, maxSize);
    if (typeof found === "string") output.text(found);
    else yield* included(reader, found.name, at);
  } else if (!(yield* accept(CDSect((piece) => passOn(reader, optional(piece)))))) {
    output.markup(yield* sized(choice(Comment, PI), maxSize));
  }
});

/**
 * [43] content and [42] ETag, until only `depth` elements are open. Where that many are open to begin
 * with, it reads one whole [39] element.
 */
export const content: (reader: Reader, ordinary: Ordinary, depth: number) => Emitting =
  /* @__PURE__ */ parameterized(
    "content",
    function* (reader: Reader, ordinary: Ordinary, depth: number) {
      const { output, names } = reader;
      do {
        const next = yield* peekChar;
        const second = next === "<" ? (yield* peek(2))[1] : undefined;
        if (next === undefined) yield* reader.unclosed("the end of the input");
        else if (next !== "<" && next !== "&") output.text(yield* ordinary.text);
        else if (next === "&" || second === "!" || second === "?") yield* otherContent(reader);
        else if (output.textLength > 0 && second !== undefined) output.endText();
        else if (second === "/" && names.length > 0) {
          yield* ordinary.endTag;
          reader.close();
        } else {
          const at = yield* location;
          const tag = yield* ordinary.startTag;
          const attributes = tag.unexpanded
            ? yield* expandedAttributes(reader, tag)
            : tag.attributes;
          const { isBuilding } = output;
          const failure = reader.open(tag.name, attributes, at);
          if (failure !== undefined) yield* failure;
          if (tag.isEmpty) reader.close();
          else if (output.isBuilding && !isBuilding) {
            const left = reader.maxSize - ((yield* position) - at.offset);
            yield* limit(
              content(reader, ordinary, names.length - 1),
              left,
              "this element is too large to build; raise maxSize",
            );
          }
        }
        if (output.textLength > reader.maxBuffered) yield* tooLong(reader);
        for (let value = output.take(); value !== undefined; value = output.take())
          yield* emit(value);
      } while (names.length > depth);
    },
  );
