// Replaces each target of a module with its generated code, and imports the runtime.
import type { types as Ast, NodePath } from "@babel/core";
import type { Facts } from "../analyse/facts.js";
import { firstRequest } from "../analyse/opener.js";
import type { Attempt, Call, Target } from "../analyse/plan.js";
import { fuse } from "../inline/fusing.js";
import type { Names } from "../inline/locals.js";
import { js, t } from "../read/babel.js";
import { entryOf } from "../read/imports.js";
import { INTERFACE_VERSION, RUNTIME_MODULE } from "../runtime/version.js";
import { buildMachine } from "./machine.js";

const FACTORIES = { rule: "compiledRule", parameterized: "compiledParameterized" };

function rewrite({ node }: Call, facts: Facts, factory: () => string, names: Names): void {
  const body = node.arguments.at(-1) as Ast.FunctionExpression;
  const { run, bind = js`void 0` } = buildMachine(body, facts, names);
  const ownName = body.id ? t.stringLiteral(body.id.name) : js`void 0`;
  const given = node.arguments.length === 2 ? (node.arguments[0] as Ast.Expression) : undefined;
  const name = given && body.id ? js`${given} ?? ${ownName}` : (given ?? ownName);
  const first = firstRequest(body);
  const opener =
    first && facts.constantRequests.has(first) ? [js`() => ${t.cloneNode(first)}`] : [];
  node.callee = t.identifier(factory());
  // Babel 7 has the first name for them, and Babel 8 the second.
  node.typeParameters = node.typeArguments = null;
  node.arguments = [t.numericLiteral(INTERFACE_VERSION), name, run, bind, ...opener];
}

export function lower(program: NodePath<Ast.Program>, targets: Target[], attempt: Attempt): void {
  const imported = new Map<string, string>();
  const unique = (hint: string): string => program.scope.generateUid(hint);
  const importOf = (name: string): string => {
    if (!imported.has(name)) imported.set(name, unique(name));
    return imported.get(name)!;
  };
  const names = { unique, runtime: () => importOf(FACTORIES.rule) };
  // A rule inside a rule is rewritten first.
  for (const target of targets.toReversed()) {
    const { call } = target;
    if ("shape" in target) fuse(call.node, target.shape, target.kind, names);
    else
      attempt(call, () =>
        rewrite(call, target.facts, () => importOf(FACTORIES[target.factory]), names),
      );
  }

  const specifiers = [...imported].map(([name, local]) =>
    t.importSpecifier(t.identifier(local), t.identifier(name)),
  );
  const runtime = t.importDeclaration(specifiers, t.stringLiteral(RUNTIME_MODULE));
  // Not at the very top, where a pragma such as `@jsx` has to stay.
  const { body } = program.node;
  if (imported.size > 0) body.splice(body.findIndex(entryOf) + 1, 0, runtime);
}
