import type { types as Ast, NodePath } from "@babel/core";
import type { Captures } from "./closures.js";
import { constantBehind, exportNamed, isGlobal } from "./imports.js";
import { t } from "./peers.js";
import { bare, mentions } from "./syntax.js";

const words = (list: string): Set<string | undefined> => new Set(list.split(" "));

// Builders that keep their arguments as they are, and so give an equal parser every time.
const BUILDERS = words(
  "accept any attempt between capture choice fail firstOf followedBy keyword label leftAssoc " +
    "limit many many1 notFollowedBy optional peek repeat rightAssoc sepBy sepBy1 seq skipMany string " +
    "succeed symbol take takeSome terminal token unchecked utf8 within consumed manyUntil sepEndBy spanned",
);
// These never give their RegExp or function back, so no one can see that it is not made anew.
const TAKING_TESTS = words(
  "char must regex regexMatch skipWhile takeSomeWhile takeLatin1 takeWhile takeWhile1 when",
);
// These copy an array, which could have changed since the last time.
const TAKING_LITERALS = words("literal takeSomeUntil takeUntil");

// These read an object of options from their second argument, which could have changed too.
const TAKING_OPTIONS = words("fail keyword string symbol");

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
  const name = exportNamed(node.callee, scope);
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
  if (TAKING_LITERALS.has(name)) return args.every(isPrimitive);
  if (TAKING_TESTS.has(name)) return args.length <= 2 && args.every(isTest);
  if (TAKING_OPTIONS.has(name) && args.length > 1 && !isParser(args[1], scope)) return false;
  return BUILDERS.has(name) && args.every(isFixed);
}
