// Finds the request that a rule begins with, so that a caller can rule it out by one element.
import type { types as Ast } from "@babel/core";
import { t } from "../read/babel.js";
import { bare } from "../read/syntax.js";

/** A value that nobody can see being made. */
function isInert(value: Ast.Expression | null | undefined): boolean {
  const node = value && bare(value);
  if (t.isArrayExpression(node)) return node.elements.length === 0;
  return t.isObjectExpression(node)
    ? node.properties.length === 0
    : !node || (t.isImmutable(node) && !t.isJSX(node));
}

/** Stands for code that is not looked into. */
const ANYTHING: Ast.Expression = { type: "ThisExpression" };

function evaluatedBy(statement: Ast.Statement): (Ast.Expression | null | undefined)[] {
  if (t.isExpressionStatement(statement)) return [statement.expression];
  if (t.isReturnStatement(statement) && !isInert(statement.argument)) return [statement.argument];
  if (!t.isVariableDeclaration(statement)) return [ANYTHING];
  return statement.declarations.flatMap(({ id, init }) =>
    t.isIdentifier(id) ? [init] : [init, ANYTHING],
  );
}

/** The operand of the `yield*` that a rule begins with. If that misses at once, so does the rule. */
export function firstRequest({ params, body }: Ast.FunctionExpression): Ast.Expression | undefined {
  const first = body.body.flatMap(evaluatedBy).find((value) => !isInert(value));
  const node = first && bare(first);
  return params.length === 0 && t.isYieldExpression(node) && node.argument
    ? bare(node.argument)
    : undefined;
}
