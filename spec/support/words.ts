// How a random grammar uses each export, and what input it would match there.
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import * as text from "dripfeed/text";

export type Node = [kind: string, ...parts: any[]];

export interface Builder {
  /** The parser for a part. */
  sub(part: Node): any;
  /** Every piece of user code calls this, which logs and may throw. */
  user<T>(value: T): T;
  /** A letter as an element of the input. */
  element(letter: string): any;
}

export interface Sampler {
  sub(part: Node): string;
  pick<T>(...options: T[]): T;
  letter(): string;
}

/** Its parts: p a parser, P a list of them, T a text parser, l a letter, w a word, n a number. */
export type Word = [
  parts: string,
  build: (b: Builder, ...parts: any[]) => d.Parser<any, never, any>,
  sample: (s: Sampler, ...parts: any[]) => string,
];

const nothing = () => "";
const itself = (_: Sampler, word: string) => word;
const inner = (s: Sampler, p: Node) => s.sub(p);
const inTurn = (s: Sampler, ...parts: any[]) =>
  (Array.isArray(parts[0][0]) ? parts[0] : parts).map(s.sub).join("");
const anyOf = (s: Sampler, ...parts: any[]) =>
  s.sub(s.pick(...(Array.isArray(parts[0][0]) ? parts[0] : parts)));
const times = (count: number, make: () => string) => Array.from({ length: count }, make).join("");
const several = (s: Sampler, p: Node) => times(s.pick(0, 1, 2, 3), () => s.sub(p));
const separated = (s: Sampler, p: Node, separator: Node) =>
  s.sub(p) + times(s.pick(0, 1, 2), () => s.sub(separator) + s.sub(p));
const letters = (s: Sampler, count: number) => times(count, s.letter);
const runBefore = (s: Sampler, stop: string) => letters(s, 3).replaceAll(stop, "");
const padded = (s: Sampler, word: string) => s.pick("", " ", " \n") + word + s.pick("", " ");
const allBut = (letter: string) => new RegExp(`[^${letter}]`, "u");
const patternOf = (word: string, letter: string) =>
  new RegExp(`(${word})+(${letter}{2}|\\b)?`, "u");
const joined = (piece: any) => d.many(piece).map((all: any[]) => all.flatMap((one) => [...one]));
const boxed = (value: unknown) => [value];
const latin1 = (word: string) => Buffer.from(word, "latin1");

const constant = (parser: any, ...samples: string[]): Word => [
  "",
  () => parser,
  (s) => (samples.length > 0 ? s.pick(...samples) : s.letter()),
];
const wrapper = (wrap: any, sample: Word[2] = inner): Word => [
  "p",
  (b, p) => wrap(b.sub(p), b),
  sample,
];
const over = (parts: string, combine: any, sample: Word[2]): Word => [
  parts,
  (b, ...given) => combine(...(parts === "P" ? given[0] : given).map(b.sub)),
  sample,
];
const operator = (b: Builder, p: Node) =>
  b.sub(p).map(
    () =>
      (...all: unknown[]) =>
        b.user(all),
  );

