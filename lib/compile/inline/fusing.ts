// Gives a fast path to combinators that a module builds once, outside any rule.
import type { types as Ast } from "@babel/core";
import type { Kind } from "../../input/kind.js";
import { js, statements, t } from "../read/babel.js";
import { inLayout, StateCode } from "../spelling.js";
import { inline } from "./binding.js";
import { Locals, type Names } from "./locals.js";
import type { Shape } from "./site.js";

export function fuse(node: Ast.CallExpression, shape: Shape, kind: Kind, names: Names): void {
  const [given, s, value, matched] = ["given", "s", "value", "matched"].map(names.unique);
  const locals = new Locals(new StateCode(s), kind, names);
  const { code } = inline(t.identifier(given), shape, locals, {
    value,
    wanted: true,
    matched,
  });
  const run = t.functionExpression(
    null,
    [t.identifier(s)],
    t.blockStatement([
      ...locals.opening,
      ...statements(`let ${value};`).body,
      t.labeledStatement(t.identifier(matched), code),
      ...statements(`${locals.sync} return ${value};`).body,
    ]),
  );
  const make = t.blockStatement([...locals.declarations, t.returnStatement(run)]);
  // Both calls need a mark such as `@__PURE__`, and Babel prints each comment only once.
  const leadingComments = node.leadingComments
    ?.filter(({ value }) => value.includes("__PURE__"))
    .map(({ type, value }) => ({ type, value }));
  node.arguments = [
    { ...node, leadingComments, trailingComments: null },
    t.arrowFunctionExpression([t.identifier(given)], make),
  ];
  node.callee = js(`${inLayout(names.runtime(), "fuse")} ?? ((parser) => parser)`);
  node.typeParameters = node.typeArguments = null;
}
