// Works out the shape of a parser from the code that builds it.
import type { types as Ast, NodePath } from "@babel/core";
import { Kind } from "../../input/kind.js";
import { constantBehind, exportOf, importsFrom, isGlobal, keyOf } from "../read/imports.js";
import { t } from "../read/babel.js";
import { bare } from "../read/syntax.js";
import { called } from "../inline/parsers/called.js";
import { mapped } from "../inline/parsers/map.js";
import { type Entry, REGISTRY } from "../inline/registry.js";
import type { Shape } from "../inline/site.js";

type Scope = NodePath["scope"];

// V8 does not optimise a function past 60 kB of bytecode, and a parser takes some 150 bytes.
const MOST_IN_A_FUNCTION = 160;
const MOST_IN_A_REQUEST = 48;
// A larger constant is called, so that it is not copied to every place that names it.
const MOST_BEHIND_A_NAME = 16;

const KINDS = { text: Kind.Text, bytes: Kind.Bytes, core: undefined };

/** Finds the shapes of the requests of one function, which is written for one kind of input. */
export class Shapes {
  private chosen: Kind | undefined = undefined;
  private readsElements = false;
  private room = MOST_IN_A_FUNCTION;
  private readonly visiting = new Set<Ast.Node>();

  constructor(private readonly scope: Scope) {}

  /** A guess. On other input, every request takes its slow path. */
  get kind(): Kind {
    if (this.chosen !== undefined || this.readsElements) return this.chosen ?? Kind.Items;
    return importsFrom("text", this.scope)
      ? Kind.Text
      : importsFrom("bytes", this.scope)
        ? Kind.Bytes
        : Kind.Items;
  }

  /** `undefined` if nothing would be gained over calling the parser. */
  ofRequest(node: Ast.Node, scope: Scope): Shape | undefined {
    const shape = isGlobal("String", scope) ? this.of(node, scope) : undefined;
    if (!shape?.size || shape.size > Math.min(this.room, MOST_IN_A_REQUEST)) return undefined;
    this.room -= shape.size;
    return shape;
  }

  /** `undefined` if it is not even known to be a parser. */
  private of(expression: Ast.Node, scope: Scope): Shape | undefined {
    const node = bare(expression);
    if (t.isCallExpression(node)) return this.ofCall(node, scope);
    if (exportOf(node, scope)) return this.entryOf(node, scope)?.constant ?? called;
    const constant = constantBehind(node, scope);
    if (!constant || this.visiting.has(constant.value)) return undefined;
    this.visiting.add(constant.value);
    const shape = this.of(constant.value, constant.scope);
    this.visiting.delete(constant.value);
    return shape && shape.size > MOST_BEHIND_A_NAME ? called : shape;
  }

  private ofCall({ callee, arguments: args }: Ast.CallExpression, scope: Scope): Shape | undefined {
    if (!exportOf(callee, scope)) return this.ofMethod(bare(callee), scope);
    const entry = this.entryOf(callee, scope);
    if (!entry) return undefined;
    const { terminal, combinator, parsers = 0, first = 0 } = entry;
    if (args.some((arg) => t.isSpreadElement(arg))) return called;
    if (terminal) return terminal(...args.map((arg) => valueOf(arg, scope))) ?? called;
    if (!combinator || args.length < (parsers < Infinity ? parsers : 1)) return called;
    const parts = args.slice(0, parsers).map((arg) => this.of(arg, scope) ?? called);
    const shape = combinator(...parts);
    return shape ? composed(shape, parts, parts[first]) : called;
  }

  private ofMethod(callee: Ast.Node, scope: Scope): Shape | undefined {
    if (!t.isMemberExpression(callee, { computed: false })) return undefined;
    const first = this.of(callee.object, scope);
    if (first && t.isIdentifier(callee.property, { name: "map" }))
      return composed(mapped(first), [first], first);
    return t.isIdentifier(callee.property, { name: "chain" }) ? first && called : undefined;
  }

  /** The first export of text or bytes decides the kind. One of the other kind is only called. */
  private entryOf(node: Ast.Node, scope: Scope): Entry | undefined {
    const found = exportOf(node, scope)!;
    const [entry, kind] = [REGISTRY[keyOf(found)], KINDS[found.entry]];
    this.readsElements ||= Boolean(entry?.readsElements);
    return kind === undefined || (this.chosen ??= kind) === kind ? entry : entry && {};
  }
}

function composed(shape: Omit<Shape, "size">, parts: readonly Shape[], first: Shape): Shape {
  const size = parts.reduce((sum, part) => sum + Math.max(part.size, 1), 1);
  return { ...shape, size, reads: first.reads || first.plain };
}

/** An argument, or the literal or function that it is a name for. */
function valueOf(argument: Ast.Node, scope: Scope): Ast.Node {
  const node = bare(argument);
  const value = constantBehind(node, scope)?.value ?? node;
  const text =
    t.isTemplateLiteral(value) && value.quasis.length === 1 && value.quasis[0].value.cooked;
  if (text) return t.stringLiteral(text);
  const declaration = t.isIdentifier(value) ? scope.getBinding(value.name)?.path.node : undefined;
  return t.isFunctionDeclaration(declaration) ? declaration : value;
}