/** An export, or after a colon another way to use it. */
export const CORE: Record<string, Word> = {
  terminal: ["l", (b, l) => d.terminal(b.element(l)), itself],
  when: ["l", (b, l) => d.when((e) => b.user(e) === b.element(l), "it"), itself],
  any: constant(d.any()),
  end: constant(d.end, ""),
  position: constant(d.position, ""),
  location: constant(d.location, ""),
  settings: constant(d.settings, ""),
  succeed: constant(d.succeed(undefined), ""),
  fail: constant(d.fail("no"), ""),
  expected: constant(d.expected("something"), ""),
  refuse: constant(d.refuse("never"), ""),
  overLimit: constant(d.overLimit("too many"), ""),
  emit: ["n", (_, n) => d.emit(n), nothing],
  "emit:at": constant(
    d.location.chain((at) => d.emit(4, { at })),
    "",
  ),
  peek: ["n", (_, n) => d.peek(n), nothing],
  lookahead: [
    "wl",
    (b, w, l) => d.lookahead([...w].map(b.element), [(e) => b.user(e) === b.element(l)]),
    nothing,
  ],
  optional: wrapper((p: any) => d.optional(p)),
  accept: wrapper(d.accept),
  must: wrapper((p: any) => d.must(p)),
  "must:message": wrapper((p: any, b: Builder) => d.must(p, () => b.user("because"))),
  unchecked: wrapper(d.unchecked),
  attempt: wrapper(d.attempt),
  followedBy: wrapper(d.followedBy),
  notFollowedBy: wrapper(d.notFollowedBy, nothing),
  label: wrapper((p: any) => d.label(p, "a thing")),
  map: wrapper((p: any, b: Builder) => p.map(b.user)),
  lazy: wrapper((p: any) => d.lazy(() => p)),
  "lazy:made": wrapper((p: any, b: Builder) => d.lazy(() => (b.user("made"), p))),
  limit: wrapper((p: any) => d.limit(p, 4)),
  withDefaults: wrapper((p: any) => d.withDefaults(p, {})),
  spanned: wrapper(d.spanned),
  preview: wrapper((p: any) => d.preview(p, () => undefined)),
  untilIdle: wrapper((p: any) => d.untilIdle(p, 1)),
  piped: wrapper((p: any) => d.piped(d.each(p.map(boxed)), d.many(d.spanned(d.any()))), several),
  "piped:emitting": wrapper(
    (p: any, b: Builder) =>
      d.piped(
        d.many(p.chain((value: unknown) => d.emit(boxed(value)))).map(() => undefined),
        d.seq(d.any().map(b.user).chain(d.emit), d.optional(d.attempt(d.seq(d.any(), d.any())))),
      ),
    several,
  ),
  many: wrapper(d.many, several),
  many1: wrapper(d.many1, several),
  skipMany: wrapper(d.skipMany, several),
  each: wrapper(d.each, several),
  "each:omit": wrapper((p: any) => d.each(p, { omit: undefined }), several),
  repeat: ["pn", (b, p, n) => d.repeat(b.sub(p), n), (s, p, n) => times(n, () => s.sub(p))],
  seq: over("P", d.seq, inTurn),
  choice: over("P", d.choice, anyOf),
  firstOf: over("P", d.firstOf, anyOf),
  ambiguous: over("pp", d.ambiguous, anyOf),
  between: over("ppp", d.between, inTurn),
  preceded: over("pp", d.preceded, inTurn),
  terminated: over("pp", d.terminated, inTurn),
  sepBy: over("pp", d.sepBy, separated),
  sepBy1: over("pp", d.sepBy1, separated),
  sepEndBy: over("pp", d.sepEndBy, (s, p, q) => separated(s, p, q) + s.pick("", s.sub(q))),
  manyUntil: over("pp", d.manyUntil, (s, p, q) => several(s, p) + s.sub(q)),
  chain: over("pp", (p: any, q: any) => p.chain(() => q), inTurn),
  leftAssoc: ["pp", (b, p, q) => d.leftAssoc(operator(b, q), b.sub(p)), separated],
  rightAssoc: ["pp", (b, p, q) => d.rightAssoc(operator(b, q), b.sub(p)), separated],
  operators: [
    "pp",
    (b, p, q) => d.operators(b.sub(p), [{ nonAssoc: operator(b, q) }, { postfix: operator(b, p) }]),
    separated,
  ],
  recover: [
    "pp",
    (b, p, q) => d.recover(b.sub(p), ({ message, rules }) => (b.user([message, rules]), b.sub(q))),
    anyOf,
  ],
  cases: [
    "ppp",
    (b, p, q, r) =>
      d.cases(
        d.pattern([b.sub(p), b.sub(q)], b.user),
        d.pattern([b.sub(p), b.sub(r)], () => d.tail(b.sub(q))),
      ),
    (s, p, q, r) => s.sub(p) + s.pick("", s.sub(r)) + s.sub(q),
  ],
  rule: over("P", (...parts: any[]) => sequence("rule", parts, undefined), inTurn),
  tail: over("P", (...parts: any[]) => sequence("tail", parts.slice(0, -1), parts.at(-1)), inTurn),
  parameterized: ["pp", (b, p, q) => catching(b, b.sub(p), b.sub(q)), inTurn],
  "rule:helper": over("pp", (p: any, q: any) => helped(p, q), inTurn),
};

function sequence(name: string, parts: any[], last: any) {
  return d.rule(name, function* () {
    const values = [];
    for (const part of parts) values.push(yield* part);
    return last ? d.tail(last) : values;
  });
}

const catching = d.parameterized("catching", function* (b: Builder, first: any, second: any) {
  try {
    yield* first;
  } catch (error) {
    b.user(error);
  } finally {
    b.user("finally");
  }
  return yield* second;
});

function* helper(parser: any): Generator<any> {
  return [yield* parser];
}

