// Ties the fast path of a request to its parser objects, once those exist.
import type { types as Ast } from "@babel/core";
import { code } from "../code.js";
import { js, statements, t } from "../read/babel.js";
import { inLayout } from "../spelling.js";
import type { Locals } from "./locals.js";
import { Part, type Shape, Site } from "./site.js";

export interface Destination {
  /** The variable for the value, and whether anything reads it. */
  readonly value: string;
  readonly wanted: boolean;
  /** The label to break to after a match. Without that, the code falls through with a status. */
  readonly matched: string;
}

// Past this, there may be a stack check between two parsers, which `partsOf` would notice.
const NEVER_CHECKED = 16;

/** Declares a function that builds the parser at its first call, and finds its parts at the second. */
function declareBinder(
  request: Ast.Expression,
  parser: string,
  ready: string,
  { parts, locals }: Site,
): string {
  const prepare = locals.names.unique("prepare");
  const variables = [...parts.values()];
  const binding = statements(`
    const parts = ${inLayout(locals.names.runtime(), "partsOf")}(${parser}, ${JSON.stringify([...parts.keys()])});
    if (${ready} = parts !== void 0) [${variables.join(", ")}] = parts;`);
  const build = t.expressionStatement(js`${t.identifier(parser)} = ${request}`);
  const body = t.blockStatement([
    t.ifStatement(js`${t.identifier(parser)} === void 0`, build, binding),
    t.returnStatement(t.identifier(parser)),
  ]);
  const declarator = t.variableDeclarator(
    t.identifier(prepare),
    t.arrowFunctionExpression([], body),
  );
  locals.declare([parser, ready, ...variables], t.variableDeclaration("const", [declarator]));
  return prepare;
}

/**
 * Gives the code of a request, and the variable that holds its parser afterwards. The first run
 * takes the slow path and builds the parser, so a rule that is made to be run once pays for no more.
 */
export function inline(
  request: Ast.Expression,
  shape: Shape,
  locals: Locals,
  { value, wanted, matched }: Destination,
): { code: Ast.Statement; parser: Ast.Identifier } {
  const { state, names, sync } = locals;
  const [parser, ready] = ["constant", "ready"].map(names.unique);
  const site = new Site(locals, parser);
  const exits = { into: wanted ? value : undefined, failed: code`break failed;` };
  const attempt = site.attempt(shape, new Part(site, ""), exits, `break ${matched};`);
  for (const path of site.parts.keys()) if (!attempt.uses.includes(path)) site.parts.delete(path);

  const hasParts = site.parts.size > 0 || shape.size > NEVER_CHECKED;
  if (hasParts) for (const { path } of site.missing) site.variableFor(path);
  else locals.declare([parser]);
  const [held, isReady] = [t.identifier(parser), t.identifier(ready)];
  const built = hasParts
    ? js`${isReady} === void 0 ? ${t.identifier(declareBinder(request, parser, ready, site))}() : ${held}`
    : js`${held} ??= ${request}`;

  // An `undefined` that could flow into `unit` would make V8 box it.
  const variables = site.variables.map((name) => `${name} = 0`).join(", ");
  const [outer] = statements(`${matched}: failed: {
    if (${hasParts ? `${ready} === true` : `${parser} !== void 0`}) { let ${variables}; ${attempt.text} }
    ${sync}
  }`).body as Ast.LabeledStatement[];
  const block = outer.body as Ast.LabeledStatement;
  const slowPath = js`${t.identifier(value)} = (${built}).run(${t.identifier(state.name)})`;
  (block.body as Ast.BlockStatement).body.push(t.expressionStatement(slowPath));
  return { code: block, parser: t.identifier(parser) };
}
