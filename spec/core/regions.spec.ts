import test from "ava";
import * as d from "dripfeed";
import { decoded, literal, rest, take, u16be, u64le, u8, within } from "dripfeed/bytes";
import { resp } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import * as text from "dripfeed/text";
import { collect, inChunks } from "../support/run.js";

const BYTES = { input: "bytes" } as const;

/** The message, which must be the same whole and byte by byte. */
function messageOf(parser: any, input: string) {
  const bytes = Buffer.from(input, "latin1");
  const [whole, cut] = [[bytes], inChunks(bytes, 1)].map(
    (chunks) => collect(parser, chunks, BYTES).error.message,
  );
  return whole === cut ? whole : `${whole}, but cut up: ${cut}`;
}

test("a rule sees nothing past the end of its region, however often it has run", (t) => {
  const body = d.rule(function* () {
    return [yield* u8, yield* d.peek<number>(), yield* d.accept(literal("\x01"))];
  });
  const { values } = collect(
    d.each(u8.chain((size) => within(size, body))),
    "\x01a".repeat(6),
    BYTES,
  );
  t.deepEqual(values, Array(6).fill([97, undefined, false]));
});

test("a format stops at the end of a region", (t) => {
  const frames = d.each(u8.chain((size) => within(size, resp())));
  t.regex(
    messageOf(frames, `${"\x05+OK\r\n".repeat(6)}\x02+OK\r\n`),
    /^offset 39: unexpected end of the region/,
  );
});

const MESSAGES: [d.Parser<unknown, number>, input: string, message: string][] = [
  [
    d.seq(within(1, u16be), rest),
    "\x01\x02",
    "offset 1: unexpected end of the region after 0x01, expected 2 bytes",
  ],
  [
    within(3, literal("MQTT")),
    "MQTT",
    'offset 0: unexpected end of the region in "MQT", expected "MQTT"',
  ],
  [literal("MQTT"), "MQT", 'offset 0: unexpected end of input in "MQT", expected "MQTT"'],
  [
    literal("\x89P"),
    "\x89P",
    'offset 0: unexpected 0x89, expected "\\u0089P" (in UTF-8, 0xc2 0x89 0x50)',
  ],
  [
    d.between(literal("["), within(1, u16be), literal("]")),
    "[\0b]",
    "offset 2: unexpected end of the region after 0x00, expected 2 bytes",
  ],
  [
    u64le.chain(take as any),
    "\x01\0\0\0\0\0\0\0",
    "take needs a number, not the bigint 1n: pass it through Number()",
  ],
  [
    decoded(u8 as any),
    "a",
    "a parser from dripfeed/bytes was run on text: move it out of decoded(), or read this input with dripfeed/text",
  ],
];

for (const [parser, input, message] of MESSAGES)
  test(message, (t) => t.is(messageOf(parser, input), message));

test("the advice for a text parser on piped tokens works", (t) => {
  const tokens = d.Stream.ofText("ab").pipe(d.each(text.anyChar));
  t.throws(() => tokens.matchSync(text.identifier), {
    message: /match on Stream.ofText\(stream\)/,
  });
  t.is(d.Stream.ofText(tokens).matchSync(text.identifier), "ab");
});

test("checkChunking does not pass a parser that cannot run", (t) => {
  t.throws(() => checkChunking(u16be, "ab"), {
    instanceOf: d.GrammarError,
    message: /input: "bytes"/,
  });
});

test("a token is held to maxBuffered from its start, wherever it is cut", (t) => {
  for (const run of [text.regex(/\w+/), text.regexMatch(/(\w)+/), text.takeWhile(/\w/)]) {
    for (const cut of [1, 100, 127, 900]) {
      const chunks = ["a".repeat(cut), `${"a".repeat(1001 - cut)};`];
      t.true(collect(run, chunks, { maxBuffered: 1000 }).error instanceof d.LimitError);
    }
  }
});
