import type { types as Ast } from "@babel/core";
import { js, t } from "./babel.js";

/** Thrown where a rule cannot be proved to mean the same when compiled. */
export class Unsupported extends Error {}

function contains(node: Ast.Node | null | undefined, test: (node: Ast.Node) => boolean): boolean {
  if (!node) return false;
  if (test(node)) return true;
  // Of a function inside the rule, only a computed name is the rule's own code.
  const keys = t.isFunction(node) ? ["key"] : t.VISITOR_KEYS[node.type];
  const children = node as unknown as Record<string, Ast.Node | Ast.Node[] | undefined>;
  return keys.some((key) => [children[key]].flat().some((child) => contains(child, test)));
}

export function hasRequest(node: Ast.Node | null | undefined): boolean {
  return contains(node, t.isYieldExpression);
}

/** Whether a statement must be taken apart. Any other is copied as it is. */
export function needsLowering(node: Ast.Node): boolean {
  return contains(
    node,
    (inner) =>
      t.isYieldExpression(inner) ||
      (t.isCompletionStatement(inner) && !t.isThrowStatement(inner)) ||
      t.isVariableDeclaration(inner, { kind: "var" }),
  );
}

/** An expression without the TypeScript around it. */
export function bare<N extends Ast.Node>(node: N): N | Ast.Expression {
  const inner: Ast.Node = node;
  const wrapped =
    t.isTSAsExpression(inner) ||
    t.isTSSatisfiesExpression(inner) ||
    t.isTSNonNullExpression(inner) ||
    t.isTSTypeAssertion(inner) ||
    t.isTSInstantiationExpression(inner);
  return wrapped ? bare(inner.expression) : node;
}

export function isAnonymousFunction(node: Ast.Node): boolean {
  const value = bare(node);
  return (
    t.isArrowFunctionExpression(value) ||
    ((t.isFunctionExpression(value) || t.isClassExpression(value)) && !value.id)
  );
}

/** An assignment target for the pattern of a declaration, which may carry a type. */
export function withoutType<N extends Ast.Node>(pattern: N): N {
  return { ...pattern, typeAnnotation: undefined, optional: undefined };
}

/** An anonymous function as it would be if it were assigned to a variable called `name`. */
export function named(name: string, value: Ast.Expression): Ast.Expression {
  return js`({ [${t.stringLiteral(name)}]: ${value} })[${t.stringLiteral(name)}]`;
}

export const not = (test: Ast.Expression): Ast.Expression => t.unaryExpression("!", test);

/** Whether any of the names stands anywhere in a piece of code, its functions included. */
export function mentions(code: Ast.Node, names: { has(name: string): boolean }): boolean {
  let found = false;
  t.traverseFast(code, (node) => void (found ||= t.isIdentifier(node) && names.has(node.name)));
  return found;
}

/** The variables that a pattern or a declaration binds. */
export const namesIn = (node: Ast.Node): string[] => Object.keys(t.getBindingIdentifiers(node));

/** TypeScript's `this: T` is no parameter. */
export function parametersOf({ params }: Ast.FunctionExpression): Ast.FunctionExpression["params"] {
  return params.filter((param) => !t.isIdentifier(param, { name: "this" }));
}
