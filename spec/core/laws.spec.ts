import test from "ava";
import * as d from "dripfeed";
import * as text from "dripfeed/text";
import fc from "fast-check";
import assert from "node:assert/strict";
import { exportedParsers } from "../support/exports.js";
import { observe } from "../support/observe.js";
import {
  build,
  byteLanguage,
  casesOf,
  coreLanguage,
  textLanguage,
  type Node,
} from "../support/random-grammar.js";
import { interpret } from "../support/reference.js";
import { collect, cutAt, ERROR, inChunks, MISS, utf8 } from "../support/run.js";
import { BYTES, CORE, TEXT } from "../support/words.js";
import { runsOf } from "../support/runs.js";

const { char, line, takeWhile } = text;
const RUNS = runsOf(20261, 1000);
const cuts = fc.array(fc.nat(60), { maxLength: 5 });
const coreCase = casesOf(coreLanguage);
const anyCase = fc.oneof(casesOf(textLanguage), casesOf(byteLanguage));
const coreInput = fc.string({ unit: fc.constantFrom(...coreLanguage.letters), maxLength: 10 });
const anyInput = fc.string({ unit: fc.constantFrom(..."abé🌲 \n\r"), maxLength: 14 });
const encode = ({ input }: { input: string }, text: string) =>
  input === "text" ? utf8(text) : Buffer.from(text, "latin1");

function law(t: any, property: fc.IProperty<any>) {
  t.notThrows(() => fc.assert(property, RUNS));
}

test("the random grammars use every parser that is exported", (t) => {
  const words = { core: CORE, text: TEXT, bytes: BYTES };
  t.deepEqual(
    exportedParsers.filter(({ entry, name }) => !(name in words[entry])),
    [],
  );
});

test("most random cases get somewhere in their input", (t) => {
  const cases = fc.sample(anyCase, { seed: RUNS.seed, numRuns: 1000 });
  const consuming = cases.filter(
    ({ language, grammar, input }) =>
      observe(language, grammar, encode(language, input)).consumed > 0,
  );
  t.log(`${consuming.length} of 1000 consume something`);
  t.true(consuming.length > 600);
});

test("law 1: cuts change neither value, emitted values, actions, error nor leftover", (t) => {
  const throwing = fc.oneof(fc.constant(0), fc.nat(4));
  law(
    t,
    fc.property(anyCase, cuts, throwing, ({ language, grammar, input }, at, throwAt) => {
      const on = (chunks: unknown) => observe(language, grammar, chunks, { throwAt });
      const encoded = encode(language, input);
      const whole = on(encoded);
      if (language.input === "text") assert.deepEqual(on(cutAt(input, at)), whole);
      assert.deepEqual(on(cutAt(encoded, at)), whole);
      assert.deepEqual(on(inChunks(encoded, 1)), whole);
    }),
  );
});

test("law 1 holds where a rule catches an exception and goes on", (t) => {
  const property = fc.property(anyCase, fc.nat(3), ({ language, grammar, input }, throwAt) => {
    const caught: Node = ["parameterized", ["must:message", grammar], ["many", ["any"]]];
    const on = (chunks: unknown) => observe(language, caught, chunks, { throwAt });
    assert.deepEqual(on(inChunks(encode(language, input), 1)), on(encode(language, input)));
  });
  law(t, property);
});

test("law 1 holds for every parse of an ambiguous grammar", (t) => {
  const property = fc.property(casesOf(textLanguage), cuts, ({ grammar, input }, at) => {
    const either: Node = ["ambiguous", grammar, ["seq", [["any"], grammar]]];
    const on = (chunks: string[]) => {
      const parses: unknown[] = [];
      try {
        for (const parse of d.allParses(build(textLanguage, either, []) as any, chunks)) {
          if (parses.push(parse) === 20) break;
        }
      } catch (error) {
        parses.push(String(error));
      }
      return parses;
    };
    assert.deepEqual(on(cutAt(input, at)), on([input]));
  });
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) }));
});

