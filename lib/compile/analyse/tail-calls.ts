// Finds the tail calls of rules that are defined in the same module.
import type { types as Ast, NodePath } from "@babel/core";
import { t } from "../read/babel.js";
import { constantBehind, exportNamed } from "../read/imports.js";
import { bare } from "../read/syntax.js";

export interface TailCall {
  readonly callee: Ast.Identifier;
  /** The generator function that it was defined with. Its parameters are plain names. */
  readonly body: Ast.FunctionExpression;
  readonly isSelf: boolean;
  readonly args: readonly Ast.Expression[];
  readonly checked: boolean;
}

/** Describes `tail(p)` or `tail(unchecked(p))`, if `p` is a rule or a call of a parameterized one. */
export function findTailCall(
  { node, scope }: NodePath<Ast.CallExpression>,
  rule: NodePath,
): TailCall | undefined {
  const operandOf = (call: Ast.Node, name: string): Ast.Node | undefined =>
    t.isCallExpression(call) &&
    call.arguments.length === 1 &&
    exportNamed(call.callee, scope) === name
      ? bare(call.arguments[0])
      : undefined;
  const operand = operandOf(node, "tail");
  const target = operand && (operandOf(operand, "unchecked") ?? operand);
  const [callee, args] = t.isCallExpression(target)
    ? [target.callee, target.arguments]
    : [target, []];
  if (!t.isIdentifier(callee) || scope.getBinding(callee.name)?.path.isDescendant(rule))
    return undefined;
  const definition = constantBehind(callee, scope);
  if (!t.isCallExpression(definition?.value)) return undefined;
  const body = definition.value.arguments.at(-1);
  const factory = exportNamed(definition.value.callee, definition.scope);
  if (factory !== (callee === target ? "rule" : "parameterized") || !t.isFunctionExpression(body))
    return undefined;
  const plain =
    body.params.every((param) => t.isIdentifier(param)) && args.every((arg) => t.isExpression(arg));
  if (!plain) return undefined;
  return {
    callee,
    body,
    isSelf: body === rule.node,
    args: args as Ast.Expression[],
    checked: target === operand,
  };
}
