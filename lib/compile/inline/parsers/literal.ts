// string("ab"):  if (unit !== 97) ‹miss› if (text.charCodeAt(pos + 1) !== 98) ‹miss› pos = pos + 2;
import type { types as Ast } from "@babel/core";
import { code } from "../../code.js";
import { t } from "../../read/babel.js";
import type { Shape } from "../site.js";
import { consume, plain } from "./element.js";

const LONGEST_LITERAL = 16;

function literal(value: string, units: readonly number[]): Shape | undefined {
  if (units.length === 0 || units.length > LONGEST_LITERAL) return undefined;
  return plain((self, site, exits) => {
    const { locals, state } = site;
    const { pos, unit } = locals;
    const miss = site.miss(self, exits);
    const misfits = units
      .slice(1)
      .map((next, i) => `${locals.unitAt(`${pos} + ${i + 1}`)} !== ${next} ? ${i + 2} : `);
    const others = code`if (${pos} + ${units.length} > ${state.fence}) ${exits.bail}
      if ((end = ${misfits} 0) !== 0) { ${exits.missed && state.mismatchBetween(pos, `${pos} + end`)} ${miss} }`;
    return code`if (${unit} !== ${units[0]}) ${miss} ${units.length > 1 && others}
      ${consume(site, exits, JSON.stringify(value), units.length)}`;
  });
}

export const textLiteral = (text?: Ast.Node, options?: Ast.Node): Shape | undefined =>
  t.isStringLiteral(text) && !options
    ? literal(
        text.value,
        text.value.split("").map((unit) => unit.charCodeAt(0)),
      )
    : undefined;

export const byteLiteral = (text?: Ast.Node, options?: Ast.Node): Shape | undefined =>
  t.isStringLiteral(text) && !options
    ? literal(text.value, [...new TextEncoder().encode(text.value)])
    : undefined;
