// Section 2.1: a document, or under `fragment` any number of them.
import { each, location, must, parameterized, peek, refuse, rule, settings } from "dripfeed";
import { peekChar, shortcut, skipBom, skipWhile } from "dripfeed/text";
import { NO_RECORD, type NoRecord } from "../common.js";
import { content, startTag } from "./content.js";
import { beforeRoot, miscellany } from "./prolog.js";
import { Reader } from "./reader.js";
import { Records } from "./records.js";
import { type Scanned, scanPart, takeIn } from "./scan.js";
import { Sheet } from "./sheet.js";
import type { XmlOptions } from "./types.js";

const SECOND_ROOT = "a document has one root; to read several, set fragment";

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

/** What follows a root, up to the end of the input or the start tag of the next. */
const afterRoot = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  const { fragment } = reader.options;
  yield* miscellany(reader);
  if (fragment) {
    // Files that were joined keep their byte-order marks.
    yield* skipWhile(/\ufeff/);
    yield* beforeRoot(reader);
  }
  if ((yield* peekChar) === undefined) return;
  yield* atStartTag;
  yield* fragment ? startTag(reader) : refuse(SECOND_ROOT);
});

/** It emits what it reads by itself, and so leaves nothing to `takeIn`. */
const part = /* @__PURE__ */ parameterized(function* (reader: Reader) {
  yield* must(reader.names.length > 0 ? content(reader) : afterRoot(reader));
  return NO_RECORD as Scanned | NoRecord;
});

/** [1] */
export const document = /* @__PURE__ */ parameterized("xml", function* (options: XmlOptions) {
  const { maxDepth, maxBuffered } = yield* settings;
  const reader = new Reader(options, maxDepth, maxBuffered);
  yield* skipBom;
  yield* beforeRoot(reader);
  if (!options.fragment) {
    yield* atStartTag;
    yield* startTag(reader);
  }
  const sheet = new Sheet();
  const next = shortcut(part(reader), (view) => scanPart(view, sheet, reader));
  yield* each(
    next.map((found) => (found === NO_RECORD ? found : (takeIn(reader, found) ?? NO_RECORD))),
    { omit: NO_RECORD },
  );
  if (reader.names.length > 0) yield* reader.unclosed("the end of the input");
  const message = reader.output instanceof Records ? reader.output.whyNothing() : undefined;
  if (message !== undefined) options.onNotice?.({ message, location: yield* location });
});
