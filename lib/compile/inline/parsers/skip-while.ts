// spaces:  if (table[unit] === 1) { end = set.skip(s, pos); skipped(pos, end); pos = end; }
import type { Run } from "../../../engine/contract.js";
import { assign, code } from "../../code.js";
import type { Shape } from "../site.js";
import { isPredicate, type Members } from "./run-end.js";

/** Mostly there is nothing to skip, so only that case is written out. */
export function skipWhile(members?: Members): Shape | undefined {
  const write: Shape<Run>["write"] = (self, { locals, state }, { into, bail }) => {
    const { pos, unit } = locals;
    return code`if (${unit} > 255 || ${self.at("set").at("table").variable}[${unit}] === 1) {
      if ((end = ${self.at("@patternSet").call("skip", state.name, pos)} | 0) >= ${state.fence}) ${bail}
      if (end !== ${pos}) { ${state.skippedBetween(pos, "end")} ${locals.advance("end")} }
    } ${assign(into, "void 0")}`;
  };
  return isPredicate(members) ? undefined : { size: 1, write };
}
