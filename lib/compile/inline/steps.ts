// The steps that the code of a combinator is made of.
import { type Combinators, SLOTS } from "../../engine/contract.js";
import { type Code, code, evaluate, type Piece } from "../code.js";
import type { Exits, FirstExits, Part, Shape, Site } from "./site.js";

export type Unsized<T = unknown> = Omit<Shape<T>, "size">;

export class Steps<Name extends keyof Combinators> {
  readonly state = this.site.state;
  readonly sync = this.site.locals.sync;

  constructor(
    private readonly name: Name,
    readonly self: Part<Combinators[Name]>,
    readonly site: Site,
    readonly exits: FirstExits,
    private readonly resumed: string,
  ) {}

  variables(...hints: string[]): string[] {
    return hints.map((hint) => this.site.variable(hint));
  }

  /** Runs a part before which nothing has happened, so it shares the combinator's ways out. */
  first(part: Part, shape: Shape, exits: Exits): Piece {
    return shape.write(part, this.site, { ...this.exits, ...exits });
  }

  /** Runs a later part, which cannot bail out. */
  next(part: Part, shape: Shape, exits: Exits): Piece {
    return this.site.request(shape, part, exits);
  }

  /** Has the combinator's object take over, as if it had left a frame with these slots. */
  resume(slots: Partial<Record<(typeof SLOTS)[Name][number], Piece>> = {}): Code {
    const names: readonly (keyof typeof slots)[] = SLOTS[this.name];
    const given = names.slice(0, names.findLastIndex((name) => name in slots) + 1);
    const args = [this.state.name, "void 0", ...given.map((name) => slots[name] ?? "void 0")];
    const leave = { text: `break ${this.resumed};`, uses: [this.resumed] };
    return code`{ ${evaluate(this.exits.into, this.self.call("resume", ...args))} ${leave} }`;
  }

  /** A loop's object refuses a round that has matched and consumed nothing. */
  unlessEmpty(round: Shape, from: string, failed: Code): Piece {
    return !round.plain && code`if (${this.state.offset} === ${from}) { ${this.sync} ${failed} }`;
  }
}

/** A combinator whose object takes over from any part that does not match. */
export function resumable<Name extends keyof Combinators>(
  name: Name,
  write: (out: Steps<Name>) => Piece,
): Unsized<Combinators[Name]> {
  return {
    write(self, site, exits): Code {
      const [done, resumed] = [site.label("done"), site.label("resumed")];
      const body = code`${write(new Steps(name, self, site, exits, resumed))}`;
      if (!body.uses.includes(resumed)) return body;
      return code`${done}: { ${resumed}: { ${body} break ${done}; } if (${site.state.hasFailed}) ${exits.failed} }`;
    },
  };
}

/** An expression that does what `appended` does. */
export const append = (list: string, value: string): string =>
  `${list}.length > 1 ? ${list}.push(${value}) : ${list} = ${list}.length === 0 ? [${value}] : [${list}[0], ${value}]`;