test("law 1 holds on input long enough to be released", (t) => {
  const property = fc.property(
    anyCase,
    fc.integer({ min: 20, max: 90 }),
    fc.integer({ min: 1, max: 300 }),
    ({ language, grammar, input }, times, size) => {
      const long = encode(language, `${input}a`.repeat(times).slice(0, 1500).toWellFormed());
      const round: Node = ["seq", [["any"], ["optional", ["attempt", grammar]]]];
      const plain: Node = ["seq", [["any"], grammar]];
      for (const repeated of [round, plain]) {
        const on = (chunks: unknown) => {
          const seen = observe(language, ["skipMany", repeated], chunks);
          // A grammar that backtracks logs so many nested values that comparing them takes minutes.
          return { ...seen, log: [seen.log.length, seen.log.slice(0, 200)] };
        };
        assert.deepEqual(on(inChunks(long, size)), on(long));
      }
    },
  );
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) }));
});

test("law 1 holds for the places of piped tokens, however long they and their gaps are", (t) => {
  const property = fc.property(
    casesOf(textLanguage),
    fc.nat(2),
    fc.integer({ min: 1, max: 200 }),
    ({ grammar, input }, shape, size) => {
      const long = [input, input.repeat(70), " \n".repeat(150), input, "a".repeat(300), input].join(
        "",
      );
      const token: Node = [
        ["chain", ["attempt", grammar], ["emit", 1]],
        ["token", ["attempt", ["seq", [grammar, ["emit", 1]]]]],
        [
          "attempt",
          [
            "seq",
            [
              ["many1", grammar],
              ["emit", 1],
            ],
          ],
        ],
      ][shape] as Node;
      const lexer = build(textLanguage, ["skipMany", ["choice", [token, ["any"]]]], []);
      const on = (chunks: string[]) => {
        const { values, error } = collect(
          d.each(d.spanned(d.any())),
          d.Stream.ofText(chunks).pipe(lexer as any),
        );
        return [values.map(({ start, end }) => [start, end]), error?.message];
      };
      assert.deepEqual(on(inChunks(long, size)), on([long]));
    },
  );
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) }));
});

test("law 2: the source is read as far as the grammar has to look, and no further", (t) => {
  law(
    t,
    fc.property(coreCase, ({ grammar, input }) => {
      let reads = 0;
      let readsAtEnd = 0;
      const source = (function* () {
        for (const character of input) yield (reads++, character);
        reads++;
      })();
      observe(coreLanguage, grammar, source, { onEnd: () => (readsAtEnd = reads) });
      assert.equal(readsAtEnd, interpret(grammar, input).seen);
    }),
  );
});

test("law 2: nothing is read beyond the values that were asked for", (t) => {
  law(
    t,
    fc.property(fc.nat(20), (wanted) => {
      let reads = 0;
      const endless = (function* () {
        for (;;) yield (reads++, "row\n");
      })();
      const values = d.parseStream(d.each(line), endless)[Symbol.iterator]();
      for (let i = 0; i < wanted; i++) values.next();
      assert.equal(reads, wanted);
    }),
  );
});

test("law 3: actions run as often, and in the order, that they do in a plain interpreter", (t) => {
  law(
    t,
    fc.property(coreCase, cuts, ({ grammar, input }, at) => {
      assert.deepEqual(
        observe(coreLanguage, grammar, cutAt(input, at)).log,
        interpret(grammar, input).log,
      );
    }),
  );
});

test("law 3: a token's characters are tested once each at any chunk size", (t) => {
  law(
    t,
    fc.property(fc.nat(300), fc.integer({ min: 1, max: 40 }), (length, size) => {
      let tests = 0;
      d.parseSync(
        d.seq(
          takeWhile((c) => (tests++, c === "a")),
          char("b"),
        ),
        inChunks(`${"a".repeat(length)}b`, size),
      );
      assert.equal(tests, length + 1);
    }),
  );
});

/** Every word that runs one parser, and has no business holding its input. */
const WRAPPERS = Object.entries(textLanguage.words)
  .filter(([, [parts]]) => /^[pP]$/.test(parts))
  .map(([kind]) => kind);
const HOLDING = /^(attempt|firstOf|followedBy|notFollowedBy|capture|consumed|limit)$/;
const wrapIn = (inner: Node, kind: string): Node =>
  textLanguage.words[kind][0] === "P" ? [kind, [inner]] : [kind, inner];
const around = (layers: string[], parser: unknown) => {
  const words: any = { ...textLanguage.words, given: ["", () => parser] };
  return build({ ...textLanguage, words }, layers.reduce(wrapIn, ["given"]), []);
};

