import { child, type Parser } from "../engine/parser.js";
import { Separated } from "./separated.js";

type Binary<Value = unknown> = (left: Value, right: Value) => Value;

class LeftAssoc extends Separated<unknown> {
  begin(operand: unknown): unknown {
    return operand;
  }

  add(left: unknown, apply: unknown, right: unknown): unknown {
    return (apply as Binary)(left, right);
  }

  finish(value: unknown): unknown {
    return value;
  }
}

/** Gathers operands and operators by turns, and folds them from the right. */
class RightAssoc extends Separated<unknown[]> {
  begin(operand: unknown): unknown[] {
    return [operand];
  }

  add(parts: unknown[], apply: unknown, operand: unknown): unknown[] {
    parts.push(apply, operand);
    return parts;
  }

  finish(parts: unknown[]): unknown {
    let value = parts.pop();
    while (parts.length > 0) value = (parts.pop() as Binary)(parts.pop(), value);
    return value;
  }
}

/**
 * Operands joined from the left: `1-2-3` is `(1-2)-3`. It is a loop, so length costs no depth.
 *
 * ```ts
 * const difference = leftAssoc(char("-").map(() => (x: number, y: number) => x - y), natural);
 * ```
 */
export function leftAssoc<Value, E1, E2, M1, M2>(
  operator: Parser<Binary<Value>, E1, M1>,
  operand: Parser<Value, E2, M2>,
): Parser<Value, E1 & E2, M1 | M2> {
  return new LeftAssoc(child(operand, "leftAssoc"), child(operator, "leftAssoc"), "leftAssoc");
}

/** Operands joined from the right: `2^3^2` is `2^(3^2)`. It is a loop, so length costs no depth. */
export function rightAssoc<Value, E1, E2, M1, M2>(
  operator: Parser<Binary<Value>, E1, M1>,
  operand: Parser<Value, E2, M2>,
): Parser<Value, E1 & E2, M1 | M2> {
  return new RightAssoc(child(operand, "rightAssoc"), child(operator, "rightAssoc"), "rightAssoc");
}
