// Tail calls of rules in the same module. One of the rule itself is a jump, and one of another
// passes its arguments through the state. Neither makes an object.
import type { types as Ast } from "@babel/core";
import { TailCheck } from "../../engine/status.js";
import type { Assembler, Label } from "./assembler.js";
import type { TailCall } from "../analyse/tail-calls.js";
import { js, t } from "../read/babel.js";
import { bare, namesIn, parametersOf, withoutType } from "../read/syntax.js";
import { inLayout } from "../spelling.js";

// The CPU predicts only so many returns.
const MOST_HOPS = 12;

function jumpToSelf(
  code: Assembler,
  { body, checked }: TailCall,
  values: Ast.Expression[],
  ordinary: Label,
): void {
  const parameters = parametersOf(body);
  const next = code.keep(code.callRule("again", "s", "start"));
  code.jump(ordinary, js`${next} < 0`);
  code.set(code.register("start"), next);
  if (checked) code.set(code.register("checked"), t.booleanLiteral(true));
  code.renew([...code.facts.vars, ...parameters.flatMap(namesIn)]);
  for (const name of code.facts.vars) code.set(t.identifier(name), js`void 0`);
  parameters.forEach((param, i) =>
    code.set(withoutType(param as Ast.Identifier), values[i] ?? js`void 0`),
  );
  code.jump(code.restart);
}

/**
 * Inside a tail loop, an unchecked call that has consumed leaves the loop nothing to note. So a few
 * in a row are plain calls, whose one target V8 knows. They count themselves in `value`,
 * and their arguments follow that.
 */
function callDirectly(code: Assembler, carrier: Ast.Identifier, args: Ast.Expression[]): void {
  const get = code.register.bind(code);
  const later = code.label();
  const next = code.keep(code.callRule("again", "s", "start"));
  code.jump(
    later,
    js`${next} < 0 || ${get("saved")} === void 0 || ${get("hops")} === ${t.numericLiteral(MOST_HOPS)}`,
  );
  if (code.jumpsToSelf) code.jump(later, get("checked"));
  code.add(js(`${code.state.ceiling}--`));
  code.set(
    get("value"),
    t.callExpression(js`${carrier}.run`, [
      get("s"),
      t.nullLiteral(),
      next,
      js`${get("hops")} + 1`,
      ...args,
    ]),
  );
  code.add(js(`${code.state.ceiling}++`));
  code.add(t.returnStatement(get("value")));
  code.mark(later);
}

function callOther(
  code: Assembler,
  { callee, body, checked }: TailCall,
  values: Ast.Expression[],
  ordinary: Label,
): void {
  const get = code.register.bind(code);
  const carrier = code.variable("caches");
  const args = (): Ast.Expression[] =>
    parametersOf(body).map((_, i) => t.cloneNode(values[i] ?? js`void 0`));
  const find = t.optionalCallExpression(
    js(inLayout(code.names.runtime(), "carrierOf")),
    [callee],
    false,
  );
  code.jump(ordinary, js`(${carrier} ??= ${find}) === void 0`);
  code.sync();
  if (!checked) callDirectly(code, t.cloneNode(carrier), args());
  // A trace callback could run between this call and the start of the next.
  code.jump(ordinary, js(code.state.isTracing));
  args().forEach((arg, i) =>
    code.add(js`(${js(code.state.tailArguments)} ??= [])[${t.numericLiteral(i)}] = ${arg}`),
  );
  let check: Ast.Expression = t.numericLiteral(checked ? TailCheck.Consumed : TailCheck.Unchecked);
  if (code.jumpsToSelf)
    check = js`${get("checked")} ? ${t.numericLiteral(TailCheck.Always)} : ${check}`;
  code.add(t.returnStatement(code.callRule("continueWith", "s", "saved", "start", carrier, check)));
}

/** Adds the fast way, and gives the `tail(…)` to return for when the runtime does not allow that. */
export function lowerTailCall(
  code: Assembler,
  expression: Ast.Expression,
  call: TailCall,
  lower: (node: Ast.Expression) => Ast.Expression,
): Ast.Expression {
  const values = call.args.map((arg) => code.keep(lower(arg)));
  const ordinary = code.label();
  (call.isSelf ? jumpToSelf : callOther)(code, call, values, ordinary);
  code.mark(ordinary);
  const withValues = (node: Ast.Node): Ast.Expression => {
    const inner = bare(node) as Ast.Expression;
    if (!t.isCallExpression(inner)) return inner;
    return {
      ...inner,
      arguments: inner.arguments === call.args ? values : inner.arguments.map(withValues),
    };
  };
  return withValues(expression);
}