test("law 4: nothing holds a long body but what may give it back", (t) => {
  const passing = fc.constantFrom("token", ...WRAPPERS.filter((kind) => !HOLDING.test(kind)));
  const body = d.seq(text.symbol("["), text.skipWhile(/1/), char("]"));
  const property = fc.property(
    fc.array(passing, { maxLength: 5 }),
    fc.constantFrom("", " ", " \n "),
    fc.integer({ min: 1, max: 100 }),
    (layers, lead, size) => {
      let most = 0;
      const stream: any = d.Stream.ofText(
        (function* () {
          for (const chunk of inChunks(`${lead}[${"1".repeat(2000)}]`, size)) {
            const { arrived, kept } = stream.feed.state;
            most = Math.max(most, arrived - kept);
            yield chunk;
          }
        })(),
      );
      const { error } = collect(around(layers, body), stream, { maxBuffered: 50 });
      assert.notEqual(error?.name, "LimitError");
      assert.ok(stream.count > 2000 && most <= 400 + size, `kept ${most}`);
    },
  );
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: 300 }));
});

test("law 4: recursion through any combinator stays off the JavaScript stack", (t) => {
  const once = WRAPPERS.filter((kind) => !/followedBy|limit|many|each|piped/i.test(kind));
  const property = fc.property(fc.array(fc.constantFrom(...once), { maxLength: 40 }), (layers) => {
    const inner = around(
      layers,
      d.lazy(() => nest),
    );
    const nest: any = d.choice(
      char("b"),
      d.seq(char("a"), inner).map(() => 0),
    );
    assert.equal(collect(nest, `${"a".repeat(3000)}b`, { maxDepth: 1e6 }).error, undefined);
  });
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: 25 }));
});

test("law 5: outcome, values before an error and unread input are those of a plain interpreter", (t) => {
  const outcomes: Record<string, unknown> = {
    ParseFailure: MISS,
    ParseError: ERROR,
    GrammarError: "GrammarError",
  };
  law(
    t,
    fc.property(coreCase, cuts, ({ grammar, input }, at) => {
      const expected = interpret(grammar, input);
      const { result, error, emitted, rest } = observe(coreLanguage, grammar, cutAt(input, at));
      assert.deepEqual(error ? outcomes[error.name] : result, expected.outcome);
      assert.deepEqual(emitted, expected.emitted);
      if (expected.rest !== undefined) assert.equal(rest, expected.rest);
    }),
  );
});

test("law 5: input that is cut short is an error, after the records before it", (t) => {
  const record = d.between(char("["), takeWhile(/[^\]]/), char("]"));
  law(
    t,
    fc.property(fc.array(coreInput, { minLength: 1 }), cuts, (words, at) => {
      const { values, error } = collect(d.each(record), cutAt(`[${words.join("][")}`, at));
      assert.deepEqual(values, words.slice(0, -1));
      assert.match(error.message, /unexpected end of input/);
    }),
  );
});

test("law 1: every location is that of a plain count, whatever was scanned or given back", (t) => {
  const step = fc.constantFrom<d.Parser<unknown>>(
    d.any(),
    line,
    d.seq(takeWhile(/[^\r\n]/), d.any()),
    d.followedBy(d.seq(line, line, d.location)),
    d.attempt(d.seq(d.repeat(line, 30), d.location, d.fail("back"))),
  );
  const inputs = fc
    .tuple(anyInput, fc.integer({ min: 1, max: 80 }))
    .map(([unit, times]) => `${unit}x`.repeat(times));
  const property = fc.property(
    fc.array(step, { maxLength: 4 }),
    inputs,
    fc.integer({ min: 1, max: 700 }),
    (steps, input, size) => {
      const round = d
        .seq(d.any(), ...steps.map((parser) => d.optional(d.attempt(parser))))
        .chain(() => d.location);
      const { values, error } = collect(d.each(round), inChunks(input, size));
      assert.equal(error, undefined);
      for (const { offset, line, column } of values) {
        const before = input.slice(0, offset).split(/\r\n|\r|\n/);
        assert.deepEqual([line, column], [before.length, before.at(-1)!.length + 1]);
      }
    },
  );
  t.notThrows(() => fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) }));
});
