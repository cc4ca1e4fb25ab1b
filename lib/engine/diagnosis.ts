import { ParseError, ParseFailure, type Diagnosis } from "../errors/errors.js";
import { HEX_ROW, type Excerpt } from "../errors/excerpt.js";
import type { Location } from "../errors/location.js";
import { describeByte, describeBytes, describeValue } from "../errors/quoting.js";
import { detach } from "../input/chunks.js";
import { Kind } from "../input/kind.js";
import { TEXT_TAIL, type Window } from "../input/window.js";
import type { RuleNames } from "./call.js";
import { Objection, Remark, type Expectation, type Place } from "./failure.js";
import type { State } from "./state.js";
import { Status } from "./status.js";

const WORD = String.raw`\d+\.\d+|[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*|[^]`;
const FIRST_WORD = new RegExp(`^(?:${WORD})`, "u");
const LAST_WORD = new RegExp(`(?:${WORD})$`, "u");
// Listing all the open rules at each recovery would be quadratic in the nesting.
const MANY_RULES = 32;
const MOST_UNDERLINED = 64;
const UTF16_HINT =
  'a NUL suggests UTF-16 with no byte-order mark: set encoding to "utf-16le" or "utf-16be"';

/** The same stretch whatever the chunking, since the window always keeps this much. */
function textBefore(input: Window, at: number): string {
  const from = Math.max(at - TEXT_TAIL, input.kept);
  return detach(input.textBetween(from, at)).replace(/^[\udc00-\udfff]/, "");
}

function elementAt(input: Window, at: number): unknown {
  if (at < input.kept || at >= input.arrived) return undefined;
  return input.kind === Kind.Items
    ? input.items[at - input.base]
    : input.chunkBetween(at, at + 1)[0];
}

function endsRegion(s: State, at: number): boolean {
  return at === s.regionEnd || at === s.evidence.hiddenAt;
}

function findFound(s: State, at: number): unknown {
  if (at >= s.evidence.examined || endsRegion(s, at)) return undefined;
  if (s.kind !== Kind.Text) return elementAt(s, at);
  const length = Math.min(s.evidence.examined - at, TEXT_TAIL);
  // One unit more, in case the last one examined is half of a pair.
  const text = s.textBetween(at, Math.min(at + length + 1, s.arrived));
  const whole = text.codePointAt(length - 1)! > 0xffff ? text : text.slice(0, length);
  return FIRST_WORD.exec(detach(whole))?.[0];
}

function findPrevious(s: State, at: number): unknown {
  if (s.kind !== Kind.Text) return elementAt(s, at - 1);
  return LAST_WORD.exec(textBefore(s, at).trimEnd())?.[0];
}

/** The input around `at`, as far as it has arrived and is still kept. */
export function excerptAt(input: Window, at: number, width: number): Excerpt | undefined {
  if (input.origin) return input.origin.excerpt(at, width);
  if (input.kind === Kind.Items || at < input.kept) return undefined;
  if (input.kind === Kind.Bytes) {
    const row = at - (at % HEX_ROW);
    const start = Math.max(row - HEX_ROW, input.kept);
    const to = Math.ceil((at + Math.min(width || 1, MOST_UNDERLINED)) / HEX_ROW) * HEX_ROW;
    const bytes = input.chunkBetween(start, Math.min(to, input.arrived));
    return { bytes: bytes.slice() as Uint8Array, start };
  }
  const ahead = detach(input.textBetween(at, Math.min(at + TEXT_TAIL, input.arrived)));
  const [rest] = ahead.split(/[\r\n]/, 1);
  const behind = textBefore(input, at);
  const lines = (ahead[0] === "\n" ? behind.replace(/\r$/, "") : behind).split(/[\r\n]/);
  const culprit = rest.slice(0, width).trimEnd();
  return { before: lines.at(-1)!, culprit, after: rest.slice(culprit.length) };
}

function locateError(s: State, at: number, found: unknown): Location {
  // The LF of a CRLF still belongs to the line that the pair ends.
  if (found !== "\n" || s.kind !== Kind.Text || elementAt(s, at - 1) !== "\r") return s.locate(at);
  const { offset, line, column } = s.locate(at - 1);
  return { offset: offset + 1, line, column: column! + 1 };
}

function describedAs({ kind, options: { describe } }: State, token: unknown): string | undefined {
  const words = describe && kind === Kind.Items && token !== undefined && describe(token);
  return words ? String(words) : undefined;
}

function describeElement(s: State, at: number, element: unknown): string {
  if (s.kind === Kind.Bytes) return describeByte(element as number);
  const words = describedAs(s, element);
  if (words !== undefined) return words;
  // A token is best known by the text that it was made from.
  return describeValue((typeof element === "object" && s.origin?.text(at)) || element);
}

