// Any parser at all:  if (rejected[unit] === 1) ‹miss› value = parser.run(s);
import { Kind } from "../../../input/kind.js";
import { code, type Piece } from "../../code.js";
import { OPENING_CALLS } from "../../runtime/version.js";
import type { FirstExits, Part, Shape, Site } from "../site.js";

/** Where a miss is expected, a table of first elements may save running a parser. */
export function unlessRejected(self: Part, site: Site, exits: FirstExits): Piece {
  const { state, unit, kind } = site.locals;
  if (!exits.missed || kind === Kind.Items) return "";
  const table = self.at(kind === Kind.Text ? "@rejectedCharacters" : "@rejectedBytes").variable;
  // At the ceiling, a call of a rule is traced or refused.
  return code`if (${unit} < 256 && ${table}[${unit}] === 1 && ${state.hasRoomFor(OPENING_CALLS)})
    ${site.miss(self.at("@opening"), exits)}`;
}

export const called: Shape = {
  size: 0,
  write: (self, site, exits) => [unlessRejected(self, site, exits), site.call(self, exits)],
};
