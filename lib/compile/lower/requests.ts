// Lowers one `yield` or `yield*`.
import type { types as Ast } from "@babel/core";
import type { Assembler, Label } from "./assembler.js";
import { inline } from "../inline/binding.js";
import { js, statements, t } from "../read/babel.js";
import { bare } from "../read/syntax.js";

/**
 * In the `finally` block of a rule that has failed, a request gets no answer and ends the block. A
 * helper generator runs until it makes one, and may instead finish and go on at `done`.
 */
function ifAbandoning(code: Assembler, helper?: Ast.Identifier, done?: Label): void {
  if (!code.facts.hasFinally) return;
  code.branch(code.register("abandoning"), () => {
    if (!helper || !done) return code.leave();
    const { name: value } = code.register("value");
    code.leave(js`${helper}?.isDripfeedParser`);
    code.add(
      statements(`const steps = ${helper.name}[Symbol.iterator]();
        if (!(${value} = steps.next(void 0)).done) {
          for (let n = 0; n < 1000 && steps.return?.(void 0).done === false; n++);
        }`),
    );
    code.leave(js`!${code.register("value")}.done`);
    code.set(code.register("value"), js`${code.register("value")}.value`);
    code.jump(done);
  });
}

/** Adds the code that makes a request, and gives what stands for its value. */
export function lowerRequest(
  code: Assembler,
  node: Ast.YieldExpression,
  lower: (operand: Ast.Expression) => Ast.Expression,
  wanted = true,
): Ast.Expression {
  const operand = node.argument ? bare(node.argument) : js`void 0`;
  const [s, value] = [code.register("s"), code.register("value")];
  if (code.facts.emits.has(operand)) {
    let emitted = lower((operand as Ast.CallExpression).arguments[0] as Ast.Expression);
    if (code.facts.hasFinally) emitted = code.keep(emitted);
    ifAbandoning(code);
    code.sync();
    code.set(value, t.inherits(code.callRule("emit", s, emitted), node));
    code.checkpoint();
    return value;
  }
  const done = code.label();
  const shape = code.facts.shapes.get(operand);
  if (shape) {
    const inlined = inline(operand, shape, code.locals!, {
      value: value.name,
      wanted,
      matched: done.name,
    });
    ifAbandoning(code);
    code.add(t.inherits(inlined.code, node));
    code.checkpoint(inlined.parser, done);
    return shape.boolean ? js`${value} === true` : value;
  }
  // V8 keeps one inline cache for all the reads of `x.run` in a function, so each has its own `x`.
  const request = code.variable("requests");
  if (t.isCallExpression(operand) && code.facts.constantRequests.has(operand)) {
    code.set(request, js`${code.variable("caches")} ??= ${operand}`);
    ifAbandoning(code);
  } else if (node.delegate) {
    code.set(request, lower(operand));
    ifAbandoning(code, request, done);
    const helper = js`${request} = ${code.callRule("delegate", request, "start")}`;
    code.add(t.ifStatement(js`!${request}?.isDripfeedParser`, t.expressionStatement(helper)));
  } else {
    code.set(request, code.callRule("yielded", lower(operand)));
    ifAbandoning(code);
  }
  code.sync();
  code.set(value, t.inherits(js`${request}.run(${s})`, node));
  code.checkpoint(request, done);
  return value;
}
