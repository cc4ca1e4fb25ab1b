// What the fast paths of generated code get from the runtime. See `LAYOUT`.
import type * as Contract from "../../engine/contract.js";
import type { Expectation } from "../../engine/failure.js";
import type { AnyParser } from "../../engine/parser.js";
import type { State } from "../../engine/state.js";
import { Kind } from "../../input/kind.js";
import { OPENING_CALLS } from "./version.js";

/** A compiled rule may know the parser that it begins with. */
interface Opened {
  readonly opener?: () => AnyParser;
}

/** The parsers that missed in one place: those whose bits are set. */
class Missed implements Expectation {
  constructor(
    private readonly parsers: () => Expectation[],
    readonly bits: number,
  ) {}

  get members(): Expectation[] {
    return this.parsers().filter((_, bit) => this.bits & (1 << bit));
  }

  expects(): string[] {
    return this.members.flatMap((member) => member.expects());
  }
}

/** Spreads sets of bits over 32 slots. */
const slotOf = (bits: number): number => Math.imul(bits, 0x077cb531) >>> 27;

/** Puts the misses of one function into the evidence, with no object for each time. */
class Misses implements Contract.Misses {
  private readonly known: (Missed | undefined)[] = new Array(32).fill(undefined);

  constructor(private readonly parsers: () => Expectation[]) {}

  record(s: State, bits: number): void {
    const missed = this.known[slotOf(bits)];
    s.expect(missed !== undefined && missed.bits === bits ? missed : this.learn(bits));
  }

  private learn(bits: number): Missed {
    return (this.known[slotOf(bits)] = new Missed(this.parsers, bits));
  }
}

export const misses = (parsers: () => Expectation[]): Misses => new Misses(parsers);

/** The first parser that is no rule among those that `parser` begins with, or else `parser`. */
function opening(parser: AnyParser): AnyParser {
  let first: (AnyParser & Opened) | undefined = parser;
  try {
    for (let calls = 0; calls < OPENING_CALLS && first?.opener; calls++) first = first.opener();
  } catch {
    // The rule throws this itself, if it is ever run.
    return parser;
  }
  return first?.isDripfeedParser ? first : parser;
}

/** Makes tables with a 1 for each first element at which a parser is sure to miss. */
function rejections(kind: Kind, known: number): (parser: AnyParser) => Uint8Array {
  const tables = new WeakMap<AnyParser, Uint8Array>();
  return (parser) => {
    let table = tables.get(parser);
    if (table) return table;
    tables.set(parser, (table = new Uint8Array(256)));
    const first = opening(parser);
    for (let code = 0; code < known; code++) table[code] = +first.rejects(kind, code);
    return table;
  };
}

const rejectedByClass = /* @__PURE__ */ rejections(Kind.Text, 256);

const DERIVED: Record<keyof Contract.Derived, (parser: never) => unknown> = {
  "@opening": opening,
  "@rejectedCharacters": /* @__PURE__ */ rejections(Kind.Text, 128),
  "@rejectedBytes": /* @__PURE__ */ rejections(Kind.Bytes, 256),
  // These two are not there if the class has turned out to be a predicate.
  "@rejectedByClass": (parser: AnyParser) =>
    "test" in parser ? undefined : rejectedByClass(parser),
  "@patternSet": ({ set }: Contract.Run) => set.table && set,
};

function follow(root: AnyParser, path: string): unknown {
  let part: unknown = root;
  for (const step of path.split(".").slice(1)) {
    const derive = DERIVED[step as keyof Contract.Derived];
    part = part && (derive ? derive(part as never) : (part as Record<string, unknown>)[step]);
  }
  return part;
}

/**
 * The objects at paths such as `.first.options.0`. `undefined` if one is missing, as when a deep
 * grammar has a stack check between two of its parsers.
 */
export function partsOf(root: AnyParser, paths: readonly string[]): unknown[] | undefined {
  const found = paths.map((path) => follow(root, path));
  return found.includes(undefined) ? undefined : found;
}

/** A copy of `parser` whose `run` is what `make` builds around the original. */
export function fuse(
  parser: AnyParser,
  make: (parser: AnyParser) => (s: State) => unknown,
): AnyParser {
  return Object.assign(Object.create(Object.getPrototypeOf(parser)), parser, { run: make(parser) });
}
