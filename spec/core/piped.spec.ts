import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { checkChunking } from "dripfeed/testing";
import * as text from "dripfeed/text";
import { calculator, lexer } from "../../examples/calculator/grammar.js";
import { collect, inChunks, prefix, utf8 } from "../support/run.js";

const { char, natural, token } = text;
const numbers = d.each(token(natural));
const all = d.many(d.any<number>());
const shown = ({ values, error }: any) =>
  [...values, error].map((value) => value?.format?.() ?? value);

test("it gives what Stream#pipe does, errors and their places too", (t) => {
  const input = `1+2\n(3 *\n 4 ? 5\n${"1+".repeat(200)})\n((2`;
  const overPipe = collect(calculator, d.Stream.ofText(input).pipe(lexer));
  t.deepEqual(shown(collect(d.piped(lexer, calculator), input)), shown(overPipe));
  t.notThrows(() =>
    checkChunking(d.piped(lexer, calculator).map(String), input, {
      normalize: (answers) => answers.map(String),
    }),
  );
});

test("the lexer runs only as far as the parser asks", async (t) => {
  const made: number[] = [];
  const values = d.parseStream(
    d.piped(d.each(token(natural).map((n) => (made.push(n), n))), d.each(d.any())),
    "1 2 3",
  );
  await values.next();
  t.deepEqual(made, [1]);
});

test("both must use up their input, to the end of a region", (t) => {
  t.regex(
    collect(d.piped(numbers, d.any()), "1 22").error.message,
    /column 3: unexpected 22 after 1, expected end of input/,
  );
  t.regex(
    collect(d.piped(natural, all), "1 2").error.message,
    /column 2: unexpected " " after "1", expected end of input/,
  );
  const framed = bytes.within(2, d.piped(d.each(bytes.u8), all));
  t.deepEqual(prefix(framed, d.Stream.ofBytes(Uint8Array.of(1, 2, 3))), [[1, 2], [3]]);
});

test("the values before an error of the lexer are delivered", (t) => {
  const { values, error } = collect(d.piped(numbers, d.each(d.any())), "1 2 x");
  t.deepEqual([values, error.location.column], [[1, 2], 5]);
});

test("it is a parser like any other under attempt, recover and limit", (t) => {
  const pair = d.piped(numbers, d.seq(d.any().chain(d.emit), d.any()));
  t.deepEqual(collect(d.firstOf(pair, text.rest), "1 2 3").values, ["1 2 3"]);
  t.deepEqual(
    collect(
      d.recover(pair, () => text.rest),
      "1 2 3 4",
    ).values,
    [1, "4"],
  );
  t.is(collect(d.limit(pair, 2), "1 22").error.name, "LimitError");
});

test("stopping it closes the rules of both", async (t) => {
  const closed: string[] = [];
  const guarded = d.parameterized(function* (name: string, parser: d.Parser<any, any, any>) {
    try {
      yield* parser;
    } finally {
      closed.push(name);
    }
  });
  const stream = d.Stream.ofText("1 2 3");
  const both = d.piped(guarded("lexer", numbers), guarded("parser", d.each(d.any())));
  for await (const first of stream.matchStream(both)) {
    t.is(first, 1);
    break;
  }
  t.deepEqual([closed, stream.count], [["parser", "lexer"], 2]);
});

test("pipes go one behind another, and the options of the lexer are kept", (t) => {
  const pairs = d.each(d.seq(d.any<number>(), d.any<number>()).map(([a, b]) => a + b));
  const sums = d.piped(d.withDefaults(d.each(bytes.u8), { input: "bytes" }), d.piped(pairs, all));
  t.deepEqual(collect(sums, inChunks(new Uint8Array(400).fill(1), 7)).values, [Array(200).fill(2)]);
  t.is(collect(sums, Uint8Array.of(1, 2, 3)).error.location.offset, 3);
});

test("it keeps neither tokens nor input that are done with", (t) => {
  for (const input of ["items", "text"] as const) {
    const stream = d.Stream.ofText(inChunks("12 ".repeat(20_000), 500));
    const { state } = (stream as any).feed;
    let most = 0;
    const watching = d.skipMany(
      d.any().map(() => (most = Math.max(most, state.arrived - state.kept))),
    );
    stream.matchSync(d.piped(d.each(token(natural).map(String)), watching, { input } as any));
    t.true(most < 2000, `${most}`);
  }
});

const unfolded = (piece: d.Parser<string>) =>
  d.each(
    d.choice(
      text.string("\r\n ").map(() => ""),
      text.string("\r\n"),
      piece,
    ),
  );
const property = d.terminated(
  d.seq(d.spanned(text.identifier), char(":"), token(natural, text.skipWhile(/ /))),
  text.string("\r\n"),
);

for (const [name, piece] of Object.entries({
  runs: text.takeWhile1(/[^\r]/),
  pieces: text.takeSomeWhile(/[^\r]/),
})) {
  test(`text that is joined from ${name} has its places in the input`, (t) => {
    const parser = d.piped(unfolded(piece), d.each(property), { input: "text" });
    const input = "a:1\r\n 2\r\nlo\r\n ng:3\r\nb:\r\n  4x\r\n";
    const { values, error } = collect(parser, utf8(input));
    t.is(values[0][2], 12);
    t.like(values[1][0], {
      value: "long",
      start: { line: 3, column: 1 },
      end: { line: 4, column: 4 },
    });
    t.like(error.location, { line: 6, column: 4, offset: input.indexOf("x") });
    t.regex(error.format(), /6 \| {3}4x\n {2}\| {4}\^/);
    t.notThrows(() => checkChunking(parser, input));
  });
}

test("a parser of text on tokens is told what to set", (t) => {
  t.regex(
    collect(d.piped(d.each(text.anyChar), natural), "1").error.message,
    /give piped \{ input: "text" \}/,
  );
});

test("recursion through it meets a limit before the end of the JavaScript stack", (t) => {
  const unquoted = d.preceded(char(">"), d.each(text.takeSome()));
  const wrapped = d.choice(
    char("x"),
    d.preceded(
      d.lookahead([">"]),
      d.piped(
        unquoted,
        d.lazy(() => wrapped),
        { input: "text" },
      ),
    ),
  );
  t.deepEqual(collect(wrapped, inChunks(`${">".repeat(99)}x`, 7)).values, ["x"]);
  t.regex(collect(wrapped, `${">".repeat(3000)}x`).error.message, /more than 100 calls of piped/);
});

test("a lexer inside decoded has places and a leftover that no cut changes", (t) => {
  const lexer = bytes.decoded(numbers);
  for (const parser of [d.many(d.spanned(d.any())), d.seq(d.any(), d.fail("no"))]) {
    t.notThrows(() => checkChunking(d.piped(lexer, parser), "1 22 333", { input: "bytes" }));
  }
});

test("a lexer goes no further once it has emitted what is no token", (t) => {
  const lexer = d.each(
    d.choice(
      char("a").map(() => undefined),
      char("b"),
    ),
  );
  const stream = d.Stream.ofText("babb");
  t.throws(() => stream.matchSync(d.piped(lexer, d.many(d.any()))), { message: /no element/ });
  t.is(stream.count, 2);
});
