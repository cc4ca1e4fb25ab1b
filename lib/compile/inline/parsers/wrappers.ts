// These write the code of the parser inside them, with other ways out.
import type { Limit, Wrapper } from "../../../engine/contract.js";
import { code } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

/** A miss is for the object, which makes an error of it. */
export const must = (first: Shape): Unsized =>
  resumable("must", (out) =>
    out.first(out.self.at("first"), first, { missed: undefined, failed: out.resume() }),
  );

export const unchecked = (first: Shape): Unsized<Wrapper> => ({
  write: (self, site, exits) => first.write(self.at("first"), site, exits),
});

/** Around a plain parser, a label only changes what a miss is noted as. */
export function label(first: Shape): Unsized | undefined {
  const write: Shape<Wrapper>["write"] = (self, site, exits) =>
    first.write(self.at("first"), site, { ...exits, label: exits.label ?? self });
  return first.plain ? { plain: true, write } : undefined;
}

/** Around a run, a limit only moves the fence. */
export function limit(first: Shape): Unsized | undefined {
  const write: Shape<Limit>["write"] = (self, site, exits) => {
    const { state, pos } = site.locals;
    const [fence, size] = [site.variable("fence"), self.at("size").variable];
    return code`${fence} = (${size} < ${state.fence} - ${pos} ? ${pos} + ${size} + 1 : ${state.fence}) | 0;
      ${first.write(self.at("first"), site, { ...exits, fence })}`;
  };
  return first.isRun ? { write } : undefined;
}
