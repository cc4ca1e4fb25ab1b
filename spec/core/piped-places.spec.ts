import test from "ava";
import * as d from "dripfeed";
import * as text from "dripfeed/text";
import { lexer as indented } from "../../examples/indented/lexer.js";
import { heapUsed } from "../support/heap.js";
import { collect, inChunks } from "../support/run.js";

const { anyChar, char, identifier, regex, skipWhile, spaces, string, token } = text;
const word = identifier.chain((name) => d.emit({ name }));
const block = d.seq(string("/*"), skipWhile(/[^*]/), string("*/"));
const LONG = "x\n".repeat(300);
const GAP = " \n".repeat(300);
const NOTES = "# note\n".repeat(60);
const notes = d.skipMany(d.choice(regex(/\s+/), d.seq(char("#"), skipWhile(/[^\n]/))));

const looping = (round: d.Parser<unknown, string, unknown>) =>
  d.rule(function* () {
    while (!(yield* d.accept(d.end))) yield* round;
  });
const said = d.rule(function* () {
  yield* d.emit(yield* identifier);
});
const marked = d.rule(function* () {
  yield* d.optional(regex(/#\w*#/));
  const at = yield* d.location;
  yield* d.emit(yield* identifier, { at });
});
const spanning = d
  .spanned(identifier)
  .chain((at) => char(";").chain(() => d.emit(at.value, { at })));

const LEXERS: [string, d.Parser<unknown, string, unknown>, input: string, tokens: string[]][] = [
  ["consumed blanks", looping(d.choice(regex(/\s+/), said)), `a${GAP}b`, ["a", "b"]],
  ["comments in skipMany", d.skipMany(d.choice(regex(/\s+|#\w*#/), said)), "a #n#b", ["a", "b"]],
  ["comments before a chain", looping(d.choice(word, text.line)), `a\n${NOTES}b`, ["a", "b"]],
  [
    "a long chain after a comment",
    looping(
      d.choice(d.seq(string("/*"), d.many(char(/[^*]/)), string("*/")).chain(d.emit), text.line),
    ),
    `#\n/*${LONG}*/`,
    [`/*${LONG}*/`],
  ],
  ["a prefix before a chain", d.skipMany(d.seq(spaces, char("$"), word)), "$a $b", ["$a", "$b"]],
  ["a chain of chains", looping(string("# ").chain(() => word)), "# a# b", ["# a", "# b"]],
  [
    "a skip inside token",
    d.each(token(d.choice(identifier, block))),
    `a /*${LONG}*/ b`,
    ["a", `/*${LONG}*/`, "b"],
  ],
  [
    "an emit inside token",
    d.skipMany(token(block.chain(d.emit))),
    " /*a b*/ /*c*/",
    ["/*a b*/", "/*c*/"],
  ],
  [
    "long trailing comments",
    d.each(token(identifier, notes)),
    `${NOTES}a${NOTES}b${NOTES}`,
    ["a", "b"],
  ],
  [
    "an attempt",
    d.skipMany(d.attempt(d.repeat(token(identifier).chain(d.emit), 2))),
    `a${GAP}b c d`,
    [..."abcd"],
  ],
  [
    "an undone skip",
    d.each(d.firstOf(d.seq(token(identifier), char(":")), text.rest)),
    "a b",
    ["a b"],
  ],
  [
    "a lookahead",
    d.each(d.seq(token(identifier, notes), d.notFollowedBy(d.seq(token(identifier), char(":"))))),
    "#\na b c",
    [..."abc"],
  ],
  ["emit at a location", looping(marked), "a#n#b", ["a", "b"]],
  ["emit at a span", looping(spanning), "ab;c;", ["ab", "c"]],
];

for (const [title, lexer, input, expected] of LEXERS) {
  test(`the places of tokens with ${title}, also after a second pipe`, (t) => {
    for (const size of [1, 16, 9999]) {
      for (const twice of [false, true]) {
        const tokens = d.Stream.ofText(inChunks(input, size)).pipe(lexer);
        const last = twice ? tokens.pipe(d.each(d.any<unknown>())) : tokens;
        const spans = [...last.matchStream(d.each(d.spanned(d.any<unknown>())))];
        t.deepEqual(
          spans.map(({ start, end }) => input.slice(start.offset, end.offset)),
          expected,
        );
        for (const { offset, line } of spans.flatMap(({ start, end }) => [start, end]))
          t.is(line, input.slice(0, offset).split("\n").length);
      }
    }
  });
}

test("a token that is made of hundreds of tokens spans them all", (t) => {
  const statements = d.Stream.ofText(`a; ${LONG};`)
    .pipe(d.each(token(anyChar)))
    .pipe(d.each(d.manyUntil(d.any(), d.terminal(";"))));
  const [, { start, end }] = statements.matchSync(d.many(d.spanned(d.any<unknown>())));
  t.deepEqual([start, end.line], [{ offset: 3, line: 1, column: 4 }, 301]);
});

test("between names its opener however many tokens follow", async (t) => {
  const list = d.between(d.terminal("("), d.many(d.terminal("x")), d.terminal(")"));
  async function* later(input: string) {
    yield* inChunks(input, 50);
  }
  for (const source of [`\n (${LONG}`, later(`\n (${LONG}`)]) {
    const match = d.Stream.ofText(source)
      .pipe(d.each(token(anyChar)))
      .match(list);
    t.like(await t.throwsAsync(match), { opened: { offset: 2, line: 2, column: 2 } });
  }
});

test("the indentation lexer places its tokens after comment lines", (t) => {
  const tokens = d.Stream.ofText("x\n# note\n  ?\n# more\ny\n").pipe(indented);
  const { values } = collect(d.each(d.spanned(d.any())), tokens);
  const places = values.map(({ value, start }) => `${value.kind} ${start.line}:${start.column}`);
  t.deepEqual(places.slice(2, -1), [
    "indent 3:3",
    "sign 3:3",
    "newline 3:4",
    "dedent 5:1",
    "name 5:1",
  ]);
});

const number = token(text.natural);
const ENDLESS: [string, (source: Iterable<string>) => unknown][] = [
  [
    "spanned around attempts",
    (source) => d.parseSync(d.spanned(d.skipMany(d.attempt(number))), source),
  ],
  [
    "spanned around captures",
    (source) => d.parseSync(d.spanned(d.skipMany(text.capture(number))), source),
  ],
  ["spanned inside a token", (source) => d.parseSync(token(d.spanned(d.skipMany(number))), source)],
  ["a lexer that emits nothing", (source) => [...d.Stream.ofText(source).pipe(d.skipMany(number))]],
];

for (const [title, run] of ENDLESS) {
  test.serial(`${title} keeps nothing for each token`, (t) => {
    const sizes: number[] = [];
    run(
      (function* () {
        for (let i = 0; i <= 30_000; i++) {
          if (i % 29_000 === 1000) sizes.push(heapUsed());
          yield " 1 2 3 4 5";
        }
      })(),
    );
    t.true(sizes[1] - sizes[0] < 1e6, `${sizes}`);
  });
}
