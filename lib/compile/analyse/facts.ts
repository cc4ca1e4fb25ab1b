// Decides whether a rule can be compiled, and gathers what lowering needs to know of it.
import type { types as Ast, NodePath } from "@babel/core";
import type { Kind } from "../../input/kind.js";
import { guardComparisons } from "./comparisons.js";
import { isConstant } from "./constants.js";
import { exportNamed, isGlobal } from "../read/imports.js";
import { Shapes } from "./shapes.js";
import type { Shape } from "../inline/site.js";
import { likelyWords } from "./words.js";
import { t } from "../read/babel.js";
import { bare, needsLowering, Unsupported } from "../read/syntax.js";
import { findTailCall, type TailCall } from "./tail-calls.js";
import { separateVariables, type Variables } from "./variables.js";

type Body = NodePath<Ast.FunctionExpression>;

/** What scope analysis says about a rule's body. It is gathered before any code is changed. */
export interface Facts extends Variables {
  /** Code of the rule may run after it has failed. */
  readonly hasFinally: boolean;
  readonly constantRequests: ReadonlySet<Ast.Node>;
  /** Those among them that are written in place, and the kind of input that they are written for. */
  readonly shapes: ReadonlyMap<Ast.Node, Shape>;
  readonly kind: Kind;
  readonly emits: ReadonlySet<Ast.Node>;
  readonly tailCalls: ReadonlyMap<Ast.Node, TailCall>;
}

function refuseConstructs(body: Body): void {
  const isOwn = (path: NodePath): boolean => path.getFunctionParent() === body;
  const sharesThis = (path: NodePath): boolean =>
    path.findParent((outer) => outer.isFunction() && !outer.isArrowFunctionExpression()) === body;
  const refuseIf = (condition: boolean, what: string): void => {
    if (condition) throw new Unsupported(`it ${what}`);
  };
  body.traverse({
    Class: (path) => refuseIf(isOwn(path), "defines a class"),
    TSEnumDeclaration: () => refuseIf(true, "declares an enum"),
    VariableDeclaration: ({ node }) =>
      refuseIf(node.kind.endsWith("using"), "has a using declaration"),
    ThisExpression: (path) => refuseIf(sharesThis(path), "uses this"),
    MetaProperty: (path) =>
      refuseIf(path.node.meta.name === "new" && sharesThis(path), "uses new.target"),
    Identifier(path) {
      const { name } = path.node;
      if (!t.isReferenced(path.node, path.parent)) return;
      refuseIf(name === "eval" || (name === "arguments" && sharesThis(path)), `uses ${name}`);
    },
  });
  for (const name of ["Reflect", "Symbol"])
    refuseIf(!isGlobal(name, body.scope), `has a variable called ${name} in scope`);
}

export function factsOf(body: Body): Facts {
  refuseConstructs(body);
  const variables = separateVariables(body);
  let hasFinally = false;
  const constantRequests = new Set<Ast.Node>();
  const finder = new Shapes(body.scope);
  const shapes = new Map<Ast.Node, Shape>();
  const emits = new Set<Ast.Node>();
  const tailCalls = new Map<Ast.Node, TailCall>();
  body.traverse({
    Function: (path) => path.skip(),
    TryStatement: ({ node }) =>
      void (hasFinally ||= Boolean(node.finalizer) && needsLowering(node)),
    YieldExpression(path) {
      const { scope } = path;
      const { argument } = path.node;
      const request = argument && bare(argument);
      if (!request || !isConstant(request, scope, body, variables.captures)) return;
      constantRequests.add(request);
      const shape = finder.ofRequest(request, scope);
      const likely = likelyWords(path);
      if (shape)
        shapes.set(request, {
          ...shape,
          write: (self, site, exits) => shape.write(self, site, { ...exits, likely }),
        });
    },
    CallExpression(path) {
      const { node, scope } = path;
      const tailCall = findTailCall(path, body);
      const [only, ...more] = node.arguments;
      if (tailCall) tailCalls.set(node, tailCall);
      if (exportNamed(node.callee, scope) === "emit" && t.isExpression(only) && more.length === 0)
        emits.add(node);
    },
  });
  guardComparisons(body);
  return {
    ...variables,
    hasFinally,
    constantRequests,
    shapes,
    kind: finder.kind,
    emits,
    tailCalls,
  };
}
