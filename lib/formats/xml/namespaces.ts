// Namespaces in XML 1.0, third edition. "NSC" is one of its namespace constraints.
import { detach } from "dripfeed/text";
import { define } from "../common.js";
import { isQName, shown } from "./syntax.js";
import type { Attributes, ExpandedName } from "./types.js";

const XML = "http://www.w3.org/XML/1998/namespace";
const XMLNS = "http://www.w3.org/2000/xmlns/";
// What a binding counts for beside its text, in the size of the open elements.
const BINDING_WEIGHT = 24;
// Bindings are copied into `prefixes` at once while that is no more than this, and one for each element.
const FREE_COPIES = 4096;

type Prefixes = Record<string, string>;

interface Scope {
  readonly outer: Scope | undefined;
  /** The depth of the element that has declared these. */
  readonly depth: number;
  readonly bindings: readonly [prefix: string, uri: string, hidden: string | undefined][];
  readonly weight: number;
  prefixes: Prefixes | undefined;
}

function prefixesOf(scope: Scope): Prefixes {
  const chain: Scope[] = [];
  for (let next: Scope | undefined = scope; next; next = next.outer) chain.push(next);
  const prefixes: Prefixes = {};
  for (const { bindings } of chain.reverse()) {
    for (const [prefix, uri] of bindings) define(prefixes, prefix, uri);
  }
  if (prefixes[""] === "") delete prefixes[""];
  return prefixes;
}

const scopes = /* @__PURE__ */ new WeakMap<object, Scope>();
const ON_DEMAND = {
  enumerable: true,
  get(this: object): Prefixes {
    const scope = scopes.get(this)!;
    return (scope.prefixes ??= prefixesOf(scope));
  },
};

/** NSC: Reserved Prefixes and Namespace Names, and No Prefix Undeclaring. */
function faultOfBinding(prefix: string, uri: string): string | undefined {
  if (prefix === "xmlns" || uri === XMLNS)
    return "the prefix xmlns and its namespace cannot be declared";
  if ((prefix === "xml") !== (uri === XML))
    return `the prefix xml and ${XML} go only with each other`;
  return prefix !== "" && uri === ""
    ? `the prefix ${shown(prefix)} cannot be undeclared`
    : undefined;
}

export class Namespaces {
  private readonly uris = new Map([["xml", XML]]);
  private scope: Scope = {
    outer: undefined,
    depth: 0,
    bindings: [["xml", XML, undefined]],
    weight: 0,
    prefixes: { xml: XML },
  };
  private copiesLeft = FREE_COPIES;

  /** The size of the bindings in scope. */
  get weight(): number {
    return this.scope.weight;
  }

  /** Takes in the start tag of an element at `depth`, and gives what is wrong with it. */
  open(name: string, attributes: Attributes, depth: number): string | undefined {
    const bindings: [string, string, string | undefined][] = [];
    const prefixed: string[] = [];
    let { weight } = this.scope;
    this.copiesLeft = Math.min(this.copiesLeft + 1, FREE_COPIES);
    for (const key of Object.keys(attributes)) {
      const hasColon = key.includes(":");
      if (hasColon && !isQName(key)) return this.faultOfName(key);
      if (key === "xmlns" || key.startsWith("xmlns:")) {
        const [prefix, uri] = [key.slice(6), detach(attributes[key])];
        const fault = faultOfBinding(prefix, uri);
        if (fault) return fault;
        bindings.push([prefix, uri, this.uris.get(prefix)]);
        this.uris.set(prefix, uri);
        weight += key.length + uri.length + BINDING_WEIGHT;
      } else if (hasColon) prefixed.push(key);
    }
    if (bindings.length > 0)
      this.enter({ outer: this.scope, depth, bindings, weight, prefixes: undefined });
    return (
      this.faultOfName(name) ?? (prefixed.length > 0 ? this.faultOfAttributes(prefixed) : undefined)
    );
  }

  /** Whether a start tag is right, and binds nothing. */
  isOrdinary(name: string, attributes: Attributes): boolean {
    let prefixed = 0;
    for (const key in attributes) {
      if (key.startsWith("xmlns")) return false;
      if (key.includes(":") && (++prefixed > 1 || this.faultOfName(key))) return false;
    }
    return this.faultOfName(name) === undefined;
  }

  close(depth: number): void {
    if (this.scope.depth !== depth) return;
    for (const [prefix, , hidden] of this.scope.bindings) {
      if (hidden === undefined) this.uris.delete(prefix);
      else this.uris.set(prefix, hidden);
    }
    this.scope = this.scope.outer!;
  }

  /** Gives an event or an element its `uri` and `local`. */
  expand(node: { name: string } & { -readonly [Key in keyof ExpandedName]?: string }): void {
    const colon = node.name.indexOf(":");
    node.uri = this.uris.get(colon < 0 ? "" : node.name.slice(0, colon)) ?? "";
    node.local = node.name.slice(colon + 1);
  }

  addPrefixes(node: { name: string; prefixes?: Prefixes }): void {
    if (this.scope.prefixes) node.prefixes = this.scope.prefixes;
    else scopes.set(Object.defineProperty(node, "prefixes", ON_DEMAND), this.scope);
  }

  /** Copying all the bindings for each of many elements would take quadratic time. */
  private enter(scope: Scope): void {
    this.scope = scope;
    const copies = scope.weight / BINDING_WEIGHT;
    if (copies > this.copiesLeft) return;
    this.copiesLeft -= copies;
    scope.prefixes = prefixesOf(scope);
  }

  /** NSC: Prefix Declared. */
  private faultOfName(name: string): string | undefined {
    const colon = name.indexOf(":");
    if (colon < 0) return undefined;
    if (!isQName(name)) return `with namespaces, the name ${shown(name)} has a colon out of place`;
    return this.uris.has(name.slice(0, colon))
      ? undefined
      : `the prefix of ${shown(name)} is not declared`;
  }

  /** NSC: Attributes Unique. Names are grouped by namespace, since a long one would be slow to join. */
  private faultOfAttributes(names: readonly string[]): string | undefined {
    const seen = new Map<string, Set<string>>();
    for (const name of names) {
      const [prefix, local] = name.split(":");
      const uri = this.uris.get(prefix);
      if (uri === undefined) return this.faultOfName(name);
      const locals = seen.get(uri) ?? new Set();
      if (locals.has(local))
        return `the attribute ${shown(name)} is given twice, under two prefixes`;
      seen.set(uri, locals.add(local));
    }
    return undefined;
  }
}
