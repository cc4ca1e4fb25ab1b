// The native engine is the oracle.
import test from "ava";
import * as d from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { regex, regexMatch, take } from "dripfeed/text";
import { heapUsed } from "../support/heap.js";
import { seeded } from "../support/random-grammar.js";
import { collect, cutAt, inChunks } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const random = seeded(Number(process.env.SEED ?? 5));
const RUNS = runsOf(0, 1000).numRuns;
const below = (limit: number) => Math.floor(random() * limit);
const pick = <T>(options: T[]) => options[below(options.length)];
const some = (most: number, make: () => string) => Array.from({ length: below(most + 1) }, make);
const words = (list: string) => list.split(" ");

const ATOMS = words(String.raw`a a a b b A . \w \W \s [ab] [^a] [\s\S] é 🌲 \n \u212a`);
const ASSERTIONS = words(String.raw`^ $ \b \B (?=a) (?!b) (?=\s|$) (?<=a) (?<!\w|^)`);
const COUNTS = words("* + ? {2} {0,2} {1,} {0} {1,3}");

function randomPattern(depth: number, names = { count: 0 }): string {
  const part = (): string => {
    if (below(7) === 0) return pick(ASSERTIONS);
    const opener = () => pick(["(", "(", "(?:", `(?<n${names.count++}>`]);
    const atom =
      depth > 0 && below(3) === 0 ? `${opener()}${randomPattern(depth - 1, names)})` : pick(ATOMS);
    return below(2) ? atom : atom + pick(COUNTS) + pick(["", "", "?"]);
  };
  return [0, ...some(1, String)].map(() => some(3, part).join("")).join("|");
}

function native(pattern: RegExp, input: string, offset: number) {
  const sticky = new RegExp(pattern, `${pattern.flags}y`);
  sticky.lastIndex = offset;
  const match = sticky.exec(input);
  return match && Object.assign([...match], { groups: match.groups });
}

function ours(parser: any, before: any, stream: d.Stream<any>) {
  stream.matchSync(before);
  const from = stream.count;
  const match = stream.matchSync<any>(d.optional(parser, null));
  return { match, consumed: stream.count - from };
}

function agrees(t: any, pattern: RegExp, letters: string[]) {
  const [before, text] = [2, 8].map((most) => some(most, () => pick(letters)).join(""));
  const input = before + text;
  // Node 20 has /[^]*/v match nothing.
  if (pattern.flags.includes("v") && pattern.source.includes("[^]")) return;
  const match = native(pattern, input, before.length);
  const consumed = match?.[0].length ?? 0;
  const why = `${pattern} on ${JSON.stringify([before, text])}`;
  const skip = take([...before].length);
  for (const chunks of [input, [...input], cutAt(input, [below(9), below(9)])]) {
    t.deepEqual(ours(regexMatch(pattern), skip, d.Stream.ofText(chunks)), { match, consumed }, why);
    t.is(ours(regex(pattern), skip, d.Stream.ofText(chunks)).match, match && match[0], why);
  }
  if (/[^\0-\xff]/.test(input)) return;
  const stream = d.Stream.ofBytes(inChunks(Buffer.from(input, "latin1"), 1 + below(5)));
  const found = ours(bytes.regexMatch(pattern), bytes.take(before.length), stream);
  t.deepEqual(found, { match, consumed }, why);
}

test("generated patterns match as they do natively, wherever the input is cut", (t) => {
  for (let run = 0; run < RUNS; run++) {
    const pattern = new RegExp(randomPattern(2), pick(["", "", "i", "m", "s", "u", "imsu", "v"]));
    for (let i = 0; i < 3; i++) agrees(t, pattern, [..."aaaabbbAk é\n", ...(i ? "" : "🌲\u212a")]);
  }
});

test("any RegExp at all agrees or is refused", (t) => {
  const pieces = [
    ..."\\\\\\()[]{}|?*+^$.,-<>=!:0128abckpuxq🌲",
    ...words(String.raw`(? (?< \u0061 \x61 \u{61} \p{L} \q{a} \ud83c \udf32 {1} {1,2} && -- \cJ`),
  ];
  let [agreed, refused] = [0, 0];
  while (agreed < RUNS) {
    let pattern;
    try {
      pattern = new RegExp(some(7, () => pick(pieces)).join(""), pick(["", "", "i", "u", "v"]));
      regexMatch(pattern);
    } catch (error) {
      if (pattern && t.true(error instanceof d.GrammarError, `${pattern}: ${error}`)) refused++;
      continue;
    }
    agreed++;
    agrees(t, pattern, [...pattern.source, ..."a\0\n"]);
  }
  t.true(refused > 0 && refused < agreed / 5);
});

test("a match gives the same error and dispatches the same, however it is cut", (t) => {
  for (let run = 0; run < RUNS / 10; run++) {
    const options = [0, 1, 2].map(() => regex(new RegExp(`(?:${randomPattern(1)})[ab]`, "m")));
    const input = some(20, () => pick([..."aab \n"])).join("");
    const on = (parser: any, chunks: string[]) => {
      const { values, error } = collect(d.each(parser), chunks);
      return [values, error?.message];
    };
    const dispatching = d.choice(...options);
    const plain = d.choice(...options.map((option) => d.lazy(() => option)));
    t.deepEqual(on(dispatching, [input]), on(plain, [...input]), input);
  }
});

