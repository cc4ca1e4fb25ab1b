// Builds a rule's machine: the function that stands in for its generator.
import type { types as Ast } from "@babel/core";
import type { Rule } from "../../engine/contract.js";
import { members } from "../spelling.js";
import { Status } from "../../engine/status.js";
import type { Facts } from "../analyse/facts.js";
import { Assembler } from "./assembler.js";
import type { Names } from "../inline/locals.js";
import { js, statements, t } from "../read/babel.js";
import { Statements } from "./statements.js";
import { namesIn, parametersOf, withoutType } from "../read/syntax.js";

export interface Lowered {
  /** An expression for the function that runs the rule. */
  readonly run: Ast.Expression;
  /** For parameters with patterns or defaults: a function from the arguments to their variables. */
  readonly bind: Ast.Expression | undefined;
}

const statement = (code: Ast.Expression): Ast.Statement => t.expressionStatement(code);
const element = (array: Ast.Expression, index: number): Ast.Expression =>
  t.memberExpression(array, t.numericLiteral(index), true);

function bindParameters(
  code: Assembler,
  params: Ast.FunctionExpression["params"],
): Ast.Expression | undefined {
  code.renew([...code.facts.vars, ...params.flatMap(namesIn)]);
  if (params.every((param) => t.isIdentifier(param))) {
    const args = (): Ast.Expression =>
      js(`${members<Rule>("this")("args")} ?? ${code.state.tailArguments}`);
    params.forEach((param, i) => {
      const direct = code.variable("operands");
      code.set(
        withoutType(param),
        js`${code.register("value")} ? ${direct} : ${element(args(), i)}`,
      );
    });
    return undefined;
  }
  const names = params.flatMap(namesIn);
  const variables = (): Ast.Identifier[] => names.map((name) => t.identifier(name));
  code.add(t.assignmentExpression("=", t.arrayPattern(variables()), code.callRule("bound")));
  return t.arrowFunctionExpression(params, t.arrayExpression(variables()));
}

/** Runs the assembled code until it returns, waits, or fails where no `try` of the rule is open. */
function guarded(code: Assembler, loops: Ast.Expression, thrown: Ast.Identifier): Ast.Statement {
  const get = code.register.bind(code);
  const giveUp = t.returnStatement(code.callRule("threw", "s", thrown, loops));
  const attempt = (body: Ast.Statement[], recovery: Ast.Statement[]): Ast.Statement =>
    t.tryStatement(
      t.blockStatement([code.assemble(), ...body]),
      t.catchClause(thrown, t.blockStatement([...code.syncing(), ...recovery])),
    );
  if (!code.used.has("handler")) return attempt([], [giveUp]);

  const { state } = code;
  const [at, handler, throwing, error, abandoning] = (
    ["at", "handler", "throwing", "error", "abandoning"] as const
  ).map((name) => get(name).name);
  const unhandled = js`${get("handler")} === void 0`;
  const body = [
    t.ifStatement(js`${unhandled} || ${code.callRule("waits", "s")}`, t.breakStatement()),
    statements(`if (${state.hasThrown}) { ${state.setStatus(Status.Ok)} throw ${state.thrown}; }
      ${throwing} = false; ${abandoning} = true;`),
  ];
  const recovery = [
    t.ifStatement(t.cloneNode(unhandled), giveUp),
    statements(`if (!${abandoning}) { ${state.threw(thrown.name)} ${state.setStatus(Status.Ok)} }
      ${throwing} = true; ${error} = ${thrown.name};`),
  ];
  return t.forStatement(
    null,
    null,
    js`${t.identifier(at)} = ${t.identifier(handler)}`,
    attempt(body, recovery),
  );
}

/** Wraps the assembled code in what opens the call, restores its locals, and leaves it. */
function enclose(code: Assembler, prologue: Ast.Statement[]): Ast.FunctionExpression {
  const get = code.register.bind(code);
  const optional = (["checked", "loops", "handler"] as const).map((name) =>
    code.used.has(name) ? get(name) : undefined,
  );
  const [checked, loops] = optional.map((register) => register ?? js`void 0`);
  const variables = [...code.facts.locals, ...code.temporaries].map((name) => t.identifier(name));
  const kept = [
    get("at"),
    get("request"),
    ...optional.flatMap((register) => register ?? []),
    ...variables,
  ];
  const machine = guarded(code, loops, t.identifier(code.names.unique("thrown")));
  // These never have to outlive a wait.
  const passing = [
    ...(code.used.has("handler") ? (["throwing", "error", "abandoning"] as const).map(get) : []),
    ...code.requests.map((name) => t.identifier(name)),
  ];

  const open = t.ifStatement(
    js`(${get("start")} = ${code.callRule("begin", "s")}) < 0`,
    t.returnStatement(code.callRule("defer", "s")),
  );
  const restore = t.blockStatement([
    ...kept.map((variable, i) =>
      statement(t.assignmentExpression("=", variable, element(get("saved"), i))),
    ),
    // No label has this number, so a request that failed while it was suspended goes to `fail`.
    t.ifStatement(js(code.state.hasFailed), statement(js`${get("at")} = -1`)),
  ]);
  const body = t.blockStatement([
    t.variableDeclaration(
      "let",
      [...kept, ...passing].map((variable, i) =>
        t.variableDeclarator(variable, i === 0 ? js`0` : null),
      ),
    ),
    ...(code.locals?.opening ?? []),
    ...(code.used.has("hops")
      ? statements(
          `const ${get("hops").name} = ${get("saved").name} === null ? ${get("value").name} : 0;`,
        ).body
      : []),
    t.ifStatement(
      js`${get("saved")} === void 0`,
      t.blockStatement([open]),
      t.ifStatement(js`${get("saved")} !== null`, restore),
    ),
    ...(prologue.length > 0
      ? [t.ifStatement(js`!${get("saved")}`, t.blockStatement(prologue))]
      : []),
    machine,
    t.returnStatement(
      t.conditionalExpression(
        code.callRule("waits", "s"),
        code.callRule("suspend", "s", "saved", "start", t.arrayExpression(kept)),
        code.callRule("fail", "s", "start", "request", checked, loops),
      ),
    ),
  ]);
  return t.functionExpression(
    null,
    [
      get("s"),
      get("saved"),
      get("start"),
      get("value"),
      ...code.operands.map((name) => t.identifier(name)),
    ],
    body,
  );
}

/** Turns a generator function into a plain one that can be resumed. See `runtime/rules.ts`. */
export function buildMachine(rule: Ast.FunctionExpression, facts: Facts, names: Names): Lowered {
  const code = new Assembler(facts, names);
  const bind = bindParameters(code, parametersOf(rule));
  // What cannot throw stays out of the loop. Node 24 would deoptimise it there again and again.
  const prologue = bind ? [] : code.takeBack();
  code.mark(code.restart);
  const lowering = new Statements(code);
  for (const inner of rule.body.body) lowering.lower(inner);
  lowering.return(js`void 0`);
  const run = enclose(code, prologue);
  if (code.caches.length === 0 && !code.locals) return { run, bind };
  const caches = code.caches.map((name) => t.identifier(name));
  const scope = t.blockStatement([...(code.locals?.declarations ?? []), t.returnStatement(run)]);
  const made = t.callExpression(t.arrowFunctionExpression(caches, scope), []);
  // So that a bundler can still drop a rule that is marked as pure.
  return { run: t.addComment(made, "leading", "#__PURE__"), bind };
}
