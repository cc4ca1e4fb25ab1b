import * as d from "dripfeed";
import { inspect } from "node:util";
import type { Input } from "./random-requests.js";

let events: string[] = [];
const show = (value: any) =>
  value instanceof d.ParseError
    ? [value.message, value.rules, value.expected]
    : value instanceof Error
      ? value.message
      : value;
export const log = (...values: unknown[]) => (
  events.push(inspect(values.map(show), { depth: 6 })),
  values[0]
);

/** Matches `parser` from every place that it leaves, and steps over one element where it fails. */
export function observe(parser: any, input: Input, chunks: any[], options: d.Options) {
  events = [];
  const stream: any =
    input === "text"
      ? d.Stream.ofText(chunks)
      : input === "bytes"
        ? d.Stream.ofBytes(chunks)
        : d.Stream.ofItems(chunks);
  for (let round = 0; round < 25; round++) {
    const before = stream.count;
    try {
      for (const value of stream.matchStream(parser, options)) log("delivered", value);
    } catch (error) {
      log("failed", error);
    }
    if (log(stream.count) === before && stream.matchSync(d.optional(d.any())) === undefined) break;
  }
  return events;
}

const PIECES = [..."aaaaabbb,, \n1Aé世😀\x01\x02", "ab", "aab", " ".repeat(12)];

/** Random input in up to three chunks. Only in a `long` one does the window remember its searches. */
export function randomChunks(random: () => number, input: Input, long: boolean): any[] {
  const below = (limit: number) => Math.floor(random() * limit);
  const pieces = Array.from({ length: below(30) }, () => PIECES[below(PIECES.length)]);
  if (input === "items") return pieces;
  const whole = pieces.join("") + (long ? "a,b\n".repeat(300) : "");
  const elements = input === "bytes" ? Buffer.from(whole) : whole;
  const [first, second] = [below(40), below(80)].sort((a, b) => a - b);
  return [[0, first], [first, second], [second]].map((cut) => elements.slice(...cut));
}
