// Error paths and fast paths that the random tests seldom reach.
import test from "ava";
import * as d from "dripfeed";
import * as text from "dripfeed/text";
import { collect, thenStall } from "../support/run.js";

const { anyChar, char, digit, line, regex, takeWhile1 } = text;
const deep = (parser: d.Parser<any>) =>
  Array(20)
    .fill(0)
    .reduce((inner) => inner.map(String), parser);
const endless: d.Parser<unknown> = d.succeed(0).chain(() => d.seq(endless));

const MESSAGES: [() => d.Parser<any, string, any>, input: string, message: RegExp][] = [
  [() => d.peek(20), "a".repeat(30), /a lookahead holds more than 10 elements; raise maxBuffered/],
  [
    () =>
      d.attempt(
        d.repeat(
          anyChar.chain(() => d.repeat(d.emit(0), 6)),
          2,
        ),
      ),
    "ab",
    /an attempt holds more than 10 values/,
  ],
  [() => endless, "", /nested too deeply; raise maxDepth/],
  [() => d.seq(char("\r"), char("a")), "\r\n", /^line 1, column 2: unexpected "\\n"/],
  [() => text.takeSome(0), "", /at least 1 character/],
  [() => char(/\d+/), "", /class of one character: use regex/],
  [() => text.takeWhile(/a*/), "", /matches the empty string/],
  [
    () =>
      regex(
        new RegExp([..."abcdefghijklmnopqrstuvwxyz0123456789"].map((c) => `(?<=${c})x`).join("|")),
      ),
    "",
    /different lookbehinds/,
  ],
];

for (const [make, input, message] of MESSAGES) {
  test(`the error ${message}`, (t) => {
    t.throws(() => [...d.parseStream(make(), input, { maxBuffered: 10 })], { message });
  });
}

test("a choice that has learnt to pass over alternatives still names what they expected", (t) => {
  const parser = d.choice(d.choice(char("a"), char("b")), d.many1(digit), char("c"));
  for (let run = 0; run < 6; run++)
    t.deepEqual(collect(parser, "!").error.expected, ['"a"', '"b"', '"c"', "a digit"]);
});

test("cases factors equal runs, patterns and deep parsers", (t) => {
  const tall = deep(char("a"));
  for (const make of [() => takeWhile1(/a/), () => regex(/a/), () => tall]) {
    const ending = (last: string) => d.pattern([make(), char(last)], () => last);
    t.is(d.parseSync(d.cases(ending("x"), ending("y")), "ay"), "y");
  }
});

test("unchecked shows through any number of maps", (t) => {
  t.is(collect(d.seq(anyChar, deep(d.unchecked(digit))), "ab").error.name, "ParseFailure");
});

test("lazy is no step of a trace", (t) => {
  const events: unknown[] = [];
  d.parseSync(
    d.lazy(() => digit),
    "1",
    { trace: (event) => events.push(event) },
  );
  t.deepEqual(events, []);
});

test("recover waits to learn whether a miss is at the end of the input", (t) => {
  const parser = d.recover(d.fail("no"), () => line);
  t.deepEqual(collect(parser, ["", "a"].values()).values, ["a"]);
  t.is(collect(parser, [""].values()).error.name, "ParseFailure");
});

test("a delivery is a synchronous source if its own source is", (t) => {
  t.is(d.parseSync(text.rest, d.parseStream(d.each(line), "a\nb\n")), "ab");
});

test("a parse cannot ask for its own next value", (t) => {
  const asking = d.each(anyChar.map(() => values.next()));
  const values: Iterator<unknown> = d.parseStream(asking, "a")[Symbol.iterator]();
  t.throws(() => values.next(), { message: /its own next value/ });
});

test("for await takes the elements of a Stream, and leaves the rest", async (t) => {
  const stream = d.Stream.ofText(thenStall("ab", "c\n"));
  for await (const element of stream) if (element === "b") break;
  t.is(await stream.match(line), "c");
});

test("closing a concatenation closes its parts", async (t) => {
  const part = d.Stream.ofText(thenStall<string>());
  await d.Stream.concat(part).close();
  await t.throwsAsync(part.match(line), { message: /has been closed/ });
});
