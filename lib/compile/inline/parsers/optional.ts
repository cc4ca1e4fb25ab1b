// optional(p):  matched: { missed: { ‹p, or break missed› break matched; } value = fallback; }
import { assign, type Code, type Piece } from "../../code.js";
import type { Shape } from "../site.js";
import { resumable, type Unsized } from "../steps.js";

export const optional = (first: Shape, asBoolean = false): Unsized => ({
  boolean: asBoolean,
  ...resumable("optional", (out) => {
    const {
      self,
      site,
      exits: { into },
    } = out;
    const attempt = (missed: Code): Piece => [
      out.first(self.at("first"), first, {
        into: asBoolean ? undefined : into,
        missed,
        failed: out.resume(),
      }),
      asBoolean && assign(into, "true"),
    ];
    const otherwise = (): Piece => assign(into, asBoolean ? "false" : self.member("fallback"));
    return site.block("matched", (matched) =>
      site.block("missed", (missed) => [attempt(missed), matched], otherwise),
    );
  }),
});
