// A machine's variables are copied at every wait, so a closure cannot simply close over them. One
// that never changes is captured by value. Any other lives in a cell, and the cell is captured.
import type { types as Ast } from "@babel/core";
import { js, t } from "../read/babel.js";

/** A variable of a rule that a closure uses. Its name is unique in the module. */
export interface Capture {
  /** What closures call the copy that they get. */
  readonly alias: string;
  /** The variable that holds its cell, if it needs one. */
  readonly cell: string | undefined;
}

export type Captures = ReadonlyMap<string, Capture>;

const isCallee = (node: Ast.Node, key: string): boolean =>
  key === "tag" || (key === "callee" && !t.isNewExpression(node));

/** A copy of `statement` that reaches captured variables through their cells and aliases. */
export function withCaptures(statement: Ast.Statement, captures: Captures): Ast.Statement {
  if (captures.size === 0) return statement;
  const copies = new Map<string, string>();

  const replace = (node: Ast.Identifier, enclosed: boolean, called: boolean): Ast.Node => {
    const { alias, cell } = captures.get(node.name)!;
    if (enclosed) copies.set(alias, cell ?? node.name);
    const holder = t.identifier(enclosed ? alias : (cell ?? node.name));
    // Called as a member, a function would get the cell as its `this`.
    return t.inherits(
      !cell ? holder : called ? js`(0, ${holder}.value)` : js`${holder}.value`,
      node,
    );
  };

  const visit = (node: Ast.Node | null, enclosed: boolean, called: boolean): Ast.Node | null => {
    if (!node || t.isTSType(node)) return node;
    if (t.isIdentifier(node) && captures.has(node.name)) return replace(node, enclosed, called);
    const copy: Record<string, unknown> = { ...node };
    for (const key of t.VISITOR_KEYS[node.type]) {
      const calls = isCallee(node, key) || (called && key === "expression");
      const inner = (child: unknown): unknown =>
        visit(child as Ast.Node | null, enclosed || t.isFunction(node), calls);
      const children = copy[key];
      copy[key] = Array.isArray(children) ? children.map(inner) : inner(children);
    }
    return copy as unknown as Ast.Node;
  };

  const rewritten = visit(statement, false, false) as Ast.Statement;
  if (copies.size === 0) return rewritten;
  const declarators = [...copies].map(([alias, name]) =>
    t.variableDeclarator(t.identifier(alias), t.identifier(name)),
  );
  return t.blockStatement([t.variableDeclaration("const", declarators), rewritten]);
}
