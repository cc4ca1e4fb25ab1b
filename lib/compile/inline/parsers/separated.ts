// sepBy(p, q):  over: for (;;) { ‹p into item› all.push(item); ‹q, or break over› } value = all;
// A fold, such as leftAssoc, calls `begin`, `add` and `finish` of its object in place of `push`.
import { SeparatedStage } from "../../../engine/contract.js";
import { assign, type Code, code } from "../../code.js";
import type { Shape } from "../site.js";
import { append, resumable, type Unsized } from "../steps.js";

export const separated = (operand: Shape, separator: Shape, folds = false): Unsized =>
  resumable("separated", (out) => {
    const { self, state, sync } = out;
    const [stage, from, value, joint, all] = out.variables(
      "stage",
      "from",
      "value",
      "joint",
      "all",
    );
    const failed = out.resume({ stage, from, gathered: all, between: joint });
    const noSeparator = out.resume({ stage: SeparatedStage.Separator, from, gathered: all });
    const add = folds
      ? code`${sync} ${all} = ${self.call("add", all, joint, value)}`
      : append(all, value);
    const rounds = (over: Code): Code => code`
      for (${stage} = ${SeparatedStage.First}, ${from} = ${state.offset}; ; ${stage} = ${SeparatedStage.Operand}) {
        ${out.next(self.at("first"), operand, { into: value, failed })}
        if (${stage} === ${SeparatedStage.First}) ${all} = ${folds ? self.call("begin", value) : `[${value}]`};
        else { ${out.unlessEmpty(separator, from, failed)} ${add}; }
        ${from} = ${state.offset};
        ${out.next(self.at("separator"), separator, { into: folds ? joint : undefined, missed: over, failed: noSeparator })}
      }`;
    const finish = folds && code`${sync} ${all} = ${self.call("finish", all)};`;
    return [out.site.block("over", rounds), finish, assign(out.exits.into, all)];
  });
