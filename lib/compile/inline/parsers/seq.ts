// seq(p, q):  start = offset; ‹p into a› ‹q into b› value = [a, b];
import { assign, code } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const seq = (...parts: Shape[]): Unsized =>
  resumable("sequence", (out) => {
    const { self, exits } = out;
    const [start] = out.variables("start");
    const values = parts.map(() => exits.into && out.site.variable("value"));
    const soFar = (count: number): string =>
      exits.into ? `[${values.slice(0, count).join(", ")}]` : "[]";
    const steps = parts.map((part, index) => {
      const to = {
        into: values[index],
        failed: out.resume({ start, index, values: soFar(index) }),
      };
      return index === 0
        ? out.first(self.at("first"), part, to)
        : out.next(self.at("parts").at(index), part, to);
    });
    return code`${start} = ${out.state.offset}; ${steps} ${assign(exits.into, soFar(parts.length))}`;
  });