const helped = d.parameterized(function* (first: any, second: any) {
  return [yield first, yield* helper(second)];
});

/** Letters up to `stop` or, with `through`, past it. Its parser leaves misses and skipped blanks. */
function quickRun(kit: any, stop: any, through = false, most = Infinity) {
  const letters = d.terminated(
    d.many(d.when((e) => e !== stop, "a letter")),
    through ? d.preceded(d.terminal(stop), d.skipMany(d.fail("no"))) : d.succeed(0),
  );
  return kit.shortcut(d.limit(letters, most), (view: any) => {
    // It looks past `view.end` on purpose: such an answer must not count.
    const to = through ? view.input.indexOf(stop, view.at) : view.indexOf(stop);
    if (to < 0) return undefined;
    const found = [...view.input.slice(view.at, to)];
    view.at = through ? to + (stop.length ?? 1) : to;
    return found;
  });
}

function shortcuts(kit: any): Record<string, Word> {
  const closed = (b: Builder, l: string) => quickRun(kit, b.element(l), true);
  const record = (s: Sampler, l: string) => runBefore(s, l) + l;
  const records = (s: Sampler, l: string) => times(s.pick(1, 2, 3), () => record(s, l));
  return {
    shortcut: ["l", (b, l) => quickRun(kit, b.element(l)), runBefore],
    "shortcut:bounded": ["l", (b, l) => quickRun(kit, b.element(l), true, 3), record],
    "shortcut:limit": ["l", (b, l) => d.limit(closed(b, l), 3), record],
    "shortcut:attempt": ["lp", (b, l, p) => d.attempt(d.seq(closed(b, l), b.sub(p))), record],
    "shortcut:spanned": ["l", (b, l) => d.spanned(closed(b, l)), record],
    "shortcut:each": ["l", (b, l) => d.each(closed(b, l)), records],
    "shortcut:mapped": ["l", (b, l) => d.each(closed(b, l).map(b.user)), records],
    "shortcut:idle": wrapper((p: any) => kit.shortcut(p, () => undefined)),
  };
}

export const TEXT: Record<string, Word> = {
  ...shortcuts(text),
  char: ["l", (_, l) => text.char(l), itself],
  string: ["w", (_, w) => text.string(w), itself],
  symbol: ["w", (_, w) => text.symbol(w), padded],
  keyword: ["w", (_, w) => text.keyword(w), padded],
  take: ["n", (_, n) => text.take(n), letters],
  skip: ["n", (_, n) => text.skip(n), letters],
  "piped:text": [
    "pl",
    (b, p, l) =>
      d.piped(
        d.each(
          d.choice(
            text.char(l).map(() => ""),
            text.takeWhile1(allBut(l)),
          ),
        ),
        d.seq(b.sub(p), text.rest),
        { input: "text" },
      ),
    (s, p, l) => [...s.sub(p)].map((c) => c + s.pick("", "", l)).join(""),
  ],
  takeWhile: ["l", (_, l) => text.takeWhile(allBut(l)), runBefore],
  takeWhile1: ["l", (b, l) => text.takeWhile1((c) => b.user(c) !== l), runBefore],
  skipWhile: ["l", (b, l) => text.skipWhile((c) => b.user(c) !== l), runBefore],
  takeUntil: ["w", (_, w) => text.takeUntil(w), (s, w) => letters(s, 2) + w],
  anyChar: constant(text.anyChar),
  peekChar: constant(text.peekChar, ""),
  skipBom: constant(text.skipBom, ""),
  digit: constant(text.digit, "1"),
  letter: constant(text.letter, "a", "é"),
  lower: constant(text.lower, "é"),
  upper: constant(text.upper, "É"),
  alphanum: constant(text.alphanum, "1", "b"),
  identifier: constant(text.identifier, "a", "é_1"),
  spaces: constant(text.spaces, "", " ", "\r\n "),
  line: constant(text.line, "a\n", "\r\n", "b\r"),
  natural: constant(text.natural, "1", "120"),
  integer: constant(text.integer, "-1", "+12"),
  float: constant(text.float, "1.5", "-1e1", "1.e", "1e-"),
  "char:class": ["l", (_, l) => text.char(allBut(l), "another"), (s) => s.letter()],
  "string:caseless": [
    "w",
    (_, w) => text.string(w, { ignoreCase: true }),
    (_, w) => w.toUpperCase(),
  ],
  regex: ["wl", (_, w, l) => text.regex(patternOf(w, l)), (_, w, l) => w + w + l],
  regexMatch: ["wl", (_, w, l) => text.regexMatch(patternOf(w, l), "it"), (_, w, l) => w + l + l],
  takeSome: ["n", (_, n) => joined(text.takeSome(n + 1)), letters],
  takeSomeWhile: ["l", (_, l) => joined(text.takeSomeWhile(allBut(l))), runBefore],
  takeSomeUntil: ["ww", (_, v, w) => joined(text.takeSomeUntil(v, w)), (s, v) => letters(s, 3) + v],
  rest: constant(text.rest),
  consumed: wrapper(text.consumed),
  capture: wrapper(text.capture),
  withDeclaredEncoding: wrapper((p: any) => text.withDeclaredEncoding(p, () => null)),
  token: wrapper(
    (p: any) => text.token(p),
    (s, p) => padded(s, s.sub(p)),
  ),
  "token:blanks": over("pp", text.token, (s, p, q) => s.sub(q) + s.sub(p) + s.sub(q)),
};

