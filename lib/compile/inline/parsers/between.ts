// between(p, q, r):  start = offset; ‹p› opener = start; ‹q into kept› ‹r› value = kept;
import { BetweenStage } from "../../../engine/contract.js";
import { assign, code } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const between = (open: Shape, body: Shape, close: Shape): Unsized =>
  resumable("between", (out) => {
    const { self, state, exits } = out;
    const [start, opener, kept] = out.variables("start", "opener", "kept");
    return code`${start} = ${state.offset};
      ${out.first(self.at("first"), open, { into: undefined, failed: out.resume({ start, stage: BetweenStage.Open, opener: start }) })}
      ${opener} = ${open.size === 1 && open.plain ? start : state.wordSince(start)};
      ${out.next(self.at("body"), body, { into: exits.into && kept, failed: out.resume({ start, stage: BetweenStage.Body, opener }) })}
      ${out.next(self.at("close"), close, { failed: out.resume({ start, stage: BetweenStage.Close, opener, kept }) })}
      ${assign(exits.into, kept)}`;
  });
