// The one module that spells the engine's state in generated code.
import type * as Contract from "../engine/contract.js";
import { Status } from "../engine/status.js";
import { Kind } from "../input/kind.js";
import { type Code, code, type Piece } from "./code.js";
import { LAYOUT } from "./runtime/version.js";

/** Gives `object.member`, and `object.method(…)` if there are arguments, for what is in `T` only. */
export const members =
  <T>(object: string) =>
  (name: keyof T & string, ...args: (string | number)[]): string =>
    `${object}.${name}${args.length > 0 ? `(${args.join(", ")})` : ""}`;

/** A method of the runtime that may have another layout, and then gives `undefined`. */
export const inLayout = (runtime: string, name: keyof Contract.Layout): string =>
  `${runtime}.${LAYOUT}?.${name}`;

export class StateCode {
  private readonly s = members<Contract.Registers>(this.name);
  private readonly stops = members<Contract.Stops>(this.s("stops"));
  private readonly evidence = members<Contract.Evidence>(this.s("evidence"));

  readonly pos = this.s("pos");
  readonly fence = this.s("fence");
  readonly offset = this.offsetOf(this.pos);
  readonly hasFailed = `${this.s("status")} !== ${Status.Ok}`;
  readonly hasThrown = `${this.s("status")} === ${Status.Thrown}`;
  readonly thrown = this.s("thrown");
  readonly isTracing = this.s("tracing");
  readonly tailArguments = this.s("passed");
  readonly ceiling = this.s("ceiling");
  readonly refill = `${this.s("refill")}()`;
  readonly knownStops = this.stops("known");
  readonly stopsKnownFrom = this.stops("from");

  /** `name` is the variable that holds the state. */
  constructor(readonly name: string) {}

  offsetOf(index: string): string {
    return `${this.s("base")} + ${index}`;
  }

  buffer = (kind: Kind): string =>
    this.s(kind === Kind.Text ? "text" : kind === Kind.Bytes ? "bytes" : "items");
  isNot = (kind: Kind): string => `${this.s("kind")} !== ${kind}`;
  hasRoomFor = (calls: number): string => `${this.s("depth")} + ${calls} <= ${this.ceiling}`;
  setStatus = (status: Status): string => `${this.s("status")} = ${status};`;
  threw = (error: string): string => `${this.s("threw", error)};`;
  expect = (parser: Piece): Code => code`${this.s("expect")}(${parser});`;
  miss = (parser: Piece): Code => code`${this.s("miss")}(${parser});`;

  findStop = (character: string, unit: number, from: string): string =>
    this.stops("find", this.s("text"), character, unit, from);
  noteStop = (unit: number, from: string, found: string): string =>
    this.stops("note", this.s("text"), unit, from, found);

  lastWord = (offset: string): string => this.evidence("lastWord", offset);
  wordSince = (start: string): string => this.evidence("wordSince", start, this.offset);
  skipped = (start: string, word: string): string =>
    `${this.evidence("skipped", start, this.offset, word)};`;
  skippedBetween = (from: string, to: string): string =>
    `${this.evidence("skip", this.offsetOf(from), this.offsetOf(to))};`;
  mismatchBetween = (from: string, to: string): string =>
    `${this.evidence("mismatch", this.offsetOf(from), this.offsetOf(to))};`;
}