const NUMBERS = Object.entries(bytes).flatMap(([name, parser]): [string, Word][] => {
  const bits = /^[uif](\d+)/.exec(name)?.[1];
  return bits ? [[name, ["", () => parser as any, (s) => letters(s, Number(bits) / 8)]]] : [];
});

/** Their samples have a character for each byte. */
export const BYTES: Record<string, Word> = {
  ...Object.fromEntries(NUMBERS),
  ...shortcuts(bytes),
  "shortcut:within": [
    "ln",
    (b, l, n) => bytes.within(n, d.each(quickRun(bytes, b.element(l), true))),
    (s, l) => s.letter() + l + l,
  ],
  skip: ["n", (_, n) => bytes.skip(n), letters],
  bits: ["", () => bytes.bits({ a: 3, b: 13 }), (s) => letters(s, 2)],
  varint64: constant(bytes.varint64, "a", "\x81\x81b"),
  latin1: ["n", (_, n) => bytes.latin1(n), letters],
  takeWhile1: ["l", (_, l) => bytes.takeWhile1(allBut(l)), runBefore],
  skipWhile: ["l", (b, l) => bytes.skipWhile((e) => b.user(e) !== b.element(l)), runBefore],
  "skipWhile:class": ["l", (_, l) => bytes.skipWhile(allBut(l)), runBefore],
  literal: ["w", (_, w) => bytes.literal(latin1(w)), itself],
  take: ["n", (_, n) => bytes.take(n), letters],
  utf8: ["n", (_, n) => bytes.utf8(n), (s, n) => s.pick("abab", "\xc3\xa9ab").slice(0, n)],
  takeWhile: ["l", (b, l) => bytes.takeWhile((e) => b.user(e) !== b.element(l)), runBefore],
  takeLatin1: ["l", (_, l) => bytes.takeLatin1(allBut(l)), runBefore],
  takeUntil: ["w", (_, w) => bytes.takeUntil(latin1(w)), (s, w) => letters(s, 2) + w],
  takeSome: [
    "n",
    (_, n) =>
      bytes
        .within(n, d.many(bytes.takeSome(2).map((piece) => [...piece])))
        .map((all) => all.flat()),
    letters,
  ],
  "literal:caseless": [
    "w",
    (_, w) => bytes.literal(latin1(w.replaceAll("a", "A")), { ignoreCase: true }),
    itself,
  ],
  regex: ["wl", (_, w, l) => bytes.regex(patternOf(w, l)), (_, w, l) => w + w + l],
  regexMatch: ["wl", (_, w, l) => bytes.regexMatch(patternOf(w, l)), (_, w, l) => w + l + l],
  takeSomeWhile: ["l", (_, l) => joined(bytes.takeSomeWhile(allBut(l))), runBefore],
  takeSomeUntil: [
    "ww",
    (_, v, w) => joined(bytes.takeSomeUntil(latin1(v), latin1(w))),
    (s, v) => letters(s, 3) + v,
  ],
  rest: constant(bytes.rest),
  consumed: wrapper(bytes.consumed),
  varint: constant(bytes.varint, "a", "\x81\x81b"),
  within: ["pn", (b, p, n) => bytes.within(n, b.sub(p)), inner],
  decoded: [
    "",
    () =>
      bytes.decoded(
        d.many(
          d.choice(
            text.letter,
            d.emit(0).chain(() => text.digit),
          ),
        ),
      ),
    (s) => s.pick("a1", "\xc3\xa9b"),
  ],
};
