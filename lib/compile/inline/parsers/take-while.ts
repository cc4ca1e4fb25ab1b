// takeWhile(class):  ‹set end› if (end === pos) value = ""; else { value = text.slice(pos, end); pos = end; }
import type { ByteRun } from "../../../engine/contract.js";
import { patternSet } from "../../../text/char-class.js";
import { assign, type Code, code, type Piece } from "../../code.js";
import { t } from "../../read/babel.js";
import type { Shape } from "../site.js";
import { isPredicate, type Members, RunEnd } from "./run-end.js";

/** The words that consist of members of the class. */
function runsAmong(words: readonly string[] = [], members: Members): string[] {
  if (words.length === 0 || !t.isRegExpLiteral(members)) return [];
  try {
    const set = patternSet(new RegExp(members.pattern, members.flags));
    return words.filter((word) => [...word].every((char) => !set.excludes(char.charCodeAt(0))));
  } catch {
    // The grammar throws this itself, when it builds the parser.
    return [];
  }
}

export function takeWhile(
  members: Members,
  gives: "text" | "bytes" | "latin1",
  atLeastOne = false,
): Shape | undefined {
  const write: Shape<ByteRun>["write"] = (self, site, exits) => {
    const { locals, state } = site;
    const { pos } = locals;
    const end = new RunEnd(self, site, exits);
    const between = (from: string, to: string): Piece =>
      gives === "latin1"
        ? self.call("textOf", state.name, from, to)
        : `${state.buffer(locals.kind)}.slice(${from}, ${to})`;
    const give = (value: Piece): Code =>
      code`{ ${assign(exits.into, value)} ${locals.advance("end", end.next)} }`;
    const empty = atLeastOne
      ? site.miss(self, exits)
      : code`{ ${assign(exits.into, gives === "bytes" ? between("0", "0") : '""')} }`;
    const words = gives === "bytes" ? [] : runsAmong(exits.likely, members);
    return code`${words.map((word) => code`if (${end.is(word)}) ${give(JSON.stringify(word))} else `)} {
      ${end.of(members)} if (end === ${pos}) ${empty} else ${give(between(pos, "end"))}
    }`;
  };
  return isPredicate(members) ? undefined : { size: 1, isRun: true, plain: atLeastOne, write };
}
