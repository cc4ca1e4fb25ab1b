import test from "ava";
import { Stream } from "dripfeed";
import { inspect } from "node:util";
import { seeded } from "../support/random-grammar.js";
import { cutAt } from "../support/run.js";
import { compile, evaluate, evaluateAll, minify } from "./evaluate.js";
import { randomRules } from "./random-rules.js";
import { runsOf } from "../support/runs.js";

/** Everything that can be seen of one run, in order. */
function observe(
  instantiate: (globals: object) => any,
  chunks: string[],
  traced: boolean,
  stopAfter: number,
) {
  const events: string[] = [];
  const log = (...values: unknown[]) => (events.push(inspect(values, { depth: 4 })), values[0]);
  let [fuel, stored] = [12, 0];
  const spy = {
    get p() {
      return (log("get", stored), stored);
    },
    set p(value) {
      log("set", (stored = value));
    },
    get method() {
      log("look up");
      return function (this: unknown, ...args: unknown[]) {
        return log("call", this === spy, args);
      };
    },
    toString: () => log("toString") as string,
  };
  let nameOf = (f: () => unknown) => f.name;
  // In anyone's code, minifiers rename functions, and take it that a conversion or an unused
  // spread has no effect.
  if (minify !== String) {
    nameOf = () => "name";
    spy.toString = () => "toString";
    for (const key in spy) Object.defineProperty(spy, key, { enumerable: false });
  }
  function* counted(count: number) {
    try {
      for (let i = 0; i < count; i++) yield log(i);
    } finally {
      log("closed");
    }
  }
  const stream = Stream.ofText(chunks);
  try {
    const parser = instantiate({ log, spy, counted, nameOf, fuel: () => fuel-- > 0 });
    for (const value of stream.matchStream(parser, traced ? { trace: log } : {})) {
      log("delivered", value);
      if (--stopAfter === 0) break;
    }
  } catch (error: any) {
    // V8 quotes the source in a TypeError.
    log(
      "failed",
      error instanceof TypeError
        ? "TypeError"
        : [error.name, error.message, error.rules, error.length],
    );
  }
  return [...events, stream.count];
}

test("compiled rules do what their generators do, in the same order", async (t) => {
  const random = seeded(Number(process.env.SEED ?? 7));
  const below = (limit: number) => Math.floor(random() * limit);
  const total = runsOf(0, 50).numRuns;
  const sources = Array.from({ length: total }, () => randomRules(random));
  const results = sources.map((source) => compile(source));
  const compiledCount = results.filter(({ skipped }) => skipped.length === 0).length;
  const compiled = await evaluateAll(
    results.map(({ code }) => code),
    minify,
  );
  for (const [i, source] of sources.entries()) {
    const [generators, machines] = [evaluate(source), compiled[i]];
    for (let run = 0; run < 12; run++) {
      const input = Array.from({ length: below(40) }, () => "aaaaabbc"[below(8)]).join("");
      const chunks = run % 3 === 0 ? [...input] : cutAt(input, [below(40), below(40)]);
      const settings = [chunks, run % 4 === 3, run % 5] as const;
      t.deepEqual(
        observe(machines, ...settings),
        observe(generators, ...settings),
        `${source}\non ${chunks}`,
      );
    }
  }
  t.true(compiledCount > total * 0.9, `only ${compiledCount} were compiled`);
});
