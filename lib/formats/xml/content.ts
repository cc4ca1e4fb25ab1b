// Section 3: elements and their content, one part at a time. Open elements are on the reader's stack,
// not in calls, so that those of the input, of an entity and of the shortcut all go the same way.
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
  refuse,
  succeed,
} from "dripfeed";
import { char, peekChar } from "dripfeed/text";
import { define, sized } from "../common.js";
import { enter, expandedValue, NODE_WEIGHT, resolve } from "./entities.js";
import type { Reader } from "./reader.js";
import { shown, syntax } from "./syntax.js";
import { type StartTag, tags } from "./tags.js";
import type { Markup } from "./types.js";

type Emitting = Parser<unknown, string, unknown>;

const LONG_TEXT = "raise maxBuffered, or to get long text as it arrives, set pieces";

const send = (value: unknown): Emitting => (value === undefined ? succeed(undefined) : emit(value));

export const sendMarkup = /* @__PURE__ */ parameterized(function* (reader: Reader, markup: Markup) {
  if (!reader.emitsMarkup) return;
  yield* send(reader.output.endText());
  // That of an entity is used again.
  yield* emit<unknown>({ ...markup });
});

/** Stops a text or an element that has grown too large to be held. */
const checkSizes = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const { output, maxBuffered, maxSize } = reader;
  if (output.textLength > maxBuffered)
    yield* overLimit(`a text is longer than ${maxBuffered} characters; ${LONG_TEXT}`);
  if (output.isBuilding && reader.isTooLarge((yield* location).offset))
    yield* overLimit(`an element at the path is longer than ${maxSize} characters; raise maxSize`);
});

const open = /* @__PURE__ */ parameterized(function* (reader: Reader, tag: StartTag, at: Location) {
  const attributes = { ...tag.attributes };
  for (const [name, value] of tag.unexpanded ?? [])
    define(attributes, name, yield* expandedValue(reader.declared, value));
  const failure = reader.admit(tag.name, attributes, at);
  yield* failure ?? send(reader.opened(attributes, at));
});

/** 4.4.2: the content of an entity, in place of a reference to it that stands at `at`. */
const included: (reader: Reader, name: string, at: Location) => Emitting =
  /* @__PURE__ */ parameterized(function* (reader: Reader, name: string, at: Location) {
    const { declared, output, names, expansion } = reader;
    const entity = yield* resolve(declared, name, at);
    if (typeof entity === "string") return yield* send(output.text(entity));
    const depth = names.length;
    for (const item of yield* enter(declared, entity, tags(declared.inEntities).asContent)) {
      if (typeof item === "string") yield* send(output.text(item));
      else if (item.type === "reference") yield* included(reader, item.name, at);
      else if (item.type === "start") {
        yield* send(output.endText());
        expansion.held += NODE_WEIGHT;
        yield* open(reader, item, at);
        if (item.isEmpty) yield* send(reader.close());
      } else if (item.type === "end") {
        // 4.3.2: an element ends in the entity in which it begins.
        if (names.length === depth)
          yield* refuse(`the entity &${shown(name)}; closes an element that it has not opened`, {
            at,
          });
        yield* send(output.endText());
        if (item.name !== names.at(-1)) yield* reader.unclosed(`</${shown(item.name)}>`);
        yield* send(reader.close());
      } else yield* sendMarkup(reader, item);
      if (output.textLength > reader.maxBuffered) yield* checkSizes(reader);
      if (!output.isBuilding && output.textLength === 0) expansion.held = 0;
    }
    if (names.length > depth) yield* reader.unclosed(`the end of the entity &${shown(name)};`);
    declared.open.delete(entity);
    return undefined;
  });

const eachPiece = /* @__PURE__ */ parameterized(
  "text",
  function* ({ output }: Reader, piece: Parser<string | undefined>) {
    for (let text = yield* piece; text !== undefined; text = yield* piece)
      yield* send(output.text(text));
  },
);

/** Hands all the pieces that come to the output, within the limit for what that holds. */
function textOf(reader: Reader, piece: Parser<string>): Emitting {
  const { output, maxSize, maxBuffered } = reader;
  const all = eachPiece(reader, optional(piece));
  if (output.isBuilding && maxSize < maxBuffered) return sized(all, maxSize);
  return output.holdsText ? limit(all, maxBuffered, LONG_TEXT) : all;
}

/** [40] or [44], which begins an [39] element. */
export const startTag = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const at = yield* location;
  const tag = yield* sized(tags(reader.dialect).STag, reader.maxSize);
  yield* open(reader, tag, at);
  reader.isClosing = tag.isEmpty;
});

/** [42], with the WFC: Element Type Match. */
const endTag = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const ETag = sized(tags(reader.dialect).ETag, reader.maxSize);
  if (reader.isClosing) yield* char(">");
  else {
    const name = yield* followedBy(ETag);
    if (name !== reader.names.at(-1)) yield* reader.unclosed(`</${shown(name)}>`);
    yield* ETag;
  }
  yield* checkSizes(reader);
  yield* send(reader.close());
});

/** One part of [43] content, or the end tag after it. */
export const content = /* @__PURE__ */ parameterized("content", function* (reader: Reader) {
  const { dialect, maxSize, output } = reader;
  const { CharData, CDSect, reference } = tags(dialect);
  const next = yield* peekChar;
  const second = next === "<" ? (yield* peek(2))[1] : undefined;
  if (reader.isClosing) yield* endTag(reader);
  else if (next === "&") {
    const at = yield* location;
    const found = yield* sized(reference, maxSize);
    yield* typeof found === "string" ? send(output.text(found)) : included(reader, found.name, at);
  } else if (next !== "<") yield* textOf(reader, CharData);
  else if (second === "!" || second === "?") {
    const { Comment, PI } = syntax(dialect);
    if (!(yield* accept(CDSect((piece) => textOf(reader, piece))))) {
      yield* sendMarkup(reader, yield* sized(choice(Comment, PI), maxSize));
    }
  } else {
    if (second !== undefined) yield* send(output.endText());
    yield* second === "/" ? endTag(reader) : startTag(reader);
  }
  yield* checkSizes(reader);
});
