// The elements at a path. The rest of the document is checked, but not built.
import type { Namespaces } from "./namespaces.js";
import { Output } from "./output.js";
import { shown } from "./syntax.js";
import type { Attributes, PlainElement, XmlOptions } from "./types.js";

const NAMES_SHOWN = 5;
const DEEPEST_COPY = 256;

export class Records extends Output {
  private hasMatched = false;
  /** The element at the path and those that are open inside it. */
  private readonly building: PlainElement[] = [];
  private depth = 0;
  /** How many steps of the path the open elements match, and the most that any have. */
  private matched = 0;
  private furthest = 0;
  /** The first names that stood in place of the step after that. */
  private readonly others = new Set<string>();

  constructor(
    private readonly path: NonNullable<XmlOptions["path"]>,
    namespaces: Namespaces | undefined,
  ) {
    super(namespaces);
  }

  open(names: readonly string[], attributes: Attributes): void {
    this.depth = names.length;
    if (!this.isBuilding && !this.isWanted(names)) return;
    const element = { name: names[names.length - 1], attributes, children: [] };
    this.namespaces?.expand(element);
    this.namespaces?.addPrefixes(element);
    this.building.at(-1)?.children.push(element);
    this.building.push(element);
    this.hasMatched = this.isBuilding = this.holdsText = true;
  }

  close(): PlainElement | undefined {
    this.matched = Math.min(this.matched, --this.depth);
    const element = this.building.pop();
    if (element === undefined || this.building.length > 0) return undefined;
    this.isBuilding = this.holdsText = false;
    return element;
  }

  /** What to tell `onNotice` at the end. */
  whyNothing(): string | undefined {
    const { path, furthest, others } = this;
    if (this.hasMatched) return undefined;
    if (typeof path === "function") return "the function given as path has accepted no element";
    const found = [...others].map((name) => `<${name}>`).join(", ") || "no element";
    return `nothing stands at the path ${JSON.stringify(path)}: in place of step ${furthest + 1}, the input has ${found}`;
  }

  wholeText(text: string): void {
    this.building.at(-1)?.children.push(text);
  }

  private isWanted(names: readonly string[]): boolean {
    const { path, matched, others } = this;
    // A copy for each element would take quadratic time in a document that only nests.
    if (typeof path === "function") return path(names.length > DEEPEST_COPY ? names : [...names]);
    if (matched !== names.length - 1) return false;
    if (path[matched] !== "*" && path[matched] !== names[matched]) {
      if (matched === this.furthest && others.size < NAMES_SHOWN) others.add(shown(names[matched]));
      return false;
    }
    if (++this.matched > this.furthest) {
      this.furthest = this.matched;
      others.clear();
    }
    return this.matched === path.length;
  }
}
