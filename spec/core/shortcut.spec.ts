import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { checkChunking } from "dripfeed/testing";
import * as text from "dripfeed/text";
import { collect, inChunks, utf8 } from "../support/run.js";

const { char, shortcut, takeWhile } = text;
const plainLine = d.terminated(takeWhile(/[^\n]/), char("\n"));

function scanLine(view: text.TextView) {
  const to = view.indexOf("\n");
  if (to < 0) return undefined;
  const found = view.input.slice(view.at, to);
  view.at = to + 1;
  return found;
}

/** A line, and the lines that its scan and its parser have each given. */
function counted(parser = plainLine) {
  const [scanned, parsed]: string[][] = [[], []];
  const line = shortcut(
    parser.map((found) => (parsed.push(found), found)),
    (view) => {
      const found = scanLine(view);
      if (found !== undefined) scanned.push(found);
      return found;
    },
  );
  return { line, scanned, parsed };
}

const inLoop = (line: d.Parser<string>) =>
  d.rule(function* () {
    for (let i = 0; i < 4; i++) yield* d.emit(yield* line);
  });

for (const [name, repeat] of Object.entries({
  each: d.each<string, string, never>,
  "a rule": inLoop,
})) {
  test(`under ${name}, the scan answers what lies whole in a chunk, and the parser the rest`, (t) => {
    const { line, scanned, parsed } = counted();
    t.deepEqual(collect(repeat(line), ["a\n", "b\nc", "d\n", "e\n"]).values, ["a", "b", "cd", "e"]);
    t.deepEqual([scanned, parsed], [["a", "b", "e"], ["cd"]]);
  });
}

test("an answer that reaches past a limit, inside or outside, does not count", (t) => {
  const careless = (view: text.TextView) => ((view.at += 6), "wrong");
  for (const line of [
    d.limit(shortcut(plainLine, careless), 5),
    shortcut(d.label(d.limit(plainLine, 5), "a line"), careless),
  ])
    t.is(collect(line, "abcde\n").error.name, "LimitError");
  const { error } = collect(d.attempt(shortcut(plainLine, careless)), "abcde\n", {
    maxBuffered: 5,
  });
  t.is(error.name, "LimitError");
});

test("nor does one that reaches past a region, goes back, or is at no index", (t) => {
  for (const at of [3, -1, 0.5, NaN]) {
    const all = bytes.shortcut(bytes.takeLatin1(/./), (view) => ((view.at = at), "wrong"));
    t.is(d.Stream.ofBytes("abcd").matchSync(bytes.within(2, all)), "ab");
  }
});

test("a scan that declines leaves the parser where it would have been", (t) => {
  t.is(
    d.parseSync(
      shortcut(plainLine, (view) => void view.at++),
      "ab\n",
    ),
    "ab",
  );
});

test("a trace hears of every rule, and maxDepth counts them", (t) => {
  const named = d.rule("line", function* () {
    return yield* plainLine;
  });
  const heard: string[] = [];
  collect(d.each(shortcut(named, scanLine)), "a\nb\n", { trace: ({ type }) => heard.push(type) });
  t.deepEqual(heard, ["enter", "match", "enter", "match"]);
  t.is(
    collect(
      shortcut(
        d.lazy(() => named),
        scanLine,
      ),
      "a\n",
      { maxDepth: 1 },
    ).error.name,
    "LimitError",
  );
});

test("a parser that needs no input does not wait behind a shortcut", (t) => {
  const seen: unknown[] = [];
  const parser = d.preceded(char("a"), shortcut(text.take(0), () => undefined).chain(d.emit));
  d.pushParser(parser, { onEmit: (value) => seen.push(value) }).write("a");
  t.deepEqual(seen, [""]);
});

test("the error after a shortcut is the same whether the scan or the parser has answered", (t) => {
  const digits = shortcut(text.capture(d.many1(text.digit)), (view) => {
    const [found] = /^\d+(?=\D)/.exec(view.input.slice(view.at, view.end)) ?? [];
    view.at += found?.length ?? 0;
    return found;
  });
  const parser = d.seq(digits, char(";"));
  t.regex(collect(parser, "12x").error.message, /unexpected "x" after "12", expected ";"$/);
  t.notThrows(() => checkChunking(parser, "12x"));
});

