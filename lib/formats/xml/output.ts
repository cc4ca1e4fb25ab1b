// What becomes of the parts of a document: events, or the elements at a path.
import { TextBuilder } from "../text-builder.js";
import type { Namespaces } from "./namespaces.js";
import type { Attributes, Markup, XmlOptions } from "./types.js";

export abstract class Output {
  /** An element is being built. */
  isBuilding = false;
  /** Text is kept until it is whole. */
  holdsText = false;
  /** The text since the last tag. Nearly always it comes in one piece. */
  private first = "";
  private more: TextBuilder | undefined = undefined;
  private readonly ready: unknown[] = [];
  private given = 0;
  private taken = 0;

  constructor(protected readonly namespaces: Namespaces | undefined) {}

  /** `names` are those of the open elements, this one included. */
  abstract open(names: readonly string[], attributes: Attributes): void;
  abstract close(name: string): void;
  abstract markup(markup: Markup): void;
  protected abstract wholeText(text: string): void;

  get textLength(): number {
    return this.more === undefined ? this.first.length : this.more.length;
  }

  text(piece: string): void {
    if (piece.length === 0) return;
    if (!this.holdsText) this.wholeText(piece);
    else if (this.first.length === 0) this.first = piece;
    else (this.more ??= new TextBuilder(this.first)).add(piece);
  }

  endText(): void {
    if (this.first.length === 0) return;
    this.wholeText(this.more === undefined ? this.first : this.more.text);
    this.first = "";
    this.more = undefined;
  }

  /** The next value that is due to be emitted. */
  take(): unknown {
    if (this.taken === this.given) return undefined;
    const value = this.ready[this.taken];
    this.ready[this.taken++] = undefined;
    if (this.taken === this.given) this.taken = this.given = 0;
    return value;
  }

  protected give(value: unknown): void {
    this.ready[this.given++] = value;
  }
}

export class Events extends Output {
  constructor(
    private readonly options: XmlOptions,
    namespaces: Namespaces | undefined,
  ) {
    super(namespaces);
    this.holdsText = !options.pieces;
  }

  open(names: readonly string[], attributes: Attributes): void {
    const event = { type: "open", name: names[names.length - 1], attributes };
    this.namespaces?.expand(event);
    this.namespaces?.addPrefixes(event);
    this.give(event);
  }

  close(name: string): void {
    const event = { type: "close", name };
    this.namespaces?.expand(event);
    this.give(event);
  }

  markup(markup: Markup): void {
    if (!this.options.markup) return;
    this.endText();
    // That of an entity is used again.
    this.give({ ...markup });
  }

  protected wholeText(text: string): void {
    this.give({ type: "text", text });
  }
}
