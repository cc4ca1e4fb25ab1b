export type Input = "text" | "bytes" | "items";

const CORE = [
  "end",
  "d.end",
  "d.any()",
  "d.peek()",
  "d.position",
  "d.succeed(0)",
  'd.fail("no")',
  "d.emit(1)",
];

/** `wanted`, `members` and `test` are known only when the grammar is built. */
export const TERMINALS: Record<Input, string[]> = {
  text: [
    ...[
      't.char("a")',
      't.char("b")',
      't.char(",")',
      't.char("😀")',
      "t.char(/[aé]/)",
      "t.char(/[^a]/u, 'no a')",
    ],
    ...[
      't.string("ab")',
      't.string("aab")',
      't.string("é世")',
      't.string("AB", { ignoreCase: true })',
    ],
    ...["t.anyChar", "t.peekChar", "t.letter", "t.digit", "t.spaces", "t.natural", 't.symbol(",")'],
    ...[
      "t.takeWhile(/[ab世]/)",
      "t.takeWhile(/[^,\\n]/)",
      "t.takeWhile1(/a/)",
      "t.takeWhile1(/[^b ]/, 'word')",
    ],
    ...[
      "t.skipWhile(/[ a]/)",
      "t.skipWhile(/[^\\n]/)",
      "t.regex(/a+b/)",
      'd.terminal("a")',
      "d.terminal(wanted)",
    ],
    ...[
      "t.char(wanted)",
      "t.char(members)",
      "t.char(test)",
      "t.takeWhile(members)",
      "t.takeWhile1(test)",
    ],
    ...[
      "t.skipWhile(test)",
      "d.limit(t.takeWhile(/[^,]/), 3)",
      "d.limit(t.takeWhile1(/[ab]/), 2)",
      "t.char((c) => test(c))",
      "d.when(test, 'it')",
      ...CORE,
    ],
  ],
  bytes: [
    ...[
      'b.literal("a")',
      'b.literal("ab")',
      'b.literal("é")',
      "b.literal([98])",
      "b.u8",
      "b.u16be",
      "b.utf8(2)",
    ],
    ...[
      "b.takeLatin1(/[ab1]/)",
      "b.takeLatin1(/[^,\\n]/)",
      "b.takeWhile(/[a ]/)",
      "b.takeLatin1(members)",
      "b.takeWhile1(/[ab]/)",
    ],
    ...[
      "b.takeWhile(test)",
      "d.terminal(97)",
      "d.terminal(wanted)",
      "d.when(test)",
      't.char("a")',
      ...CORE,
    ],
  ],
  items: [
    'd.terminal("a")',
    'd.terminal("b")',
    'd.terminal(",")',
    "d.terminal(wanted)",
    "d.when(test, 'it')",
    ...CORE,
  ],
};

/** Each takes what makes a part. */
export const COMBINATORS: ((p: () => string) => string)[] = [
  (p) => `d.accept(${p()})`,
  (p) => `d.optional(${p()}, "none")`,
  (p) => `d.choice(${p()}, ${p()})`,
  (p) => `d.choice(${p()}, ${p()}, ${p()})`,
  (p) => `d.seq(${p()}, ${p()})`,
  (p) => `d.preceded(${p()}, ${p()})`,
  (p) => `d.terminated(${p()}, ${p()})`,
  (p) => `d.between(${p()}, ${p()}, ${p()})`,
  (p) => `d.many(${p()})`,
  (p) => `d.many1(${p()})`,
  (p) => `d.skipMany(${p()})`,
  (p) => `d.sepBy(${p()}, ${p()})`,
  (p) => `d.sepBy1(${p()}, ${p()})`,
  (p) => `d.sepEndBy(${p()}, ${p()})`,
  (p) => `d.leftAssoc(${p()}.map(() => log), ${p()})`,
  (p) => `d.rightAssoc(${p()}.map(() => log), ${p()})`,
  (p) => `d.must(${p()}, "must")`,
  (p) => `d.label(${p()}, "label")`,
  (p) => `d.unchecked(${p()})`,
  (p) => `${p()}.map((value) => check(value))`,
];

type Maker = (p: () => string) => string;

const named = (prefix: string, list: string): Maker[] =>
  list.split(" ").map((request) => () => `${prefix}.${request}`);

