// /[a-z]/:  end = pos; while (table[next] === 1) { if (++end >= fence) ‹bail› next = ‹unit at end›; }
// /[^,]/:   end = text.indexOf(",", pos), unless the window knows where the next comma is
import type { types as Ast } from "@babel/core";
import type { Run } from "../../../engine/contract.js";
import { Kind } from "../../../input/kind.js";
import { stopsOf } from "../../../text/char-class.js";
import { type Code, code } from "../../code.js";
import { t } from "../../read/babel.js";
import type { FirstExits, Part, Site } from "../site.js";

const LF = 10;
const NEAR = 32;

export type Members = Ast.Node | undefined;

/** A predicate is the user's code, which a bail would run twice. */
export const isPredicate = (members: Members): boolean =>
  members !== undefined && t.isFunction(members);

/** Writes the code that sets `end` to where a run ends, and `next` to the unit there or to -1. */
export class RunEnd {
  readonly next = this.site.variable("next");
  private readonly fence = this.exits.fence ?? this.site.state.fence;

  constructor(
    private readonly self: Part<Run>,
    private readonly site: Site,
    private readonly exits: FirstExits,
  ) {}

  of(members: Members): Code {
    const { kind, pos } = this.site.locals;
    if (kind === Kind.Bytes) return this.byTable("");
    if (!t.isRegExpLiteral(members)) return this.bySet(pos);
    const stops = stopsOf(members.pattern, members.flags);
    if (stops) return this.byStops(stops);
    return code`${this.byTable(`${this.next} < 256 &&`)} if (${this.next} > 255) { ${this.bySet("end")} }`;
  }

  /** A condition: the run is this word. That saves a search and a slice, and later comparisons. */
  is(word: string): Code {
    const { next, fence } = this;
    const { locals } = this.site;
    const [first, ...others] = [...word].map((char) => char.charCodeAt(0));
    return code`${locals.unit} === ${first} && (end = ${locals.pos} + ${word.length}) < ${fence}
      ${others.map((unit, i) => `&& ${locals.unitAt(`${locals.pos} + ${i + 1}`)} === ${unit}`)}
      && (${next} = ${locals.unitAt("end")}) < 256 && ${this.table}[${next}] === 0`;
  }

  private get table(): Code {
    return this.self.at("set").at("table").variable;
  }

  private byTable(inTable: string): Code {
    const { next, fence } = this;
    const { locals } = this.site;
    return code`end = ${locals.pos}; ${next} = ${locals.unit};
      while (${inTable} ${this.table}[${next}] === 1) {
        if (++end >= ${fence}) ${this.exits.bail}
        ${next} = ${locals.unitAt("end")};
      }`;
  }

  private bySet(from: string): Code {
    const span = this.self.at("@patternSet").call("span", this.site.state.name, from);
    return code`if ((end = ${span} | 0) >= ${this.fence}) ${this.exits.bail} ${this.next} = -1;`;
  }

  /** Asks where each of a few characters comes next. See `Stops`. */
  private byStops(stops: readonly number[]): Code {
    const { next, fence, site } = this;
    const { state, pos, unit } = site.locals;
    const [known, index] = [site.variable("known"), site.variable("index")];
    const search = (stop: number): string => {
      const character = JSON.stringify(String.fromCharCode(stop));
      if (stop === LF) return `${index} = ${state.findStop(character, stop, pos)} | 0;`;
      // One that is about to end the run will be of no use later.
      return `${index} = ${state.buffer(Kind.Text)}.indexOf(${character}, ${pos}) | 0;
        if (${index} < 0 || ${index} >= end || ${index} > ${pos} + ${NEAR}) {
          ${index} = ${state.noteStop(stop, pos, index)} | 0;
        }`;
    };
    const nearer = (stop: number): string => `
      if ((${index} = ${known}[${stop}]) <= ${pos}) { ${search(stop)} }
      if (${index} < end) { end = ${index}; ${next} = ${stop}; }`;
    return code`if (${stops.map((stop) => `${unit} === ${stop}`).join(" || ") || "false"}) end = ${pos};
      else {
        if (${pos} < ${state.stopsKnownFrom}) ${this.exits.bail}
        ${known} = ${state.knownStops}; end = ${fence} | 0; ${next} = -1;
        ${stops.map(nearer)}
        if (${next} < 0) ${this.exits.bail}
      }`;
  }
}
