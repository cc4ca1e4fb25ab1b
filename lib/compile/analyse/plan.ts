// Finds what there is to compile in a module, before any of it is changed.
import type { types as Ast, NodePath } from "@babel/core";
import type { Shape } from "../inline/site.js";
import type { Kind } from "../../input/kind.js";
import { REGISTRY } from "../inline/registry.js";
import { t } from "../read/babel.js";
import { exportNamed } from "../read/imports.js";
import { Unsupported } from "../read/syntax.js";
import { type Facts, factsOf } from "./facts.js";
import { Shapes } from "./shapes.js";

export type Call = NodePath<Ast.CallExpression>;

/** A call of `rule` or `parameterized`, or of a combinator that the module builds once. */
export type Target =
  | { readonly call: Call; readonly factory: "rule" | "parameterized"; readonly facts: Facts }
  | { readonly call: Call; readonly shape: Shape; readonly kind: Kind };

/** Runs a step, or else lists the rule as skipped and gives `undefined`. */
export type Attempt = <Result>(call: Call, step: () => Result) => Result | undefined;

function bodyOf(call: Call): NodePath<Ast.FunctionExpression> {
  const args = call.get("arguments");
  const body = args.at(-1);
  const plain = args.length <= 2 && !args[0]?.isSpreadElement();
  if (plain && body?.isFunctionExpression({ generator: true, async: false })) return body;
  throw new Unsupported("its body is not a generator function written in place");
}

/** At the top level, or in a `lazy` that is. */
function runsOnce(path: NodePath): boolean {
  const outer = path.findParent(
    (parent) => parent.isFunction() || parent.isLoop() || parent.isClass(),
  );
  if (!outer) return true;
  const { parent, scope } = outer;
  return (
    t.isCallExpression(parent) && exportNamed(parent.callee, scope) === "lazy" && runsOnce(outer)
  );
}

/** The call of which this one is written in place as a part. A loop goes on by calling its parts. */
function wholeOf({ parentPath, key }: Call): Ast.Node | undefined {
  if (key === "object") return parentPath.key === "callee" ? parentPath.parent : undefined;
  const { node, scope } = parentPath;
  return t.isCallExpression(node) && !REGISTRY[exportNamed(node.callee, scope) ?? ""]?.loops
    ? node
    : undefined;
}

/** Gives the targets, outermost first. */
export function analyse(program: NodePath<Ast.Program>, attempt: Attempt): Target[] {
  const targets: Target[] = [];
  const inPlace = new Set<Ast.Node | undefined>();
  program.traverse({
    CallExpression(call) {
      const { node, scope } = call;
      const factory = exportNamed(node.callee, scope);
      if (factory === "rule" || factory === "parameterized") {
        const facts = attempt(call, () => factsOf(bodyOf(call)));
        return void (facts && targets.push({ call, factory, facts }));
      }
      const shapes = new Shapes(scope);
      const shape = runsOnce(call) ? shapes.ofRequest(node, scope) : undefined;
      if (!shape || shape.size < 2) return;
      inPlace.add(node);
      if (!inPlace.has(wholeOf(call))) targets.push({ call, shape, kind: shapes.kind });
    },
  });
  return targets;
}
