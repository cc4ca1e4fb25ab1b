// The variables of a rule's blocks all become variables of one function.
import type { types as Ast, NodePath } from "@babel/core";
import type { Capture, Captures } from "../lower/closures.js";
import { t } from "../read/babel.js";
import { bare, isAnonymousFunction, named, needsLowering, Unsupported } from "../read/syntax.js";

type Body = NodePath<Ast.FunctionExpression>;
type Binding = NonNullable<ReturnType<Body["scope"]["getBinding"]>>;

export interface Variables {
  /** The variables that must survive a wait, each with a name that is unique in the rule. */
  readonly locals: readonly string[];
  /** The names that are declared with `var`. */
  readonly vars: readonly string[];
  readonly captures: Captures;
}

function hoistedBindings(body: Body): Binding[] {
  const scopes = new Set([body.scope]);
  body.traverse({
    Function: (path) => path.skip(),
    Scopable: ({ scope }) => void (isTakenApart(scope.path) && scopes.add(scope)),
  });
  return [...scopes].flatMap((scope) => Object.values(scope.bindings));
}

/** A `catch` clause goes the way of its `try` statement. */
function isTakenApart(path: NodePath): boolean {
  return needsLowering(path.isCatchClause() ? path.parent : path.node);
}

function loopOf({ path: { parentPath } }: Binding): Ast.ForXStatement | undefined {
  return parentPath!.key === "left" ? (parentPath!.parent as Ast.ForXStatement) : undefined;
}

/** Babel counts a declaration in a loop as an assignment to its own variable. */
function assignmentsTo(binding: Binding): NodePath[] {
  const loop = loopOf(binding);
  return binding.constantViolations.filter((use) => use !== binding.path && use.node !== loop);
}

const usesOf = (binding: Binding): NodePath[] => [
  ...binding.referencePaths,
  ...assignmentsTo(binding),
];

/** Whether a use is inside the function that the variable is declared as. */
function isRecursion({ path: { node } }: Binding, use: NodePath): boolean {
  const value =
    t.isVariableDeclarator(node) && t.isIdentifier(node.id) && node.init ? bare(node.init) : node;
  return t.isFunction(value) && use.findParent((outer) => outer.node === value) !== null;
}

function refuseUnsafeUse(binding: Binding, body: Body): void {
  const { kind, path, identifier } = binding;
  const { name } = identifier;
  const [uses, assignments] = [usesOf(binding), assignmentsTo(binding)];
  const refuseIf = (condition: boolean, problem: string): void => {
    if (condition) throw new Unsupported(problem);
  };
  refuseIf(kind === "local" && uses.length > 0, `it refers to its own function, ${name}`);
  refuseIf(kind === "const" && assignments.length > 0, `it assigns to the constant ${name}`);
  refuseIf(
    uses.some((use) => use.isJSXIdentifier()),
    `it has a variable ${name} in a JSX tag`,
  );
  const declaredTwice = (use: NodePath): boolean =>
    use.isFunctionDeclaration() ||
    (use.isVariableDeclarator() && kind !== "var" && kind !== "param");
  refuseIf(assignments.some(declaredTwice), `it declares ${name} twice`);
  const inParameters = (use: NodePath): boolean =>
    use.node.start! < body.node.body.start! && use.getFunctionParent() !== body;
  refuseIf(
    assignments.length > 0 && uses.some(inParameters),
    `a default value closes over ${name}`,
  );
  if (kind === "var" || kind === "param" || kind === "local") return;

  const holder = path.isVariableDeclarator() ? path.parentPath.parent : path.parent;
  const ready =
    loopOf(binding)?.body.start ?? (path.isCatchClause() ? path.node.body.start! : path.node.end!);
  const stale = t.isSwitchCase(holder) ? holder.end! : Infinity;
  const isEarly = (use: NodePath): boolean =>
    (use.node.start! < ready || use.node.start! >= stale) && !isRecursion(binding, use);
  refuseIf(uses.some(isEarly), `${name} may be used before it is declared`);
}

/** Renames a variable, but not the functions that take their names from it. */
function rename({ scope, path, constantViolations, identifier: { name } }: Binding): string {
  const keepName = (target: Ast.Node, value: Ast.Expression): Ast.Expression =>
    t.isIdentifier(target, { name }) && isAnonymousFunction(value) ? named(name, value) : value;
  for (const { node: whole } of [path, ...constantViolations]) {
    t.traverseFast(whole, (node) => {
      if (t.isVariableDeclarator(node)) node.init &&= keepName(node.id, node.init);
      if (t.isAssignmentPattern(node) || t.isAssignmentExpression(node))
        node.right = keepName(bare(node.left), node.right);
    });
  }
  const unique = scope.generateUid(name);
  scope.rename(name, unique);
  return unique;
}

/** `function f() {}` becomes `let f = function () {}`, since no use of it comes before it. */
function declareAsVariable(path: NodePath<Ast.FunctionDeclaration>): void {
  const { id, ...parts } = path.node;
  const value: Ast.FunctionExpression = { ...parts, type: "FunctionExpression", id: null };
  path.replaceWith(t.variableDeclaration("let", [t.variableDeclarator(id!, value)]));
}

/** Gives another name to each variable that is captured, or whose own means something else too. */
export function separateVariables(body: Body): Variables {
  const locals: string[] = [];
  const vars: string[] = [];
  const captures = new Map<string, Capture>();
  const { scope } = body;
  const bindings = hoistedBindings(body);
  for (const binding of bindings) refuseUnsafeUse(binding, body);
  for (const binding of bindings) {
    const { kind, path, identifier } = binding;
    let { name } = identifier;
    if (kind === "local" || name === "this") continue;
    const uses = usesOf(binding);
    const captured = uses.some((use) => use.getFunctionParent() !== body);
    const changes =
      kind === "var" ||
      assignmentsTo(binding).length > 0 ||
      uses.some((use) => isRecursion(binding, use));
    const clashes = locals.includes(name) || scope.hasBinding(name) || scope.hasGlobal(name);
    if (path.isFunctionDeclaration()) declareAsVariable(path);
    if (captured || (clashes && binding.scope !== scope)) name = rename(binding);
    const cell = captured && changes ? scope.generateUid("cell") : undefined;
    if (captured) captures.set(name, { alias: scope.generateUid(name), cell });
    if (kind === "var") vars.push(name);
    locals.push(cell ?? name);
  }
  return { locals, vars, captures };
}
