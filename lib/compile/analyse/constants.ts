import type { types as Ast, NodePath } from "@babel/core";
import type { Captures } from "../lower/closures.js";
import { constantBehind, exportNamed, exportOf, isGlobal, keyOf } from "../read/imports.js";
import { t } from "../read/babel.js";
import { REGISTRY } from "../inline/registry.js";
import { bare, mentions } from "../read/syntax.js";

/** Whether an expression is a parser, or a name for one. */
function isParser(expression: Ast.Node, scope: NodePath["scope"]): boolean {
  const node = bare(expression);
  const behind = constantBehind(node, scope) ?? { value: node, scope };
  const { value } = behind;
  return exportNamed(t.isCallExpression(value) ? value.callee : value, behind.scope) !== undefined;
}

function isPrimitive(node: Ast.Node): boolean {
  return t.isTemplateLiteral(node)
    ? node.expressions.length === 0
    : t.isLiteral(node) && !t.isRegExpLiteral(node);
}

/** Whether an expression in `rule` gives an equal value each time, so that the first can be kept. */
export function isConstant(
  expression: Ast.Node,
  scope: NodePath["scope"],
  rule: NodePath,
  captures: Captures,
): boolean {
  const isFixed = (node: Ast.Node): boolean => isConstant(node, scope, rule, captures);
  const isTest = (node: Ast.Node): boolean =>
    t.isRegExpLiteral(node) ||
    (t.isArrowFunctionExpression(node) && !mentions(node, captures)) ||
    isFixed(node);
  const node = bare(expression);
  if (t.isIdentifier(node) && scope.getBinding(node.name)?.path.isDescendant(rule)) return false;
  if (isPrimitive(node) || exportNamed(node, scope)) return true;
  if (t.isIdentifier(node)) {
    const { kind, constant } = scope.getBinding(node.name) ?? {};
    return kind === "const" || (constant === true && (kind === "param" || kind === "hoisted"));
  }
  if (!t.isCallExpression(node)) return false;
  const { callee, arguments: args } = node;
  if (
    t.isMemberExpression(callee, { computed: false }) &&
    t.isIdentifier(callee.property, { name: "map" })
  ) {
    // Of anything else, `map` may be an array's.
    const isOurs =
      t.isCallExpression(bare(callee.object)) || exportNamed(callee.object, scope) !== undefined;
    return (
      isOurs &&
      isFixed(callee.object) &&
      args.every(
        (arg) =>
          isTest(arg) || (t.isIdentifier(arg, { name: "Number" }) && isGlobal("Number", scope)),
      )
    );
  }
  const found = exportOf(callee, scope);
  const fixedBy = found && REGISTRY[keyOf(found)]?.fixedBy;
  if (fixedBy === "literals") return args.every(isPrimitive);
  if (fixedBy === "tests") return args.length <= 2 && args.every(isTest);
  if (fixedBy === "noOptions" && args.length > 1 && !isParser(args[1], scope)) return false;
  return fixedBy !== undefined && args.every(isFixed);
}
