import type { Notice } from "../common.js";

/** The options of `xml`. */
export interface XmlOptions {
  /**
   * Emits the elements at this path of names and `"*"`, from the root on, in place of events. A
   * function is asked about the names of the open elements, from the outside in, until it accepts.
   */
  readonly path?: readonly string[] | ((names: readonly string[]) => boolean);
  /** Hears of a path that has matched nothing, once the input is over. */
  readonly onNotice?: (notice: Notice) => void;
  /** Checks Namespaces in XML 1.0, and gives elements their `uri`, `local` and `prefixes`. */
  readonly namespaces?: boolean;
  /** Emits comments, processing instructions and the document type too. */
  readonly markup?: boolean;
  /** Emits text as it arrives, so that its length has no limit. */
  readonly pieces?: boolean;
  /** Takes any number of roots, each of which may have a prolog of its own. */
  readonly fragment?: boolean;
  /** The text of entities that the document does not declare, such as `{ nbsp: "\u00a0" }`. */
  readonly entities?: Readonly<Record<string, string>>;
  /** Takes blanks before the declaration, a bare `&`, unknown references and control characters. */
  readonly lenient?: boolean;
  /** The encoding of bytes with no byte-order mark, whatever their declaration says. */
  readonly encoding?: string;
  /** The most characters in a tag, a comment, the DTD or an element of `path`. The default is 4 Mi. */
  readonly maxSize?: number;
  /** The most characters that entities and defaults add: by default 8 Mi, or ten times the input. */
  readonly maxExpansion?: number;
}

export type Attributes = Record<string, string>;

export interface ExpandedName {
  /** The namespace, or `""` for none. */
  readonly uri: string;
  readonly local: string;
}

export interface InScope extends ExpandedName {
  /** The namespace of each prefix in scope. The default one is under `""`. */
  readonly prefixes: Readonly<Record<string, string>>;
}

export type Markup =
  | { readonly type: "comment"; readonly text: string }
  | { readonly type: "instruction"; readonly target: string; readonly text: string }
  | {
      readonly type: "doctype";
      readonly name: string;
      readonly publicId: string | undefined;
      readonly systemId: string | undefined;
    };

/** `Yes` if the option is set, `No` if it is not, and either if its type does not tell. */
type If<Options, Name extends keyof XmlOptions, Yes, No> = Name extends keyof Options
  ? Options[Name] extends infer Value
    ? Value extends false | undefined
      ? No
      : Yes
    : never
  : No;

/** What `xml` emits without `path`. Give it the options that add to it: `XmlEvent<{ markup: true }>`. */
export type XmlEvent<Options extends XmlOptions = Record<never, never>> =
  | ({ readonly type: "open"; readonly name: string; readonly attributes: Attributes } & If<
      Options,
      "namespaces",
      InScope,
      unknown
    >)
  | { readonly type: "text"; readonly text: string }
  | ({ readonly type: "close"; readonly name: string } & If<
      Options,
      "namespaces",
      ExpandedName,
      unknown
    >)
  | If<Options, "markup", Markup, never>;

interface Element<Child> {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: (Child | string)[];
}
/* eslint-disable @typescript-eslint/no-empty-object-type -- only an interface can refer to itself so */
export interface PlainElement extends Element<PlainElement> {}
interface ElementInScope extends Element<ElementInScope>, InScope {}

/** What `xml` emits with `path`. With namespaces it is `XmlElement<{ namespaces: true }>`. */
export type XmlElement<Options extends XmlOptions = Record<never, never>> = If<
  Options,
  "namespaces",
  ElementInScope,
  PlainElement
>;

export type XmlValue<Options extends XmlOptions> = If<
  Options,
  "path",
  XmlElement<Options>,
  XmlEvent<Options>
>;
