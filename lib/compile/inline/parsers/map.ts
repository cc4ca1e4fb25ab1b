// p.map(f):  ‹p into item› value = transform(item);
import { code, evaluate } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const mapped = (first: Shape): Unsized =>
  resumable("mapped", (out) => {
    const [value] = out.variables("value");
    return [
      out.first(out.self.at("first"), first, { into: value, failed: out.resume() }),
      !first.plain && out.sync,
      evaluate(out.exits.into, code`${out.self.at("transform").variable}(${value})`),
    ];
  });
