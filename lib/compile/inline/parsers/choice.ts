// choice(p, q):  chosen: { next: { ‹p, or break next› break chosen; } ‹q› }
import type { Code, Piece } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const choice = (...options: Shape[]): Unsized => ({
  plain: options.every(({ plain }) => plain),
  ...resumable("choice", (out) => {
    const attempt = (index: number, missed: Code | undefined): Piece =>
      out.first(out.self.at("options").at(index), options[index], {
        missed,
        failed: out.resume({ index }),
      });
    const from = (index: number, chosen: Code): Piece =>
      index === options.length - 1
        ? attempt(index, out.exits.missed)
        : out.site.block(
            "next",
            (next) => [attempt(index, next), chosen],
            () => from(index + 1, chosen),
          );
    return out.site.block("chosen", (chosen) => from(0, chosen));
  }),
});
