// What has to be closed on the way out of a statement: iterators, and the blocks of `try`.
import type { types as Ast } from "@babel/core";
import type { Loops } from "../../engine/contract.js";
import { members } from "../spelling.js";
import type { Assembler, Label } from "./assembler.js";
import { js, statements, t } from "../read/babel.js";

/** A `finally` block. It is run as a subroutine, which goes on at the address in `back`. */
export interface Finalizer {
  readonly label: Label;
  readonly back: Ast.Identifier;
}

/** Code from which an exception or a failed request goes to `landing`. */
interface Guarded {
  readonly outer: Depth;
  readonly landing: Label;
  readonly finalizer: Finalizer | undefined;
}

/** What is open at some place in a rule. */
export interface Depth {
  readonly iterators: number;
  readonly guarded: Guarded | undefined;
}

export const OUTSIDE: Depth = { iterators: 0, guarded: undefined };

export class Unwinder {
  depth = OUTSIDE;

  constructor(private readonly code: Assembler) {}

  iterating(lowerBody: () => void): void {
    const outer = this.depth;
    this.depth = { ...outer, iterators: outer.iterators + 1 };
    lowerBody();
    this.depth = outer;
  }

  /** Adds the code that closes all that lies between here and `target`. */
  unwindTo(target: Depth): void {
    let { iterators, guarded } = this.depth;
    const close = (kept: number): void => {
      if (iterators > kept)
        this.code.add(js`${this.code.loops("closeTo")}(${t.numericLiteral(kept)})`);
    };
    for (; guarded && guarded !== target.guarded; { iterators, guarded } = guarded.outer) {
      close(guarded.outer.iterators);
      this.handleAt(guarded.outer);
      if (guarded.finalizer) this.call(guarded.finalizer);
    }
    close(target.iterators);
  }

  /**
   * Lowers a body that goes on at `end` if all is well. The code that is added next is reached if
   * it is left by an exception, which sets `throwing` and `error`, or by a failed request.
   */
  protect(lowerBody: () => void, end: Label, finalizer?: Finalizer): void {
    const { code, depth: outer } = this;
    const landing = code.label();
    this.depth = { ...outer, guarded: { outer, landing, finalizer } };
    this.handleAt(this.depth);
    lowerBody();
    this.unwindTo(outer);
    code.jump(end);
    this.depth = outer;
    code.mark(landing);
    this.handleAt(outer);
    if (code.used.has("loops")) this.closeAbruptly(outer.iterators);
  }

  call({ label, back }: Finalizer): void {
    const { code } = this;
    const after = code.label();
    code.set(back, after.address);
    code.jump(label);
    code.mark(after);
  }

  private handleAt({ guarded }: Depth): void {
    this.code.set(this.code.register("handler"), guarded?.landing.address ?? js`void 0`);
  }

  /** The exception that ends a loop wins over one from closing its iterator. */
  private closeAbruptly(kept: number): void {
    const [loops, throwing, error] = (["loops", "throwing", "error"] as const).map(
      (name) => this.code.register(name).name,
    );
    this.code.add(
      statements(`for (;;) {
        try { ${members<Loops>(`${loops}?`)("closeTo", kept)}; break; }
        catch (thrown) { if (!${throwing}) ${error} = thrown; ${throwing} = true; }
      }`),
    );
  }
}
