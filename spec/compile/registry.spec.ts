// The registry and the contract, against the parsers and the code that they describe.
import { readdirSync, readFileSync } from "node:fs";
import test from "ava";
import * as d from "dripfeed";
import { IN_PLACE, REGISTRY } from "../../lib/compile/inline/registry.js";
import { SLOTS } from "../../lib/engine/contract.js";
import { exportedParsers } from "../support/exports.js";
import { compile, evaluate, MODULES } from "./evaluate.js";
import { IMPORTS, type Input } from "./random-requests.js";

const ELEMENTS: Record<Input, (letter: string) => string> = {
  text: (letter) => `t.char("${letter}")`,
  bytes: (letter) => `b.literal("${letter}")`,
  items: (letter) => `d.terminal("${letter}")`,
};

/** A use of each entry that matches the front of "a,a1A ;". $a and $, match one element. */
const USES: Record<string, string> = {
  end: "d.accept(d.end)",
  position: "d.position",
  any: "d.any()",
  peek: "d.peek()",
  terminal: "d.terminal(wanted)",
  when: "d.when(() => true)",
  accept: "d.accept($,)",
  optional: "d.optional($a).map(Number)",
  choice: "d.choice($,, $a)",
  seq: "d.seq($a, $,)",
  preceded: "d.preceded($a, $,)",
  terminated: "d.terminated($a, $,)",
  between: "d.between($a, $,, $a)",
  must: "d.must($a)",
  label: 'd.label($a, "it")',
  limit: "d.limit($run, 5)",
  unchecked: "d.unchecked($a)",
  many: "d.many($a)",
  many1: "d.many1($a)",
  skipMany: "d.skipMany($a)",
  sepBy: "d.sepBy($a, $,)",
  sepBy1: "d.sepBy1($a, $,)",
  sepEndBy: "d.sepEndBy($a, $,)",
  leftAssoc: "d.leftAssoc($,.map(() => Math.max), $a)",
  rightAssoc: "d.rightAssoc($,.map(() => Math.max), $a)",
  "text.char": 'd.seq(t.char("a"), t.char(/,/), t.char(() => true))',
  "text.string": 't.string("a,")',
  "text.anyChar": "t.anyChar",
  "text.peekChar": "t.peekChar",
  "text.digit": 'd.seq(t.string("a,a"), t.digit)',
  "text.letter": "t.letter",
  "text.alphanum": "t.alphanum",
  "text.lower": "t.lower",
  "text.upper": 'd.seq(t.string("a,a1"), t.upper)',
  "text.takeWhile": "d.seq(t.takeWhile(/a/), t.takeWhile(/[^;]/))",
  "text.takeWhile1": "t.takeWhile1(/a/)",
  "text.skipWhile": "t.skipWhile(/a/)",
  "text.spaces": 'd.seq(t.string("a,a1A"), t.spaces)',
  "bytes.u8": "b.u8",
  "bytes.literal": 'b.literal("a,")',
  "bytes.takeWhile": "b.takeWhile(/a/)",
  "bytes.takeWhile1": "b.takeWhile1(/a/)",
  "bytes.takeLatin1": "b.takeLatin1(/a/)",
};

function kindsOf(name: string): Input[] {
  if (name.includes(".")) return [name.split(".")[0] as Input];
  return name === "limit" ? ["text", "bytes"] : ["text", "bytes", "items"];
}

/** The classes of a parser and of all that are inside it. */
function classesIn(value: any, found = new Set<any>()) {
  if (value?.isDripfeedParser) found.add(Object.getPrototypeOf(value));
  if (value?.isDripfeedParser || Array.isArray(value))
    for (const part of Object.values(value)) classesIn(part, found);
  return found;
}

