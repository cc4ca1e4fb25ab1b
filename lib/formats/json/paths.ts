// Emitting the values at a path, while the rest of a document is only checked.
import { emit, location, parameterized, type Parser, succeed } from "dripfeed";
import { peekChar } from "dripfeed/text";
import type { Notice } from "../common.js";
import { container, type Step } from "./containers.js";
import { type DialectOptions, perDialect } from "./dialect.js";
import { jsonGrammar } from "./grammar.js";
import { endsNumber, isDigit } from "./scalars.js";

export type Path = readonly Step[] | ((path: Step[]) => boolean);
export type Selection = Parser<unknown, string, unknown>;
/** Whether a number is known to be whole, by what comes after it. */
export type IsWhole = (next: string | undefined) => boolean;

interface PathOptions extends DialectOptions {
  readonly withPath?: boolean;
  readonly onNotice?: (notice: Notice) => void;
}

const KEYS_SHOWN = 5;

const shown = (step: Step): string =>
  typeof step === "string" ? JSON.stringify(step.slice(0, 40)) : String(step);

export function checkPath(path: unknown): void {
  if (typeof path === "function") return;
  const usage = 'path is an array of keys, indexes and "*", such as ["list", "*"], or a function';
  if (!Array.isArray(path)) throw new TypeError(usage);
  const isStep = (step: unknown): boolean =>
    typeof step === "string" || typeof step === "bigint" || Number.isFinite(step);
  const at = path.findIndex((step) => !isStep(step));
  if (at >= 0) throw new TypeError(`step ${at + 1} of the path is no key or index; ${usage}`);
}

const checking = /* @__PURE__ */ perDialect((dialect) => jsonGrammar(dialect, false));

const containers = /* @__PURE__ */ perDialect((dialect) => {
  const grammar = jsonGrammar(dialect);
  return [container("object", grammar), container("array", grammar)];
});

/** An object or an array whose values `walk` is asked about. Anything else is passed over. */
const entering = /* @__PURE__ */ parameterized(function* (
  walk: Walk,
  object: Selection,
  array: Selection,
) {
  const first = yield* peekChar;
  walk.steps.push(0);
  yield* first === "{" ? object : first === "[" ? array : walk.skipped;
  walk.steps.pop();
});

/** Emits a value, unless it is a number that may have been cut short. An error follows that. */
const taking = /* @__PURE__ */ parameterized(function* (
  walk: Walk,
  built: Parser<unknown>,
  isWhole: IsWhole,
) {
  const first = yield* peekChar;
  const value = yield* built;
  if ((first === "-" || isDigit(first)) && !isWhole(yield* peekChar)) return;
  walk.hasMatched = true;
  yield* emit(walk.options.withPath ? { path: [...walk.steps], value } : value);
});

/** Where one parse stands in its document. */
export class Walk {
  readonly steps: Step[] = [];
  readonly skipped: Parser<unknown>;
  hasMatched = false;
  /** The first keys that were passed over where the path got furthest, and how deep that is. */
  private others: Step[] = [];
  private furthest = 0;
  private readonly taken: Selection;
  private readonly entered: Selection;

  /** `built` reads a value that is to be emitted. */
  constructor(
    private readonly path: Path,
    private readonly built: Parser<unknown>,
    readonly options: PathOptions,
  ) {
    this.skipped = checking({ ...options, bigint: false }).value;
    this.taken = taking(this, built, endsNumber);
    const [object, array] = containers(options).map((of) => of((step) => this.valueAt(step)));
    this.entered = entering(this, object, array);
  }

  /** A whole value. `isWhole` is for a number that is all of it. */
  root(isWhole: IsWhole): Selection {
    const { path } = this;
    const isWanted = typeof path === "function" ? path([]) : path.length === 0;
    return isWanted ? taking(this, this.built, isWhole) : this.entered;
  }

  /** Tells `onNotice` if nothing has been emitted. */
  conclusion(): Parser<unknown> {
    const { onNotice } = this.options;
    if (this.hasMatched || !onNotice) return succeed(undefined);
    return location.map((here) => onNotice({ message: this.whyNothing(), location: here }));
  }

  private valueAt(step: Step): Selection {
    const { path, steps } = this;
    const depth = steps.length - 1;
    steps[depth] = step;
    if (typeof path === "function") return path([...steps]) ? this.taken : this.entered;
    const wanted = path[depth];
    if (wanted === "*" || String(wanted) === String(step)) {
      if (depth >= this.furthest) [this.furthest, this.others] = [depth + 1, []];
      return depth + 1 === path.length ? this.taken : this.entered;
    }
    if (depth === this.furthest && this.others.length < KEYS_SHOWN) this.others.push(step);
    return this.skipped;
  }

  private whyNothing(): string {
    const { path, furthest, others } = this;
    if (typeof path === "function") return "the function given as path has accepted no value";
    const problem = `nothing stands at the path [${path.map(shown).join(", ")}]`;
    if (furthest === path.length) return problem;
    const found = others.length > 0 ? [...new Set(others)].map(shown).join(", ") : "nothing";
    return `${problem}: in place of step ${furthest + 1}, the input has ${found}`;
  }
}
