import type { types as Ast, NodePath } from "@babel/core";
import { js, t } from "../read/babel.js";
import { bare } from "../read/syntax.js";

const isRequest = (node: Ast.Node | null | undefined): boolean =>
  Boolean(node) && t.isYieldExpression(bare(node!));

function holdsAnswers(name: string, { scope }: NodePath): boolean {
  const binding = scope.getBinding(name);
  return [binding?.path, ...(binding?.constantViolations ?? [])].some((path) => {
    const node = path?.node;
    return t.isVariableDeclarator(node)
      ? isRequest(node.init)
      : t.isAssignmentExpression(node) && isRequest(node.right);
  });
}

/**
 * Puts a test of the type before a comparison such as `next === ","`. Once V8 has seen the
 * `undefined` of the end of the input there, it would call a general routine for every character.
 */
export function guardComparisons(body: NodePath<Ast.FunctionExpression>): void {
  const found: Ast.BinaryExpression[] = [];
  body.traverse({
    Function: (path) => path.skip(),
    BinaryExpression(path) {
      const { left, operator, right } = path.node;
      const isLiteral = t.isStringLiteral(right) || t.isNumericLiteral(right);
      if (
        /^[=!]==$/.test(operator) &&
        isLiteral &&
        t.isIdentifier(left) &&
        holdsAnswers(left.name, path)
      )
        found.push(path.node);
    },
  });
  for (const node of found) {
    const type = t.stringLiteral(t.isStringLiteral(node.right) ? "string" : "number");
    const typeTest = t.binaryExpression(node.operator, js`typeof ${t.cloneNode(node.left)}`, type);
    Object.assign(
      node,
      t.logicalExpression(node.operator === "===" ? "&&" : "||", typeTest, { ...node }),
    );
  }
}
