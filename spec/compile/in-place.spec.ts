import test from "ava";
import * as d from "dripfeed";
import { inspect } from "node:util";
import { exportedParsers } from "../support/exports.js";
import { seeded } from "../support/random-grammar.js";
import { compile, evaluate, evaluateAll, minify } from "./evaluate.js";
import { log, observe, randomChunks } from "./observe.js";
import {
  CALLED,
  COMBINATORS,
  IMPORTS,
  randomRequests,
  REGIONS,
  TERMINALS,
} from "./random-requests.js";
import { runsOf } from "../support/runs.js";

const describe = (token: unknown) => (token === "," ? "a comma" : undefined);
const SETTINGS = [{}, {}, {}, { describe }, { trace: log }, { maxDepth: 2 }, { maxBuffered: 6 }];

test("the random requests use every parser that is exported", (t) => {
  const makers = [...COMBINATORS, ...Object.values(CALLED).flat(), ...REGIONS];
  // Every random module has rules, and tail calls in them.
  const vocabulary = [
    "d.rule d.tail",
    Object.values(TERMINALS),
    makers.map((make) => make(() => "")),
  ].join();
  const used = new Set(vocabulary.match(/\b[dtb]\.\w+/g));
  const prefixes = { core: "d", text: "t", bytes: "b" };
  t.deepEqual(
    exportedParsers.filter(({ entry, name }) => !used.has(`${prefixes[entry]}.${name}`)),
    [],
  );
});

for (const input of ["text", "bytes", "items"] as const) {
  test(`requests written in place do what their parsers do, on ${input}`, async (t) => {
    const random = seeded(Number(process.env.SEED ?? 11));
    const below = (limit: number) => Math.floor(random() * limit);
    const sources = Array.from({ length: runsOf(0, 20).numRuns }, () =>
      randomRequests(random, input),
    );
    const results = sources.map((source) => compile(source));
    t.deepEqual(
      results.flatMap(({ skipped }) => skipped),
      [],
    );
    const compiled = await evaluateAll(
      results.map(({ code }) => code),
      minify,
    );
    for (const [i, source] of sources.entries()) {
      const [plain, inPlace] = [evaluate(source)({ log }), compiled[i]({ log })];
      for (let run = 0; run < 25; run++) {
        const chunks = randomChunks(random, input, run % 6 === 5);
        const settings = [input, chunks, SETTINGS[below(SETTINGS.length)]] as const;
        const which = run % 5;
        const [actual, expected] = [
          observe(inPlace[which], ...settings),
          observe(plain[which], ...settings),
        ];
        if (actual.join() !== expected.join())
          t.deepEqual(actual, expected, `${source}\np${which} on ${inspect(settings)}`);
      }
    }
  });
}

test("a request that is nested too deeply to be run without a stack check still works", (t) => {
  const nested = `${"d.seq(".repeat(20)}t.char("a")${")".repeat(20)}`;
  const { code } = compile(
    `${IMPORTS} result(d.many(d.rule(function* () { return (yield* ${nested}).flat(20)[0]; })));`,
  );
  t.deepEqual(d.parseSync(evaluate(code)(), "aaaaa"), [..."aaaaa"]);
});

test("a loop over what matches at the end of the input is refused", (t) => {
  const parser = evaluate(compile(`${IMPORTS} result(d.many(d.choice(t.char("a"), end)));`).code)();
  for (let run = 0; run < 4; run++)
    t.throws(() => d.parseSync(parser, "aa"), { message: /would never end/ });
});

test("a run is found again after a lookahead has gone past it", (t) => {
  const source = `${IMPORTS}
    const field = d.rule(function* () { const text = yield* t.takeWhile(/[^\\n]/); yield* t.anyChar; return text; });
    result(d.seq(d.followedBy(d.repeat(field, 400)), d.many(field)));`;
  const [, fields] = d.parseSync<any, string>(evaluate(compile(source).code)(), "ab\n".repeat(500));
  t.deepEqual(fields, Array(500).fill("ab"));
});
