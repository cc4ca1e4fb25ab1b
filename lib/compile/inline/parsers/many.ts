// many(p):  over: for (values = []; ; values.push(item)) { from = offset; ‹p, or break over› }
import { Status } from "../../../engine/status.js";
import { assign, type Code, code } from "../../code.js";
import type { Shape } from "../site.js";
import { append, resumable, type Unsized } from "../steps.js";
import { unlessRejected } from "./called.js";

export const many = (item: Shape, atLeastOne = false): Unsized =>
  resumable("many", (out) => {
    const { self, site, state, exits } = out;
    const [from, value, values] = out.variables("from", "value", "values");
    const failed = out.resume({ from, values });
    const none = code`if (${values}.length === 0) { ${out.sync} ${state.setStatus(Status.Miss)} ${failed} }`;
    const rounds = (over: Code): Code => code`for (${values} = []; ; ${append(values, value)}) {
      ${from} = ${state.offset};
      ${out.next(self.at("first"), item, { into: value, missed: code`{ ${atLeastOne && none} ${over} }`, failed })}
      ${out.unlessEmpty(item, from, failed)}
    }`;
    const check = atLeastOne && unlessRejected(self, site, exits);
    return [check, site.block("over", rounds), assign(exits.into, values)];
  });
