// A parser asks a piped lexer for its next token on the spot. That must not show.
import test from "ava";
import * as d from "dripfeed";
import { anyChar, natural, skipWhile } from "dripfeed/text";

const counting = (made: unknown[]) =>
  d.each(
    d
      .seq(skipWhile(/\s/), d.choice(natural, anyChar))
      .map(([, token]) => (made.push(token), token)),
  );

test("the lexer makes no token before it is asked for", (t) => {
  const made: unknown[] = [];
  const tokens = d.Stream.ofText("1 ".repeat(500)).pipe(counting(made));
  const ahead = d.any().map(() => made.length);
  t.deepEqual(
    tokens.matchSync(d.repeat(ahead, 200)),
    Array.from({ length: 200 }, (_, i) => i + 1),
  );
  t.is(made.length, 200);
});

test("a batch ends though the lexer never has to wait", (t) => {
  const endless = (function* () {
    for (;;) yield "1 2 ";
  })();
  const [first] = d.Stream.ofText(endless)
    .pipe(counting([]))
    .matchStream(d.each(d.any()))
    .batches();
  t.deepEqual(first, [1]);
});

test("an abort from inside the lexer stops a parser that never emits", (t) => {
  const controller = new AbortController();
  const lexer = d.each(anyChar.map((c) => (c === "!" && controller.abort(new Error("enough")), c)));
  const tokens = d.Stream.ofText(`abc!${"x".repeat(100)}`).pipe(lexer);
  t.throws(() => tokens.matchSync(d.many(d.any()), { signal: controller.signal }), {
    message: "enough",
  });
  t.is(tokens.count, 3);
});

test("deep parsers at every stage of a chain of pipes do not overflow the stack", (t) => {
  const nested = (depth: number): d.Parser<unknown, unknown> =>
    depth === 0 ? d.any() : d.lazy(() => d.seq(nested(depth - 1)).map(([x]) => x));
  let stream: d.Stream<any, any> = d.Stream.ofText("abc");
  for (let i = 0; i < 200; i++) stream = stream.pipe(d.each(nested(60)));
  t.deepEqual(stream.matchSync(d.many(d.any())), [..."abc"]);
});

test("a token keeps its place after its text has been released", (t) => {
  const chunks = ["\n\n  7", ...Array(3).fill(" 8".repeat(200))];
  const tokens = d.Stream.ofText(chunks).pipe(counting([]));
  const error = t.throws(() => tokens.matchSync(d.seq(d.peek(500), d.terminal(0))), {
    instanceOf: d.ParseError,
  });
  t.like(error.location, { line: 3, column: 3 });
});

test("a parser that asks twice for an item that is not there yet still lets go of the others", (t) => {
  const stream = d.Stream.ofItems(Array(5000).fill("a").values());
  let most = 0;
  const counting = d.rule(function* () {
    while (yield* d.accept(d.terminal("a")))
      most = Math.max(most, (stream as any).feed.state.items.length);
  });
  stream.matchSync(counting);
  t.true(most < 200, `${most}`);
});
