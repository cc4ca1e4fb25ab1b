import { kindOf, optionsFor } from "../engine/options.js";
import type { Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { GrammarError, ParseError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { Kind } from "../input/kind.js";
import { classOf } from "../input/realms.js";
import { Session, type Ending } from "../sessions/session.js";
import { Stream } from "../stream/stream.js";
import { firstDifference } from "./difference.js";
import { differenceBeyondPieces } from "./pieces.js";

type Input = string | Uint8Array | readonly unknown[];

interface CheckOptions<Emitted> extends Options {
  /** Evens out the emitted values before they are compared, in place of joining pieces. */
  readonly normalize?: (emitted: Emitted[]) => unknown;
}

// Trying every pair of cuts takes cubic time, and every single cut quadratic time.
const LONGEST_FOR_PAIRS = 48;
const MOST_SINGLE_CUTS = 4096;

function* cuttings(length: number): Generator<number[]> {
  const every = (step: number): number[] =>
    Array.from({ length: Math.ceil(length / step) - 1 }, (_, i) => (i + 1) * step);
  yield [];
  for (const cut of every(Math.ceil(length / MOST_SINGLE_CUTS) || 1)) yield [cut];
  for (let first = 1; first < length && length <= LONGEST_FOR_PAIRS; first++) {
    for (let second = first + 1; second < length; second++) yield [first, second];
  }
  for (const step of [7, 3, 2, 1]) yield every(step);
}

/** `byShortcut`: with every shortcut off, these cuts make no difference. */
function describeCause(cuts: readonly number[], byShortcut: boolean): string {
  const where = cuts.length > 2 ? `every ${cuts[0]}` : `at ${cuts.join(" and ")}`;
  if (cuts.length === 0) return byShortcut ? "a shortcut's scan" : "running the parser again";
  return byShortcut
    ? `with the input cut ${where}, a shortcut's scan`
    : `cutting the input ${where}`;
}

function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const fields = error instanceof ParseError ? { ...error } : {};
  return { ...fields, name: error.name, message: error.message };
}

/** The unread input. It may end in an error of its own, if it does not decode. */
function leftoverOf(stream: Stream<unknown>): unknown[] {
  const leftover: unknown[] = [];
  try {
    for (const element of stream) leftover.push(element);
  } catch (error) {
    leftover.push(describeError(error));
  }
  return leftover;
}

function run<Emitted>(
  parser: Parser<unknown, never, Emitted>,
  chunks: Input[],
  options: CheckOptions<Emitted>,
): { outcome: object; gavePieces: boolean } {
  const kind = kindOf(options);
  const open = kind === Kind.Text ? Stream.ofText : Stream.ofBytes;
  const stream: Stream<unknown> =
    kind === Kind.Items
      ? Stream.ofItems(chunks.flatMap((chunk) => [...chunk]).values(), options)
      : open(chunks as string[], options);
  const emitted: Emitted[] = [];
  let ending: Ending | undefined;
  new Session(stream.jobFor(parser, { kindSetBy: "input" }, "checkChunking"), {
    deliver: (value) => (emitted.push(value as Emitted), false),
    settle: (outcome) => (ending = outcome),
  }).advance();
  const { failed, value } = ending!;
  // A grammar that cannot run fails alike at every cut, which would prove nothing.
  if (failed && value instanceof GrammarError) throw value;
  const outcome = failed ? { error: describeError(value) } : { value };
  const { normalize = (values): unknown => values } = options;
  const { gavePieces } = stream.feed.state;
  const leftover = leftoverOf(stream);
  return { outcome: { emitted: normalize(emitted), ...outcome, leftover }, gavePieces };
}

/**
 * Asserts that `parser` gives the same value, emitted values, error and leftover however `input` is
 * cut. If not, it throws an error that names the smallest cut that makes a difference. Previews are
 * left out, and neighbouring pieces are joined, also where each is one field of an event. It compares
 * with a run in which every shortcut is off, so it finds a wrong `scan` too.
 *
 * ```ts
 * checkChunking(each(line), "one\r\ntwo\n");
 * ```
 */
export function checkChunking<Emitted>(
  parser: Parser<unknown, never, Emitted>,
  input: string | Uint8Array | readonly unknown[],
  options?: CheckOptions<Emitted>,
): void {
  const given = { ...optionsFor(parser, options, "checkChunking"), withoutPreviews: true };
  if (typeof input !== "string" && !Array.isArray(input) && classOf(input) !== "Uint8Array") {
    throw new TypeError(
      `checkChunking needs a string, bytes or an array, not ${describeValue(input)}`,
    );
  }
  const settings = Array.isArray(input) ? { ...given, input: "items" as const } : given;
  const encoded = typeof input === "string" && settings.input === "bytes";
  const whole = encoded ? new TextEncoder().encode(input) : input;
  const compareFor = (gavePieces: boolean): typeof firstDifference =>
    gavePieces && !options?.normalize ? differenceBeyondPieces : firstDifference;
  const expected = run(parser, [whole], { ...settings, withoutShortcuts: true });
  for (const cuts of cuttings(whole.length)) {
    const chunks = [0, ...cuts].map((from, i) => whole.slice(from, cuts[i]));
    const { outcome, gavePieces } = run(parser, chunks, settings);
    const compare = compareFor(gavePieces);
    const difference = compare(expected.outcome, outcome);
    if (!difference) continue;
    const plain = run(parser, chunks, { ...settings, withoutShortcuts: true }).outcome;
    const cause = describeCause(cuts, !compare(expected.outcome, plain));
    throw Object.assign(
      new Error(
        `${cause} changes ${difference.path.join(".")} from ` +
          `${describeValue(difference.left)} to ${describeValue(difference.right)}`,
      ),
      { cuts },
    );
  }
}
