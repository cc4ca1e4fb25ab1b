// seq(p, q):         start = offset; ‹p into a› ‹q into b› value = [a, b];
// terminated(p, q):  start = offset; ‹p into a› ‹q› value = a;
import { assign, code } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

/** With `picked`, the value is that of this one part. */
export const sequence = (parts: Shape[], picked?: number): Unsized =>
  resumable("sequence", (out) => {
    const { self, exits } = out;
    const [start] = out.variables("start");
    const isWanted = (index: number): boolean => picked === undefined || index === picked;
    const values = parts.map((_, index) =>
      isWanted(index) ? exits.into && out.site.variable("value") : undefined,
    );
    const soFar = (count: number): string =>
      exits.into
        ? `[${values
            .slice(0, count)
            .map((value) => value ?? "void 0")
            .join(", ")}]`
        : "[]";
    const steps = parts.map((part, index) => {
      const to = {
        into: values[index],
        failed: out.resume({ start, index, values: soFar(index) }),
      };
      return index === 0
        ? out.first(self.at("first"), part, to)
        : out.next(self.at("parts").at(index), part, to);
    });
    const result = picked === undefined ? soFar(parts.length) : (values[picked] ?? "void 0");
    return code`${start} = ${out.state.offset}; ${steps} ${assign(exits.into, result)}`;
  });
