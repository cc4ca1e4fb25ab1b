import * as d from "dripfeed";
import assert from "node:assert/strict";
import { build, type Language, type Node } from "./random-grammar.js";

const REGISTERS = [
  "depth",
  "attempts",
  "heldFrom",
  "lead",
  "spans",
  "preview",
  "limitAt",
  "regionEnd",
  "top",
  "frameCount",
];
const registersOf = (stream: any) => REGISTERS.map((name) => stream.feed.state[name]);
const BALANCED = registersOf(d.Stream.ofText(""));

interface Settings {
  /** Which call of user code throws, from 1. */
  throwAt?: number;
  onEnd?(): void;
}

/** Everything that can be seen of one parse. It also checks that the parse closed all it opened. */
export function observe(language: Language, grammar: Node, chunks: any, settings: Settings = {}) {
  const log: unknown[] = [];
  const stream: d.Stream<any> =
    language.input === "text" ? d.Stream.ofText(chunks) : d.Stream.ofBytes(chunks);
  const emitted: unknown[] = [];
  let result: unknown;
  let error: any;
  const parser = d
    .seq(d.unchecked(build(language, grammar, log, settings.throwAt) as any))
    .map(([value]) => void (result = value));
  try {
    for (const value of stream.matchStream(parser as any)) emitted.push(value);
  } catch (thrown) {
    error = thrown;
  }
  settings.onEnd?.();
  assert.deepEqual(registersOf(stream), BALANCED);
  // A random lexer may emit `undefined`, which a pipe rightly refuses. Any other is a crash.
  if (!/which is no element/.test(error?.message))
    assert.notEqual(error?.name, "TypeError", error?.stack);
  return {
    result,
    emitted,
    log,
    error: error && { ...error, name: error.name, message: error.message },
    consumed: stream.count,
    rest: [...stream].join(""),
  };
}
