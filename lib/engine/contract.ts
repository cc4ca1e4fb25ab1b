// All that generated code counts on. Users publish such code, so nothing here may be renamed or
// reordered: see compile/runtime/version.ts. The classes concerned implement these types, and the
// compiler spells nothing that is not in them.
import type { Kind } from "../input/kind.js";
import type { Expectation } from "./failure.js";
import type { AnyParser } from "./parser.js";
import type { State } from "./state.js";
import type { Status, TailCheck } from "./status.js";

type Are<Actual extends Frozen, Frozen> = Actual;

/** The numbers that stand in generated code. */
export type Numbers = [
  Are<[Status.Ok, Status.Miss, Status.Thrown], [0, 1, 5]>,
  Are<[TailCheck.Unchecked, TailCheck.Consumed, TailCheck.Always], [1, 2, 4]>,
  Are<[Kind.Text, Kind.Bytes, Kind.Items], [0, 1, 2]>,
];

// Interface 1, which every compiled rule needs.

export type Runnable = Pick<AnyParser, "run" | "isDripfeedParser">;

/** The locals to go on with. `null` starts an opened call, and `undefined` a call of `run`. */
export type Saved = unknown[] | null | undefined;

/** The `this` of a rule's function. */
export interface Rule extends Runnable {
  readonly args: readonly unknown[] | undefined;
  begin(s: State): number;
  defer(s: State): unknown;
  delegate(helper: Iterable<unknown>, start: number): AnyParser;
  yielded(request: unknown): AnyParser;
  emit(s: State, value: unknown): undefined;
  loops(): Loops;
  again(s: State, start: number): number;
  finish(s: State, saved: Saved, start: number, value: unknown, checked?: boolean): unknown;
  continueWith(s: State, saved: Saved, start: number, next: AnyParser, check: TailCheck): unknown;
  waits(s: State): boolean;
  suspend(s: State, saved: Saved, start: number, locals: unknown[]): unknown;
  fail(s: State, start: number, request: AnyParser, checked?: boolean, loops?: Loops): unknown;
  threw(s: State, error: unknown, loops?: Loops): undefined;
}

export interface BindingRule extends Rule {
  bound(): unknown[];
}

export interface Loops {
  readonly value: unknown;
  open(iterable: Iterable<unknown>): void;
  openKeys(object: object): void;
  next(): boolean;
  closeTo(depth: number): void;
}

export interface Outcome {
  status: number;
  readonly thrown: unknown;
  threw(error: unknown): undefined;
}

// Layout 1, which the code written in place needs besides.

export interface Layout {
  carrierOf(rule: object): Rule | undefined;
  fuse(parser: AnyParser, make: (parser: AnyParser) => (s: State) => unknown): AnyParser;
  misses(parsers: () => Expectation[]): Misses;
  partsOf(root: AnyParser, paths: readonly string[]): unknown[] | undefined;
}

export interface Misses {
  record(s: State, bits: number): void;
}

export interface Registers extends Outcome {
  readonly kind: Kind;
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly items: unknown[];
  readonly base: number;
  pos: number;
  readonly fence: number;
  readonly depth: number;
  ceiling: number;
  readonly tracing: boolean;
  passed: unknown[] | undefined;
  readonly stops: Stops;
  readonly evidence: Evidence;
  refill(): boolean;
  expect(what: Expectation): void;
  miss(what: Expectation): undefined;
}

export interface Stops {
  readonly known: Int32Array;
  readonly from: number;
  find(text: string, character: string, code: number, from: number): number;
  note(text: string, code: number, from: number, found: number): number;
}

export interface Evidence {
  mismatch(at: number, to: number): void;
  lastWord(offset: number): number;
  wordSince(start: number, offset: number): number;
  skip(from: number, to: number): undefined;
  skipped(from: number, to: number, wordFrom: number): undefined;
}

/** What a path can lead to from any parser, beyond its fields. */
export interface Derived {
  readonly "@opening": Runnable;
  readonly "@rejectedCharacters": Uint8Array;
  readonly "@rejectedBytes": Uint8Array;
  readonly "@rejectedByClass": Uint8Array;
  readonly "@patternSet": PatternSet;
}

export interface PatternSet {
  readonly table: Uint8Array;
  span(s: State, from: number): number;
  skip(s: State, from: number): number;
}

/** A run of a class. A class that is a predicate has no table. */
export interface Run {
  readonly set: { readonly table: Uint8Array | undefined };
}

export interface ByteRun extends Run {
  textOf(s: State, from: number, to: number): string;
}

export interface Terminal {
  readonly element: unknown;
}

export interface When {
  readonly test: (element: unknown) => unknown;
}

export interface Wrapper {
  readonly first: Runnable;
}

export interface Limit extends Wrapper {
  readonly size: number;
}

/** The parameters of each combinator's `resume`, after the state and the value, in their order. */
export const SLOTS = {
  must: [],
  optional: [],
  mapped: [],
  choice: ["index"],
  sequence: ["start", "index", "values"],
  between: ["start", "stage", "opener", "kept"],
  many: ["from", "values"],
  skipMany: ["from", "start", "word"],
  separated: ["stage", "from", "gathered", "between"],
} as const;

export const enum BetweenStage {
  Open = 0,
  Body = 1,
  Close = 2,
}

export const enum SeparatedStage {
  First = 0,
  Separator = 1,
  Operand = 2,
}

interface Resuming<Slots extends unknown[]> extends Wrapper {
  resume(s: State, value: unknown, ...slots: Slots): unknown;
}

/** The combinators whose `resume` takes over from code that is partway through them. */
export interface Combinators {
  must: Resuming<[]>;
  optional: Resuming<[]> & { readonly fallback: unknown };
  mapped: Resuming<[]> & { readonly transform: (value: unknown) => unknown };
  choice: Resuming<[number, undefined]> & { readonly options: readonly Runnable[] };
  sequence: Resuming<[number, number, unknown[]]> & { readonly parts: readonly Runnable[] };
  between: Resuming<[number, BetweenStage, number, unknown]> & Record<"body" | "close", Runnable>;
  many: Resuming<[number, unknown[]]>;
  skipMany: Resuming<[number, number, number]>;
  separated: Resuming<[SeparatedStage, number, never, unknown]> & {
    readonly separator: Runnable;
    begin(operand: unknown): unknown;
    add(gathered: never, separator: unknown, operand: unknown): unknown;
    finish(gathered: never): unknown;
  };
}

export type Combinator<Name extends keyof Combinators> = Combinators[Name];