test("it waits only while more input could change the answer", (t) => {
  const waits = (pattern: RegExp, input: string) => {
    let answered = false;
    const parser = d.seq(
      d.optional(regex(pattern)).map(() => (answered = true)),
      d.many(d.any()),
    );
    d.pushParser(parser).write(input);
    return !answered;
  };
  const open = { 12: /\d+/, a: /ab|a/, "1.": /\d(\.\d)?/, if: /if\b/, x: /x$/, y: /y(?!z)/ };
  const decided = {
    12: /\d\d/,
    '"a"': /"[^"]*"/,
    a: /a|ab/,
    b: /b+?/,
    ax: /ab/,
    "": /(?<=a)b/,
    "/**/": /\/\*.*?\*\//,
  };
  for (const [input, pattern] of Object.entries(open)) t.true(waits(pattern, input), input);
  for (const [input, pattern] of Object.entries(decided)) t.false(waits(pattern, input), input);
});

test("what cannot be matched so is refused by name, when it is built", (t) => {
  const refusals: [RegExp, RegExp][] = [
    [/(a)\1/, /backreference/],
    [/(?<x>a)\k<x>/, /backreference/],
    [/a(?=bc)/, /lookahead/],
    [/a(?=(b))/, /lookahead/],
    [/(?<!ab)c/, /lookbehind/],
    [new RegExp("\\p{RGI_Emoji}", "v"), /class of strings/],
    [/(?:a{1000}){1000}/, /too large/],
    [/(?:){2000000000}/, /too large/],
    [new RegExp(`${"(".repeat(300)}${")".repeat(300)}`), /nests/],
  ];
  for (const [pattern, message] of refusals) {
    t.throws(() => regex(pattern), { instanceOf: d.GrammarError, message });
  }
});

test("a pattern with a million states runs in bounded memory", (t) => {
  const pattern = /([ab]*)a([ab]{20})/;
  const input = Array.from({ length: 30_000 }, () => pick(["a", "b"])).join("");
  const before = heapUsed();
  const parser = regexMatch(pattern);
  t.deepEqual(d.Stream.ofText(inChunks(input, 999)).matchSync(parser), native(pattern, input, 0));
  t.true(heapUsed() - before < 16e6);
  t.is(regexMatch(/([ab]*)a([ab]{20})/), parser);
});

test("the native engine is asked only where it cannot take long or answer too early", (t) => {
  const isAsked = (pattern: RegExp) => (regexMatch(pattern) as any).automaton.native !== undefined;
  for (const pattern of [/(\S+) (\d+|-)(?:\r?\n|$)/, /"((?:[^"\\]|\\.)*)"/, /a(bc)?/]) {
    t.true(isAsked(pattern), String(pattern));
  }
  for (const pattern of [/(a+)+b/, /(?:a?|b?)c/, /a(b*c)?/, /(\s|\u3000)*x/, /(.*) x/, /(a)\b/]) {
    t.false(isAsked(pattern), String(pattern));
  }
  const long = `"${"a".repeat(3e7)}" `;
  t.is(d.Stream.ofText(long).matchSync(regexMatch(/"((?:[^"\\]|\\.)*)"/))[1].length, 3e7);
});

test("a miss is reported at the start, as the label or the pattern", (t) => {
  const message = (parser: any, input: string) => collect(parser, input).error.message;
  t.is(message(regex(/\d+x/i), "12y"), 'line 1, column 1: unexpected "12y", expected /\\d+x/i');
  t.regex(
    message(regex(/"[^"]*"/, "a string"), '"ab'),
    /column 1: unexpected end of input in .*expected a string$/,
  );
});

test("limits stop a pattern that would read for ever", (t) => {
  const endless = function* () {
    for (;;) yield "aaa";
  };
  t.is(collect(d.limit(regex(/a*b/), 10), endless()).error.name, "LimitError");
  t.is(collect(regex(/a(a*b)?/), endless(), { maxBuffered: 10 }).error.name, "LimitError");
  t.is(d.Stream.ofText("abcx").matchSync(d.limit(regex(/a(bcd)?/), 1)), "a");
});

test("a regex that has met long matches still waits for what may make one longer", (t) => {
  const number = regex(/\d+(?:\.\d+)?(?:e[-+]?\d+)?/);
  const tokens = d.many(d.choice(number, d.any()));
  const warm = "123456789012345 ".repeat(40);
  const input = "12345678901.5e+10 12345678901e+ 12345678901.";
  const expected = d.parseSync(tokens, [...input]);
  t.is(expected[0], "12345678901.5e+10");
  for (let cut = 0; cut <= input.length; cut++) {
    const all = d.parseSync(tokens, [warm + input.slice(0, cut), input.slice(cut)]);
    t.deepEqual(all.slice(80), expected);
  }
});
