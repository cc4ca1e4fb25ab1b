// terminal(7):  if (unit !== 7) ‹miss› value = unit; pos = pos + 1;
// when(f):      if (!test(unit)) { s.miss(parser); ‹failed› } value = unit; pos = pos + 1;
import type { types as Ast } from "@babel/core";
import type { Terminal, When } from "../../../engine/contract.js";
import { assign, code } from "../../code.js";
import { t } from "../../read/babel.js";
import type { Shape } from "../site.js";
import { consume, plain, withElement } from "./element.js";

export const terminal = (value?: Ast.Node): Shape =>
  plain<Terminal>((self, site, exits) =>
    withElement(site, exits, (element) => {
      const known = t.isStringLiteral(value)
        ? JSON.stringify(value.value)
        : t.isNumericLiteral(value) && String(value.value);
      // `terminal(NaN)` matches NaN.
      return code`${!known && code`if (${element} !== ${element}) ${exits.bail}`}
        if (${element} !== ${known || self.at("element").variable}) ${site.miss(self, exits)}
        ${consume(site, exits, element)}`;
    }),
  );

/** Its test is the user's code, so from there on it cannot bail. */
export const when: Shape<When> = {
  size: 1,
  reads: true,
  write: (self, site, exits) =>
    withElement(site, exits, (next) => {
      const { locals, state } = site;
      const element = site.variable("element");
      return code`${element} = ${next}; end = ${locals.pos} + 1; ${locals.sync}
        if (!${self.at("test").variable}(${element})) { ${state.miss(self.variable)} ${exits.failed} }
        ${assign(exits.into, element)} ${locals.advance("end")}`;
    }),
};
