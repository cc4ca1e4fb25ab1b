// Works out the shape of a parser from the code that builds it.
import type { types as Ast, NodePath } from "@babel/core";
import { Kind } from "../../input/kind.js";
import { constantBehind, exportOf, importsFrom, isGlobal } from "../imports.js";
import { t } from "../peers.js";
import { bare } from "../syntax.js";
import { COMBINATORS, mapped } from "./combinators.js";
import type { Shape } from "./site.js";
import { opaque, TERMINALS } from "./terminals.js";

type Scope = NodePath["scope"];

// V8 does not optimise a function past 60 kB of bytecode, and a parser takes some 150 bytes.
const MOST_IN_A_FUNCTION = 160;
const MOST_IN_A_REQUEST = 48;
// A larger constant is called, so that it is not copied to every place that names it.
const MOST_BEHIND_A_NAME = 16;

const KINDS = { text: Kind.Text, bytes: Kind.Bytes, core: undefined };
const WITHOUT_PARSERS = /^(?:parse|push|tail$|pattern$|parameterized$|detach$|allParses$)|^[A-Z]/;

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
    const name = this.nameOf(node, scope);
    if (name !== undefined) return typeof TERMINALS[name] === "object" ? TERMINALS[name] : opaque;
    const constant = constantBehind(node, scope);
    if (!constant || this.visiting.has(constant.value)) return undefined;
    this.visiting.add(constant.value);
    const shape = this.of(constant.value, constant.scope);
    this.visiting.delete(constant.value);
    return shape && shape.size > MOST_BEHIND_A_NAME ? opaque : shape;
  }

  private ofCall({ callee, arguments: args }: Ast.CallExpression, scope: Scope): Shape | undefined {
    const name = this.nameOf(callee, scope);
    if (name === undefined) return this.ofMethod(bare(callee), scope);
    if (WITHOUT_PARSERS.test(name.replace(/^\w+\./, ""))) return undefined;
    if (args.length === 0 && name in COMBINATORS) return opaque;
    if (args.some((arg) => t.isSpreadElement(arg))) return opaque;
    const [terminal, combinator] = [TERMINALS[name], COMBINATORS[name]];
    if (typeof terminal === "function")
      return terminal(...args.map((arg) => valueOf(arg, scope))) ?? opaque;
    if (!combinator || (args.length < combinator.parsers && combinator.parsers < Infinity))
      return opaque;
    const parts = args.slice(0, combinator.parsers).map((arg) => this.of(arg, scope) ?? opaque);
    const shape = combinator.shape(...parts);
    return shape ? composed(shape, parts, parts[combinator.first ?? 0]) : opaque;
  }

  private ofMethod(callee: Ast.Node, scope: Scope): Shape | undefined {
    if (!t.isMemberExpression(callee, { computed: false })) return undefined;
    const first = this.of(callee.object, scope);
    if (first && t.isIdentifier(callee.property, { name: "map" }))
      return composed(mapped(first), [first], first);
    return t.isIdentifier(callee.property, { name: "chain" }) ? first && opaque : undefined;
  }

  /** The key of an export in the tables. The first export of text or bytes decides the kind. */
  private nameOf(node: Ast.Node, scope: Scope): string | undefined {
    const found = exportOf(node, scope);
    if (!found) return undefined;
    const { entry, name } = found;
    this.readsElements ||= ["any", "peek", "terminal", "when"].includes(name);
    if (entry === "core") return name;
    return (this.chosen ??= KINDS[entry]) === KINDS[entry] ? `${entry}.${name}` : `other.${name}`;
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
