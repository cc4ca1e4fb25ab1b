// skipMany(p):  start = offset; over: for (;;) { ‹p, or break over› skipped(start, offset); }
import { assign, type Code, code } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const skipMany = (item: Shape): Unsized =>
  resumable("skipMany", (out) => {
    const { state } = out;
    const [from, start, word] = out.variables("from", "start", "word");
    const failed = out.resume({ from, start, word });
    const rounds = (over: Code): Code => code`for (;;) {
      ${from} = ${state.offset};
      ${out.next(out.self.at("first"), item, { missed: over, failed })}
      ${out.unlessEmpty(item, from, failed)} ${state.skipped(start, word)}
    }`;
    return code`${word} = ${state.lastWord(`${start} = ${state.offset}`)}; ${out.site.block("over", rounds)}
      ${state.skipped(start, word)} ${assign(out.exits.into, "void 0")}`;
  });
