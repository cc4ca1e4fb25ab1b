// The fast path of one request, as source text. It only knows how a request goes well. At anything
// else it hands over to the parser objects, which stay the one definition of what a request means.
import type * as Contract from "../../engine/contract.js";
import { type Code, code, evaluate, join, type Piece } from "../code.js";
import type { Locals } from "./locals.js";

type Members<T> = T & Contract.Derived & Contract.Runnable;

/** An object that the fast path uses, by its path from the request. `T` is its type in the contract. */
export class Part<T = unknown> {
  constructor(
    private readonly site: Site,
    readonly path: string,
  ) {}

  at<Key extends keyof Members<T> & (string | number)>(key: Key): Part<Members<T>[Key]> {
    return new Part(this.site, `${this.path}.${key}`);
  }

  /** The variable that holds it. */
  get variable(): Code {
    return { text: this.site.variableFor(this.path), uses: [this.path] };
  }

  member(name: keyof Members<T> & string): Code {
    return code`${this.variable}.${name}`;
  }

  call(method: keyof Members<T> & string, ...args: Piece[]): Code {
    return code`${this.member(method)}(${join(args, ", ")})`;
  }
}

/** Where the code of a parser goes unless it matches, as statements. On a match it falls through. */
export interface Exits {
  /** The variable for the value, if that is used. */
  readonly into?: string;
  /** For a miss at the first element, if what encloses the parser goes on after one. */
  readonly missed?: Code;
  /** The `label` that such a miss is noted as. */
  readonly label?: Part;
  /** For a run: the index that it must end before, if that is not the state's fence. */
  readonly fence?: string;
  /** Strings that the value is likely to be. */
  readonly likely?: readonly string[];
  /** For a status other than `Ok`. */
  readonly failed: Code;
}

/** Code that runs before anything is consumed, or any code of the user's has run, may also bail out. */
export interface FirstExits extends Exits {
  readonly bail: Code;
}

/** What is known of a parser from the code that builds it. */
export interface Shape<T = unknown> {
  /** How many parsers are written in place for it. */
  readonly size: number;
  /** It consumes whenever it matches, and its code calls no parser. */
  readonly plain?: boolean;
  /** It takes a run of a class, and heeds `fence`. */
  readonly isRun?: boolean;
  /** It needs the next element before it can answer. That goes without saying if it is `plain`. */
  readonly reads?: boolean;
  /** Its value is `true` or `false`, which V8 tests faster by a comparison. */
  readonly boolean?: boolean;
  /** The code may rely on `pos` and `unit`, and must leave them as they are if it misses. */
  write(self: Part<T>, site: Site, exits: FirstExits): Piece;
}

export class Site {
  /** The variable for each path. */
  readonly parts = new Map<string, string>();
  /** The parts that are noted as having missed. */
  readonly missing: Part[] = [];
  readonly variables = ["end"];
  readonly state = this.locals.state;
  private labels = 0;

  constructor(
    readonly locals: Locals,
    /** The variable that holds the request. */
    private readonly root: string,
  ) {}

  /** Runs a part wherever the position is: by its fast path, or else by its `run`. */
  request(shape: Shape, self: Part, exits: Exits): Piece {
    const call = this.call(self, exits);
    if (shape.size === 0 && !exits.missed) return call;
    return this.block("done", (done) => [this.attempt(shape, self, exits, done), call]);
  }

  /** The fast path alone. It does `matched` if it matches, and falls through if it bails. */
  attempt(shape: Shape, self: Part, exits: Exits, matched: Piece): Code {
    return this.block("slow", (bail) => [
      this.locals.look(bail, shape.plain || shape.reads),
      shape.write(self, this, { ...exits, bail }),
      matched,
    ]);
  }

  call(self: Part, { into, failed }: Exits): Code {
    const { name, hasFailed } = this.state;
    return code`${this.locals.sync} ${evaluate(into, self.call("run", name))} if (${hasFailed}) ${failed}`;
  }

  /** What a terminal does if the first element does not fit. */
  miss(self: Part, { missed, label, bail }: FirstExits): Code {
    if (!missed) return bail;
    const part = label ?? self;
    this.missing.push(part);
    const note = this.locals.noteMiss(() => this.parts.get(part.path) ?? this.lookUp(part));
    return code`{ ${note ?? this.state.expect(part.variable)} ${missed} }`;
  }

  /** A block, and the statement that leaves it. `after` is code that only that statement leads to. */
  block(hint: string, write: (leave: Code) => Piece, after?: () => Piece): Code {
    const label = this.label(hint);
    const body = code`${write({ text: `break ${label};`, uses: [label] })}`;
    return body.uses.includes(label) ? code`${label}: { ${body} } ${after?.()}` : body;
  }

  variable(hint: string): string {
    this.variables.push(`${hint}${this.variables.length}`);
    return this.variables.at(-1)!;
  }

  label(hint: string): string {
    return `${hint}${++this.labels}`;
  }

  variableFor(path: string): string {
    const hint = path.match(/[a-z]+/gi)?.at(-1) ?? "root";
    if (!this.parts.has(path)) this.parts.set(path, this.locals.names.unique(hint));
    return this.parts.get(path)!;
  }

  private lookUp({ path }: Part): string {
    return this.root + path.replace(/\.(\d+)/g, ".[$1]").replaceAll(".", "?.");
  }
}