test("checkChunking finds a wrong scan, even one that no cut makes decline", (t) => {
  const shouting = shortcut(text.anyChar, (view) => view.input[view.at++].toUpperCase());
  t.throws(() => checkChunking(d.each(shouting), "ab"), {
    message: `a shortcut's scan changes emitted.0 from "a" to "A"`,
  });
  const hasty = shortcut(takeWhile(/\d/), (view) => {
    const [found] = /^\d*/.exec(view.input.slice(view.at))!;
    view.at += found.length;
    return found;
  });
  t.throws(() => checkChunking(hasty, "12;"), {
    message: /^with the input cut at 1, a shortcut's scan/,
  });
});

test("a scan runs ahead of the consumer only where that cannot be seen", async (t) => {
  async function scannedForOne(wrap: any, source: any, options?: d.Options) {
    const { line, scanned } = counted();
    const values = d.parseStream(d.each(wrap(line)), source, options);
    await values.next();
    await values.return();
    return scanned.length;
  }
  const [input, same] = ["a\n".repeat(1000), (line: any) => line];
  t.is(await scannedForOne(same, input), 64);
  t.is(await scannedForOne((line: any) => line.map(String), input), 1);
  t.is(await scannedForOne(same, input, { signal: new AbortController().signal }), 1);
  t.is(await scannedForOne(same, input, { keepOpen: true }), 1);
  const stream = d.Stream.ofText(input);
  t.is(await scannedForOne(same, stream), 1);
  t.is(stream.count, 2);
});

test("an exception while the loop waits between chunks reaches the rule around it", (t) => {
  const line = shortcut(plainLine, scanLine).map((found) => {
    if (found === "bad") throw new Error(found);
    return found;
  });
  const guarded = d.rule(function* () {
    try {
      yield* d.each(line);
    } catch {
      return yield* text.rest;
    }
  });
  t.deepEqual(collect(guarded, ["a\n", "b\n", "bad\nc"]).values, ["a", "b", "c"]);
});

test("each leaves out the value that it is told to", (t) => {
  t.deepEqual(collect(d.each(text.line, { omit: "" }), "a\n\nb\n").values, ["a", "b"]);
  t.deepEqual(collect([d.optional(char("a")).map(() => undefined)].map(d.each)[0], "a").values, [
    undefined,
  ]);
});

test("a view finds what indexOf does, in any order", (t) => {
  const input = `a,${"x".repeat(300)}\r\n;;${"y".repeat(600)},\n\nz\r`;
  const within = (found: number) => (found < 915 ? found : -1);
  const asked = shortcut(d.limit(d.succeed(0), 915), (view) => {
    for (const from of [0, 400, 2, 303, 1, 907, 304, 908, 909, 0, 920]) {
      for (const element of [",", ";;", "\n", "\r", "q"])
        t.is(view.indexOf(element, from), within(input.indexOf(element, from)));
      const next = input.slice(from).search(/[\r\n]/);
      t.is(view.endOfLine(from), next < 0 ? -1 : from + next);
    }
    return 1;
  });
  t.is(d.Stream.ofText(input).matchSync(asked), 1);
});

test("line numbers are right after any number of chunks that a scan has answered", (t) => {
  for (const ending of ["\n", "\r\n", "\r", "\n\n", "\r\n\r\n"]) {
    for (const length of [3, 70, 200, 1500]) {
      const record = `${"x".repeat(length)}${ending}`;
      const parser = d.each(
        shortcut(d.terminated(takeWhile(/x/), text.string(ending)), (view) => {
          const to = view.endOfLine();
          if (to < 0 || !view.input.startsWith(ending, to)) return undefined;
          view.at = to + ending.length;
          return "";
        }),
      );
      const line = 1 + 40 * ending.match(/\r\n|\r|\n/g)!.length;
      const input = `${record.repeat(40)}xx!`;
      for (const size of [record.length, 2 * record.length, record.length - 1])
        t.like(collect(parser, inChunks(input, size).map(utf8)).error.location, {
          line,
          column: 3,
        });
    }
  }
});