const CALLED_ON_ANY: Maker[] = [
  ...named("d", 'location settings peek(2) lookahead([wanted]) expected("it") refuse("no")'),
  () => 'd.overLimit("many")',
  (p) => `d.limit(${p()}, 2)`,
  (p) => `d.attempt(${p()})`,
  (p) => `d.limit(${p()}, 5)`,
  (p) => `d.followedBy(${p()})`,
  (p) => `d.notFollowedBy(${p()})`,
  (p) => `d.untilIdle(${p()}, 5)`,
  (p) => `d.piped(d.each(${p()}.map((value) => [value])), d.seq(d.any(), d.many(d.any())))`,
  (p) => `d.spanned(${p()})`,
  (p) => `d.each(${p()})`,
  (p) => `d.firstOf(${p()}, ${p()})`,
  (p) => `d.ambiguous(${p()}, ${p()})`,
  (p) => `d.lazy(() => ${p()})`,
  (p) => `d.repeat(${p()}, 2)`,
  (p) => `d.manyUntil(${p()}, ${p()})`,
  (p) => `d.recover(${p()}, (error) => (log(error), d.any()))`,
  (p) => `d.preview(${p()}, () => "so far")`,
  (p) => `d.withDefaults(${p()}, {})`,
  (p) => `d.operators(${p()}, [{ left: ${p()}.map(() => log) }])`,
  (p) => `d.cases(d.pattern([${p()}, ${p()}], log))`,
  (p) => `d.parameterized(function* (n) { return [n, yield* ${p()}]; })(1)`,
];

const NUMBERS = ["u16", "i16", "u32", "i32", "u64", "i64", "f32", "f64"].map(
  (n) => `${n}be ${n}le`,
);
const PIECES =
  'takeSome(2) takeSomeWhile(/a/) takeSomeUntil(",") takeUntil(",") rest regexMatch(/(a)b/)';

/** Parsers that are never written in place, but run around code that is, or inside it. */
export const CALLED: Record<Input, Maker[]> = {
  text: [
    ...CALLED_ON_ANY,
    ...named(
      "t",
      `${PIECES} take(2) skip(2) line identifier integer float keyword("ab") skipBom lower upper alphanum`,
    ),
    (p) => `t.shortcut(${p()}, () => undefined)`,
    () => `t.shortcut(t.char("a"), (view) => (view.input[view.at++] === "a" ? "a" : undefined))`,
    (p) => `t.withDeclaredEncoding(${p()}, () => null)`,
    (p) => `t.token(${p()})`,
    (p) => `t.capture(${p()})`,
    (p) => `t.consumed(${p()})`,
  ],
  bytes: [
    ...CALLED_ON_ANY,
    ...named("b", `${PIECES} ${NUMBERS.join(" ")} take(2) i8 varint regex(/a+b/) decoded(t.rest)`),
    ...named("b", "latin1(2) skipWhile(/a/) skip(2) varint64 bits({a:3,b:5})"),
    (p) => `b.shortcut(${p()}, () => undefined)`,
    () => "b.shortcut(b.u8, (view) => view.input[view.at++])",
    (p) => `b.consumed(${p()})`,
  ],
  items: CALLED_ON_ANY,
};

/** What moves the end of the input, which code written in place has to heed. It is picked often. */
export const REGIONS: Maker[] = [1, 2, 3].map((size) => (p) => `b.within(${size}, ${p()})`);

export const IMPORTS = `import * as d from "dripfeed"; import { end } from "dripfeed";
  import * as t from "dripfeed/text"; import * as b from "dripfeed/bytes";`;

export const preamble = (input: Input) => `${IMPORTS}
  const [wanted, members] = [${input === "bytes" ? 98 : '"b"'}, new RegExp("[^ ,]")];
  const [test, check] = [
    (element) => log("test", element) && (element === "a" || element === 97),
    (value) => { if (log(value) === "b") throw "b"; return value; },
  ];`;

/** Writes the source of a module whose requests are constants, inside rules and outside. */
export function randomRequests(random: () => number, input: Input): string {
  const pick = <T>(options: T[]) => options[Math.floor(random() * options.length)];
  const names: string[] = [];
  function parser(depth: number): string {
    const dice = random();
    const makers =
      dice < 0.12 ? CALLED[input] : dice < 0.22 && input === "bytes" ? REGIONS : COMBINATORS;
    if (depth > 0 && dice < 0.72) return pick(makers)(() => parser(depth - 1));
    return pick(names.length > 0 && random() < 0.3 ? names : TERMINALS[input]);
  }
  const statement = () =>
    pick([
      () => `yield* ${parser(2)};`,
      () => `log(yield* ${parser(2)});`,
      () =>
        `if (yield* d.accept(${parser(1)})) log(yield* ${parser(1)}); else yield* d.optional(${parser(0)});`,
      () =>
        `{ const word = yield* ${parser(1)}; log(word, word === "ab" || word === "a" || word === ","); }`,
      () =>
        `try { yield* d.optional(${parser(0)}); check(yield* ${parser(1)}); } catch (error) { log(error); }`,
      () =>
        `if (yield* d.accept(${parser(0)})) return d.tail(${pick([parser(0), `d.unchecked(${parser(0)})`])});`,
    ])();
  const definitions = Array.from({ length: 5 }, (_, i) => {
    const body =
      random() < 0.4
        ? parser(3)
        : `d.rule("p${i}", function* () { ${statement()} ${statement()} })`;
    names.push(`p${i}`);
    return `const p${i} = ${body};`;
  });
  return `${preamble(input)}\n${definitions.join("\n")}\nresult([${names}]);`;
}
