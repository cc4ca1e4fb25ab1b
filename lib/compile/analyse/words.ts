import type { types as Ast, NodePath } from "@babel/core";
import { t } from "../read/babel.js";

const MOST_WORDS = 8;
const WORD = /^[ -~]{1,16}$/;

function comparedWith({ node, parent }: NodePath): (Ast.Node | null | undefined)[] {
  if (t.isSwitchStatement(parent, { discriminant: node }))
    return parent.cases.map(({ test }) => test);
  return t.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operator)
    ? [parent.left, parent.right]
    : [];
}

/** The strings that the value of a request is compared with, and which it is therefore likely to be. */
export function likelyWords(request: NodePath<Ast.YieldExpression>): string[] {
  const { parent, scope } = request;
  const variable =
    t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) ? parent.id.name : undefined;
  const uses = variable ? (scope.getBinding(variable)?.referencePaths ?? []) : [request];
  const words = uses
    .flatMap(comparedWith)
    .flatMap((other) => (t.isStringLiteral(other) ? other.value : []));
  return [...new Set(words)].filter((word) => WORD.test(word)).slice(0, MOST_WORDS);
}