/** All of a literal that was read before it went wrong, since its first element was no surprise. */
function describeFront(s: State, at: number, to: number, found: unknown): string {
  if (s.kind === Kind.Bytes) return describeBytes(s.chunkBetween(at, to) as Uint8Array);
  const text = s.textBetween(at, to).replace(/[\ud800-\udbff]$/, "");
  return describeValue(text.length > (found as string).length ? text : found);
}

function describeEnd(s: State, at: number): string {
  if (endsRegion(s, at)) return "end of the region";
  return at === s.evidence.pausedAt ? "pause" : "end of input";
}

function describeSighting(s: State, at: number, found: unknown, previous: unknown): string {
  if (at >= s.evidence.examined) return "";
  const after = previous === undefined ? "" : ` after ${describeElement(s, at - 1, previous)}`;
  const { evidence } = s;
  const reached = evidence.reachedTo(at);
  const ending = `unexpected ${describeEnd(s, reached)}`;
  if (found === undefined) return ending + after;
  if (at === evidence.cutShortAt) return `${ending} in ${describeFront(s, at, reached, found)}`;
  const what =
    at === evidence.mismatchAt
      ? describeFront(s, at, evidence.mismatchTo, found)
      : describeElement(s, at, found);
  // Only `describe` gives words that begin with an article.
  return `${s.options.describe && /^(?:an?|the) /.test(what) ? "found" : "unexpected"} ${what}${after}`;
}

function expectedBy(s: State, entry: Expectation): readonly string[] {
  if (entry.members) return entry.members.flatMap((member) => expectedBy(s, member));
  const words = describedAs(s, entry.element);
  return words === undefined ? entry.expects() : [words];
}

/** For a `fail` that says where it points. Nothing that stands at the current offset matters. */
function pointAt(s: State, { start, end }: Place): Partial<Diagnosis> {
  const input = s.origin?.source ?? s;
  const width = Math.max(end.offset - start.offset, 1);
  const excerpt = start.offset <= input.arrived ? excerptAt(input, start.offset, width) : undefined;
  const blank = { found: undefined, previous: undefined, hint: undefined, sighting: "" };
  return {
    ...blank,
    expected: [],
    location: start,
    excerpt: excerpt && { ...excerpt, span: width },
  };
}

function diagnoseAt(
  s: State,
  at: number,
  remark: Remark | undefined,
  rules: Diagnosis["rules"],
): Diagnosis {
  const entries = s.evidence.at === at ? s.evidence.furthest().entries() : [];
  const remarks = [remark, ...entries.reverse()].filter((entry) => entry instanceof Remark);
  const reasoned = remarks.find(({ reason }) => reason !== undefined);
  const objected =
    reasoned instanceof Objection && entries.every((entry) => entry instanceof Remark);
  const found = findFound(s, at);
  const previous = findPrevious(s, at);
  return {
    location: locateError(s, at, found),
    found,
    previous,
    expected: [...new Set(entries.flatMap((entry) => expectedBy(s, entry)))].sort(),
    reason: reasoned?.reason,
    opened: remarks.find(({ opened }) => opened)?.opened,
    rules,
    sighting: objected ? "" : describeSighting(s, at, found, previous),
    hint: s.kind === Kind.Text && found === "\0" && at < 4 ? UTF16_HINT : undefined,
    sourceName: s.options.name,
    excerpt: excerptAt(s, at, typeof found === "string" ? found.length : 1),
    ...(reasoned?.place && pointAt(s, reasoned.place)),
  };
}

/** Describes the miss or error that `s` stands at. `stillOpen` are the rules that it has not left. */
export function diagnose(s: State, stillOpen?: RuleNames): ParseError {
  const missed = s.status === Status.Miss;
  const cause = missed ? undefined : s.evidence.cause;
  if (cause instanceof ParseError) return cause;
  const at = cause?.at ?? Math.max(s.evidence.at, s.offset);
  const left = missed ? [] : [...(s.evidence.trail ?? [])];
  const list = (): string[] => {
    for (let open = stillOpen; open; open = open.outer) left.push(open.name);
    return left.reverse();
  };
  const rules = stillOpen && stillOpen.count > MANY_RULES ? list : list();
  return new (missed ? ParseFailure : ParseError)(diagnoseAt(s, at, cause?.remark, rules));
}

/** An error at the end of what has arrived, for input that cannot be turned into elements. */
export function diagnoseUnreadable(s: State, reason: string): ParseError {
  const at = s.arrived;
  return new ParseError({
    location: s.locate(at),
    expected: [],
    reason,
    rules: [],
    sighting: "",
    sourceName: s.options.name,
    excerpt: excerptAt(s, at, 1),
  });
}
