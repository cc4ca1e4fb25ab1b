import { type Parser, withDefaults } from "dripfeed";
import { withDeclaredEncoding } from "dripfeed/text";
import { checked } from "../common.js";
import { document } from "./document.js";
import { declaredEncoding } from "./prolog.js";
import type { XmlEvent, XmlOptions, XmlValue } from "./types.js";

/** Feeds that say Latin-1 or ASCII often hold the quotes and dashes of Windows. */
function encodingOfFeed(start: string): string | null | undefined {
  const label = declaredEncoding(start);
  return label && /^(?:iso-8859-1|latin1|(?:us-)?ascii)$/i.test(label) ? "windows-1252" : label;
}

function check({ path, entities }: XmlOptions): void {
  const isText = (value: unknown): boolean => typeof value === "string";
  const isSteps = Array.isArray(path) && path.length > 0 && path.every(isText);
  if (path !== undefined && typeof path !== "function" && !isSteps) {
    throw new TypeError(
      'path is an array of names and "*" from the root on, such as ["rss", "*", "item"], or a function',
    );
  }
  const isTable =
    typeof entities === "object" && entities !== null && !(Symbol.iterator in entities);
  if (entities !== undefined && !(isTable && Object.values(entities).every(isText))) {
    throw new TypeError("entities is an object that gives each name its text");
  }
}

/**
 * Emits the events of an XML 1.0 document, or with `path` its elements there. It checks that the
 * document is well formed, applies its internal DTD subset, and never reads anything external.
 *
 * ```ts
 * for await (const item of parseStream(xml({ path: ["rss", "channel", "item"] }), response)) show(item);
 * ```
 */
export function xml(options?: undefined): Parser<void, string, XmlEvent>;
export function xml<const Options extends XmlOptions>(
  options?: Options,
): Parser<void, string, XmlValue<Options>>;
export function xml(given?: XmlOptions): Parser<void, string, unknown> {
  const options: XmlOptions = { ...checked(given, "xml") };
  check(options);
  const parser = withDefaults(document(options), { encoding: options.encoding });
  return withDeclaredEncoding(parser, options.lenient ? encodingOfFeed : declaredEncoding);
}
