// What one parse keeps as it goes through a document.
import { type Location, must, overLimit, type Parser, refuse } from "dripfeed";
import { nothing } from "../common.js";
import { applyDeclarations, Declared, Expansion } from "./entities.js";
import { Namespaces } from "./namespaces.js";
import { Events, type Output } from "./output.js";
import { Records } from "./records.js";
import { type Dialect, shown } from "./syntax.js";
import type { Attributes, XmlOptions } from "./types.js";

// An element of many small parts takes up to forty bytes for each of its characters.
const DEFAULT_MAX_SIZE = 4_194_304;
const OPEN_TAGS_SIZE = 16_777_216;

export class Reader {
  readonly dialect: Dialect;
  readonly maxSize: number;
  readonly emitsMarkup: boolean;
  readonly output: Output;
  readonly expansion: Expansion;
  declared: Declared;
  /** The open elements, and where each began. */
  readonly names: string[] = [];
  private readonly openers: Location[] = [];
  /** Only the ">" of an empty element's tag is left, which is read as its end tag. */
  isClosing = false;
  private namesSize = 0;
  private buildingFrom = 0;
  private readonly namespaces: Namespaces | undefined;

  constructor(
    readonly options: XmlOptions,
    readonly maxDepth: number,
    readonly maxBuffered: number,
  ) {
    const { lenient, namespaces, path, maxSize = DEFAULT_MAX_SIZE } = options;
    this.dialect = { lenient: !!lenient, namespaces: !!namespaces, isReplacement: false };
    this.maxSize = maxSize;
    this.emitsMarkup = !!options.markup && !path;
    this.namespaces = namespaces ? new Namespaces() : undefined;
    this.output = path
      ? new Records(path, this.namespaces)
      : new Events(!!options.pieces, this.namespaces);
    this.expansion = new Expansion(options.maxExpansion);
    this.declared = new Declared(options, this.dialect, this.expansion, maxDepth);
  }

  /** Takes in a start tag, or gives the error that it is. `opened` comes next. */
  admit(name: string, attributes: Attributes, at: Location): Parser<never, unknown> | undefined {
    const { names, namespaces, declared } = this;
    if (names.length >= this.maxDepth) {
      return overLimit(`elements are nested more than ${this.maxDepth} deep; raise maxDepth`);
    }
    const added = declared.attributes.size > 0 ? applyDeclarations(declared, name, attributes) : 0;
    const excess = added > 0 ? this.expansion.add(added, at.offset) : undefined;
    if (excess !== undefined) return excess;
    this.openers[names.length] = at;
    names[names.length] = name;
    this.namesSize += name.length;
    const fault = namespaces?.open(name, attributes, names.length);
    if (fault !== undefined) return refuse(fault, { at });
    if (this.hasRoomFor(0)) return undefined;
    return overLimit("the names and namespaces of the open elements are too large; raise maxSize");
  }

  /** Whether `admit` is sure to take a start tag. It changes nothing. */
  isOrdinary(name: string, attributes: Attributes, at: Location): boolean {
    const { namespaces, declared } = this;
    if (this.names.length >= this.maxDepth || !this.hasRoomFor(name.length)) return false;
    if (declared.heaviest > 0 && !this.expansion.hasRoomFor(declared.heaviest, at.offset))
      return false;
    if (namespaces === undefined) return true;
    return !declared.attributes.get(name)?.weight && namespaces.isOrdinary(name, attributes);
  }

  /** This and `close` give the value that is due to be emitted, if there is one. */
  opened(attributes: Attributes, at: Location): unknown {
    const { output } = this;
    if (!output.isBuilding) this.buildingFrom = at.offset;
    const event = output.open(this.names, attributes);
    if (!output.isBuilding) this.expansion.held = 0;
    return event;
  }

  close(): unknown {
    const { names, output } = this;
    const name = names.pop()!;
    this.namesSize -= name.length;
    this.isClosing = false;
    const value = output.close(name);
    this.namespaces?.close(names.length + 1);
    if (!output.isBuilding) this.expansion.held = 0;
    return value;
  }

  /** Whether the element that is being built has outgrown `maxSize` at `offset`. */
  isTooLarge(offset: number): boolean {
    return this.output.isBuilding && offset - this.buildingFrom > this.maxSize;
  }

  /** Whether a part of this size that ends at `offset` is one whose limits the grammar must check. */
  mayPassLimit(size: number, offset: number): boolean {
    const isLong = size > this.maxSize || this.output.textLength + size > this.maxBuffered;
    return isLong || this.isTooLarge(offset);
  }

  private hasRoomFor(nameSize: number): boolean {
    const size = this.namesSize + nameSize + (this.namespaces?.weight ?? 0);
    return size <= OPEN_TAGS_SIZE || size <= this.maxSize;
  }

  /** The error that `found` stands where the innermost element should be closed. */
  unclosed(found: string): Parser<never, unknown> {
    const reason = `<${shown(this.names.at(-1)!)}> is not closed before ${found}`;
    return must(nothing, reason, { opened: this.openers[this.names.length - 1] });
  }
}