/** How often any parser of `request` has its `run` called in 20 matches, after 3 to warm it up. */
function slowRuns(use: string, input: Input, inRule: boolean, modules = MODULES) {
  const run = input === "text" ? "t.takeWhile(/a/)" : "b.takeWhile(/a/)";
  const request = use
    .replace("$run", run)
    .replace(/\$([a,])/g, (_, letter) => ELEMENTS[input](letter));
  // The first element tells the compiler the kind of input.
  const whole = `d.seq(d.optional(${ELEMENTS[input]("x")}), ${request})`;
  const module = (code: string) =>
    `${IMPORTS} const wanted = ${input === "bytes" ? 97 : '"a"'}; result(${code});`;
  const parser = evaluate(
    compile(module(inRule ? `d.rule(function* () { return yield* ${whole}; })` : whole)).code,
  )({ modules });
  const open: any = { text: d.Stream.ofText, bytes: d.Stream.ofBytes, items: d.Stream.ofItems }[
    input
  ];
  const match = () => open(input === "items" ? [..."a,a1A ;"] : "a,a1A ;").matchSync(parser);
  for (let i = 0; i < 3; i++) match();
  let count = 0;
  const originals = [...classesIn(evaluate(module(request))())].map((owner) => [owner, owner.run]);
  for (const [owner, run] of originals) {
    owner.run = function (s: unknown) {
      count++;
      return run.call(this, s);
    };
  }
  for (let i = 0; i < 20; i++) match();
  for (const [owner, run] of originals) owner.run = run;
  return count;
}

for (const name of Object.keys(IN_PLACE)) {
  test(`${name} takes its fast path on ${kindsOf(name).join(", ")}`, (t) => {
    for (const input of kindsOf(name)) {
      for (const inRule of [true, false]) t.is(slowRuns(USES[name], input, inRule), 0, input);
    }
  });
}

test("on a runtime with another layout, every request takes its slow path", (t) => {
  const runtime = MODULES["dripfeed/compile/runtime"];
  const compiledRule = (...args: [number, unknown, unknown, unknown]) =>
    runtime.compiledRule(...args);
  const modules = { ...MODULES, "dripfeed/compile/runtime": { ...runtime, compiledRule } };
  for (const inRule of [true, false]) t.is(slowRuns("d.many($a)", "text", inRule, modules), 80);
});

test("the registry has every function that makes a parser, and nothing else", (t) => {
  const modules = { core: d, text: MODULES["dripfeed/text"], bytes: MODULES["dripfeed/bytes"] };
  const keys = exportedParsers
    .map(({ entry, name }) => [
      entry === "core" ? name : `${entry}.${name}`,
      (modules[entry] as any)[name],
    ])
    .filter(
      ([key, value]) =>
        (typeof value === "function" || IN_PLACE[key]) && !/^(?:tail|parameterized)$/.test(key),
    )
    .map(([key]) => key);
  t.deepEqual(Object.keys(REGISTRY).sort(), keys.sort());
});

test("each combinator's resume has its slots in the order of the contract", (t) => {
  const p = d.any();
  const made = {
    must: d.must(p),
    optional: d.optional(p),
    mapped: p.map(String),
    choice: d.choice(p),
    sequence: d.seq(p),
    between: d.between(p, p, p),
    many: d.many(p),
    skipMany: d.skipMany(p),
    separated: d.sepBy(p, p),
  };
  for (const [name, slots] of Object.entries(SLOTS)) {
    const parameters = /\(([^)]*)\)/.exec((made as any)[name].resume)![1].match(/\w+/g)!;
    t.deepEqual(parameters.slice(2, 2 + slots.length), [...slots], name);
  }
});

test("only spelling.ts spells the state", (t) => {
  const folder = new URL("../../lib/compile/", import.meta.url);
  const spelling = /\$\{(?:s|state\.name|[\w.]+\("s"\)(?:\.name)?)\}\./;
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.[jt]s$/.test(name),
  );
  t.true(files.length > 30);
  t.deepEqual(
    files.filter((name) => spelling.test(readFileSync(new URL(name, folder), "utf8"))),
    [],
  );
});
