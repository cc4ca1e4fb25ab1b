// Finds out which export of dripfeed a name in the user's module stands for.
import type { NodePath, types as Ast } from "@babel/core";
import { t } from "./babel.js";
import { bare } from "./syntax.js";

type Scope = NodePath["scope"];
type Entry = "core" | "text" | "bytes";

export interface Export {
  readonly entry: Entry;
  readonly name: string;
}

const ENTRIES: Record<string, Entry | undefined> = {
  dripfeed: "core",
  "dripfeed/text": "text",
  "dripfeed/bytes": "bytes",
};

/** Which of the entry points that have parsers a statement imports from. */
export function entryOf(node: Ast.Node | undefined): Entry | undefined {
  return t.isImportDeclaration(node) && Object.hasOwn(ENTRIES, node.source.value)
    ? ENTRIES[node.source.value]
    : undefined;
}

export function importsFrom(entry: Entry, scope: Scope): boolean {
  return (scope.getProgramParent().block as Ast.Program).body.some(
    (node) => entryOf(node) === entry,
  );
}

/** The expression that a `const` was given, if `node` is its name. */
export function constantBehind(
  node: Ast.Node,
  scope: Scope,
): { value: Ast.Expression; scope: Scope } | undefined {
  const binding = t.isIdentifier(node) ? scope.getBinding(node.name) : undefined;
  const declarator = binding?.kind === "const" ? binding.path.node : undefined;
  if (!t.isVariableDeclarator(declarator) || !t.isIdentifier(declarator.id) || !declarator.init)
    return undefined;
  return { value: bare(declarator.init), scope: binding!.path.scope };
}

const nameOf = (node: Ast.Node): string =>
  t.isIdentifier(node) ? node.name : (node as Ast.StringLiteral).value;

function imported(node: Ast.Node, scope: Scope): Export | undefined {
  const member = t.isMemberExpression(node) ? node : undefined;
  const local = member?.object ?? node;
  const path = t.isIdentifier(local) ? scope.getBinding(local.name)?.path : undefined;
  const entry = entryOf(path?.parent);
  if (!entry) return undefined;
  if (!member)
    return path!.isImportSpecifier() ? { entry, name: nameOf(path.node.imported) } : undefined;
  const isNamed = member.computed
    ? t.isStringLiteral(member.property)
    : t.isIdentifier(member.property);
  return path!.isImportNamespaceSpecifier() && isNamed
    ? { entry, name: nameOf(member.property) }
    : undefined;
}

/** The export of dripfeed that an expression stands for, as imported or as in `const send = emit<T>`. */
export function exportOf(expression: Ast.Node, scope: Scope): Export | undefined {
  const node = bare(expression);
  const alias = constantBehind(node, scope);
  return alias ? imported(alias.value, alias.scope) : imported(node, scope);
}

/** The key of an export in the registry. */
export function keyOf({ entry, name }: Export): string {
  return entry === "core" ? name : `${entry}.${name}`;
}

export const exportNamed = (expression: Ast.Node, scope: Scope): string | undefined =>
  exportOf(expression, scope)?.name;

const typeScriptNames = new WeakMap<Ast.Node, Set<string>>();

/** Babel keeps no binding for an enum, a namespace or an `import x = …`. */
function declaredByTypeScript(program: Ast.Node): Set<string> {
  let names = typeScriptNames.get(program);
  if (names) return names;
  typeScriptNames.set(program, (names = new Set()));
  t.traverseFast(program, (node) => {
    const declares =
      t.isTSEnumDeclaration(node) ||
      t.isTSModuleDeclaration(node) ||
      t.isTSImportEqualsDeclaration(node);
    if (declares && t.isIdentifier(node.id)) names.add(node.id.name);
  });
  return names;
}

/** Whether a name such as `Number` is sure to mean the global. */
export function isGlobal(name: string, scope: Scope): boolean {
  return (
    !scope.hasBinding(name, true) && !declaredByTypeScript(scope.getProgramParent().block).has(name)
  );
}
