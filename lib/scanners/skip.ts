import type { Expectation } from "../engine/failure.js";
import { Primitive } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Waiting } from "../engine/status.js";
import { requireCount } from "../errors/arguments.js";
import { isHighSurrogate } from "../input/chunks.js";
import { Kind } from "../input/kind.js";

/** Passes over a number of elements, keeping none. */
export class Skip extends Primitive implements Resumable {
  private readonly count: number;

  constructor(
    private readonly kind: Kind,
    count: number,
  ) {
    super();
    this.count = requireCount(count, "skip");
  }

  run(s: State): unknown {
    return s.requireKind(this.kind)
      ? this.resume(s, undefined, s.base + s.pos, this.count)
      : undefined;
  }

  resume(s: State, _: unknown, start: number, wanted: number): undefined {
    const left = this.kind === Kind.Bytes ? passBytes(s, wanted) : passCharacters(s, wanted);
    if (s.pos > s.fence && !s.claim(undefined)) return;
    if (left === 0) return;
    if (s.mayGrow) return s.wait(Waiting.Input, this, start, left);
    s.miss(lackOf(left, this.kind === Kind.Bytes ? "byte" : "character"));
    s.commit(start, this);
  }
}

function lackOf(count: number, unit: string): Expectation {
  return { expects: () => [`${count} more ${unit}${count === 1 ? "" : "s"}`] };
}

// Each gives how many of the elements have not arrived.

function passBytes(s: State, wanted: number): number {
  const passed = Math.min(wanted, s.end - s.pos) | 0;
  s.pos += passed;
  return wanted - passed;
}

function passCharacters(s: State, wanted: number): number {
  const { text, end } = s;
  let { pos } = s;
  for (; wanted > 0 && pos < end; wanted--, pos++) {
    if (isHighSurrogate(text.charCodeAt(pos)) && text.codePointAt(pos)! > 0xffff) pos++;
  }
  s.pos = pos;
  return wanted;
}
