// Counts work instead of timing it. Import this first: only code compiled later counts its blocks.
import { Session } from "node:inspector";

const inspector = new Session();
inspector.connect();
inspector.post("Profiler.enable");
inspector.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

/** How many blocks of the library have run since the last call. */
function blocksRun(): number {
  let total = 0;
  inspector.post("Profiler.takePreciseCoverage", (_, { result }) => {
    for (const { url, functions } of result) {
      if (!url.includes("/lib/")) continue;
      for (const { ranges } of functions) for (const { count } of ranges) total += count;
    }
  });
  return total;
}

const bytes = Object.getPrototypeOf(Uint8Array.prototype);
const searched = (self: any, [, from = 0]: any[], found: number) =>
  (found < 0 ? self.length : found) - from;

/** The native methods that go through input, and how many elements a call goes through. */
const NATIVE: [any, string, (self: any, args: any[], result: any) => number][] = [
  [Array.prototype, "join", (_self, _args, result) => result.length],
  [bytes, "set", (_self, [source]) => source.length],
  [bytes, "slice", (_self, _args, result) => result.length],
  [bytes, "indexOf", searched],
  [String.prototype, "indexOf", searched],
  [JSON, "parse", (_self, [text]) => text.length],
];
const ELEMENTS_TO_A_BLOCK = 8;

export function workOf(run: () => unknown): number {
  let elements = 0;
  const originals = NATIVE.map(([owner, name, size]) => {
    const original = owner[name];
    owner[name] = function (...args: any[]) {
      let result;
      try {
        return (result = original.apply(this, args));
      } finally {
        elements += size(this, args, result ?? "");
      }
    };
    return original;
  });
  blocksRun();
  elements = 0;
  try {
    run();
  } finally {
    NATIVE.forEach(([owner, name], i) => (owner[name] = originals[i]));
  }
  return blocksRun() + elements / ELEMENTS_TO_A_BLOCK;
}

/** How much more work each element takes in an input that is four times as long. Linear is 1. */
export function growthOf(size: number, prepare: (size: number) => () => unknown): number {
  return workOf(prepare(4 * size)) / workOf(prepare(size)) / 4;
}
