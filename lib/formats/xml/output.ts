// What becomes of the parts of a document: events, or the elements at a path.
import { TextBuilder } from "../text-builder.js";
import type { Namespaces } from "./namespaces.js";
import type { Attributes } from "./types.js";

/** Each method gives the value that is now due to be emitted, if there is one. */
export abstract class Output {
  /** An element is being built. */
  isBuilding = false;
  /** Text is kept until it is whole. */
  holdsText = false;
  private held: TextBuilder | undefined = undefined;

  constructor(protected readonly namespaces: Namespaces | undefined) {}

  /** `names` are those of the open elements, this one included. */
  abstract open(names: readonly string[], attributes: Attributes): unknown;
  abstract close(name: string): unknown;
  abstract wholeText(text: string): unknown;

  /** The length of the text that is held. */
  get textLength(): number {
    return this.held === undefined ? 0 : this.held.length;
  }

  text(piece: string): unknown {
    if (piece.length === 0) return undefined;
    if (!this.holdsText) return this.wholeText(piece);
    (this.held ??= new TextBuilder()).add(piece);
    return undefined;
  }

  endText(): unknown {
    const { held } = this;
    this.held = undefined;
    return held && this.wholeText(held.text);
  }
}

export class Events extends Output {
  constructor(inPieces: boolean, namespaces: Namespaces | undefined) {
    super(namespaces);
    this.holdsText = !inPieces;
  }

  open(names: readonly string[], attributes: Attributes): unknown {
    const event = { type: "open", name: names[names.length - 1], attributes };
    this.namespaces?.expand(event);
    this.namespaces?.addPrefixes(event);
    return event;
  }

  close(name: string): unknown {
    const event = { type: "close", name };
    this.namespaces?.expand(event);
    return event;
  }

  wholeText(text: string): unknown {
    return { type: "text", text };
  }
}
