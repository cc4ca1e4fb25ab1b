// What the fast paths of one function keep in its variables, from one request to the next.
import type { types as Ast } from "@babel/core";
import type * as Contract from "../../engine/contract.js";
import { Kind } from "../../input/kind.js";
import { type Code, code } from "../code.js";
import { statements, t } from "../read/babel.js";
import { inLayout, members, type StateCode } from "../spelling.js";

export interface Names {
  unique(hint: string): string;
  /** The import of `compiledRule`. */
  runtime(): string;
}

// More would not fit in one of V8's small integers.
const BITS = 30;

export class Locals {
  /** `s.pos`, or -1 if that may have changed. Reading it back from the state would stall the CPU. */
  readonly pos: string;
  /** What stands at `pos`, if that is before the fence, or else -1. An item is known whenever `pos` is. */
  readonly unit: string;
  /** A bit for each parser that has missed here and is not in the evidence yet. Consuming clears it. */
  private readonly missed: string;
  /** What records those. It is `undefined` on a runtime with another layout. */
  private readonly misses: string;
  /** For each bit, what gives the code for its parser once its request has been written. */
  private readonly bits: (() => string)[] = [];
  private readonly declared: Ast.Statement[] = [];

  constructor(
    readonly state: StateCode,
    readonly kind: Kind,
    readonly names: Names,
  ) {
    [this.pos, this.unit, this.missed, this.misses] = ["pos", "unit", "missed", "misses"].map(
      names.unique,
    );
  }

  /** The declaration that the function begins with. */
  get opening(): Ast.Statement[] {
    return statements(`let ${this.pos} = -1, ${this.unit} = -1, ${this.missed} = 0;`).body;
  }

  /** What has to be declared once, outside the function. */
  get declarations(): Ast.Statement[] {
    const misses = `${inLayout(this.names.runtime(), "misses")}(() => [${this.bits.map((parser) => parser()).join(", ")}])`;
    return [...this.declared, ...statements(`const ${this.misses} = ${misses};`).body];
  }

  declare(variables: readonly string[], ...more: Ast.Statement[]): void {
    // Unlike a `let`, V8 need not check that a `var` has been initialised.
    const declarators = variables.map((name) => t.variableDeclarator(t.identifier(name)));
    this.declared.push(t.variableDeclaration("var", declarators), ...more);
  }

  unitAt(index: string): string {
    const buffer = this.state.buffer(this.kind);
    if (this.kind === Kind.Items) return `${buffer}[${index}]`;
    // Each `| 0` here lets V8 keep the variable untagged.
    return `(${buffer}${this.kind === Kind.Text ? `.charCodeAt(${index})` : `[${index}]`} | 0)`;
  }

  /** Loads `pos` and `unit`, or else does `otherwise`. */
  look(otherwise: Code, isNeeded = false): Code {
    const { state, pos, unit, kind } = this;
    const check = code`if (${this.misses} === void 0 || ${state.isNot(kind)}) ${otherwise}`;
    if (kind === Kind.Items) {
      const refused = isNeeded && `&& !(${state.refill} && ${state.pos} < ${state.fence})`;
      return code`if (${pos} < 0) {
        ${check} if (${state.pos} >= ${state.fence} ${refused}) ${otherwise}
        ${pos} = ${state.pos} | 0; ${unit} = ${this.unitAt(pos)};
      }`;
    }
    return code`if (${unit} < 0) {
      if (${pos} < 0) { ${check} ${pos} = ${state.pos} | 0; }
      if (${pos} >= ${state.fence}) ${otherwise}
      ${unit} = ${this.unitAt(pos)};
    }`;
  }

  /** `undefined` if there is no bit left. */
  noteMiss(parser: () => string): string | undefined {
    if (this.bits.length === BITS) return undefined;
    return `${this.missed} |= ${1 << (this.bits.push(parser) - 1)};`;
  }

  /** Consumes up to an index past `pos`. `next` is the unit there, if that has been read. */
  advance(to: string, next = "-1"): string {
    const { state, pos, unit, missed } = this;
    if (this.kind === Kind.Items) return `${state.pos} = ${to}; ${pos} = -1; ${missed} = 0;`;
    return `${state.pos} = ${pos} = ${to} | 0; ${unit} = ${next}; ${missed} = 0;`;
  }

  /** Brings the state up to date. It comes before any code that may use the evidence or move. */
  get sync(): string {
    const { missed } = this;
    const record = members<Contract.Misses>(this.misses)("record", this.state.name, missed);
    return `if (${missed} !== 0) { ${record}; ${missed} = 0; } ${this.pos} = ${this.unit} = -1;`;
  }
}
