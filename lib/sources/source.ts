import type { Options } from "../engine/settings.js";

/** An RxJS or platform Observable. */
interface Subscribable<T> {
  subscribe(...args: never[]): unknown;
  forEach(next: (value: T) => void): unknown;
}

/** Anything that gives `T`s one after another. */
export type Many<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T> | Subscribable<T>;

type Binary = Uint8Array | ArrayBuffer;
/** A `Response`, a `Request` or a `Blob`. */
type Content = { arrayBuffer(): Promise<unknown> } & (
  { readonly body: unknown } | { stream(): unknown }
);
export type ByteSource = Binary | Content | Many<Binary>;
export type TextSource = string | Binary | Content | Many<string | Binary>;

/** What a parser of `Element`s can read: text or bytes, whole or in chunks, or the items themselves. */
export type Source<Element = string> =
  | Many<Element>
  | (string extends Element ? TextSource : never)
  | (number extends Element ? ByteSource : never);

/** A parser of two kinds of element can read neither. This is there for a type error to quote. */
type IfMixed<Element> = [Element] extends [never]
  ? "this parser mixes text and bytes: put its text parsers inside decoded()"
  : never;

/** A driver's arguments after the parser. Text stands for its UTF-8 only under `input: "bytes"`. */
export type SourceAndOptions<Element> =
  | [source: Source<Element> | IfMixed<Element>, options?: Options]
  | (number extends Element
      ? [source: TextSource, options: Options & { readonly input: "bytes" }]
      : never);

/** One chunk, or one item, for a parser of `Element`s. */
export type ChunkFor<Element> =
  | Element
  | IfMixed<Element>
  | (string extends Element ? string | Binary : never)
  | (number extends Element ? Binary : never);
