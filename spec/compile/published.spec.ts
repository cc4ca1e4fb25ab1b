// Users publish compiled grammars, so what any release has generated must keep running.
import { readFileSync } from "node:fs";
import test from "ava";
import { parseStream, Stream } from "dripfeed";
import { IN_PLACE } from "../../lib/compile/inline/registry.js";
import { seeded } from "../support/random-grammar.js";
import source from "./fixtures/source.js";
import { observe, randomChunks } from "./observe.js";

const GOOD = 'count aaabbbb\nword xyxy\nlist ["a",1,null] ["b"]\n'.repeat(4);
const ENDINGS = [
  "",
  "count abbb\n",
  "word xyx",
  'list ["a\n',
  "list [1,]",
  "list [nul]",
  "list [1]]",
  "throw this",
];

function outcome(parser: any, chunks: string[], traced: boolean) {
  const seen: unknown[] = [];
  try {
    for (const value of parseStream(
      parser,
      chunks,
      traced ? { trace: (event) => seen.push(event) } : {},
    ))
      seen.push(value);
  } catch (error: any) {
    seen.push(error.name, error.message, error.rules);
  }
  return seen;
}

for (const name of ["interface-1.js", "layout-1.js"]) {
  test(`${name} does what its source does`, async (t) => {
    const { default: compiled } = await import(`./fixtures/${name}`);
    t.is(outcome(compiled, [GOOD], false).length, 24);
    for (const input of ENDINGS.map((ending) => GOOD + ending)) {
      for (const chunks of [[input], [...input], input.match(/[^]{1,7}/g)!]) {
        for (const traced of [false, true])
          t.deepEqual(outcome(compiled, chunks, traced), outcome(source, chunks, traced));
      }
    }
  });
}

const FIXTURES = { text: "text", bytes: "bytes", items: "items", sequences: "bytes" } as const;

for (const [fixture, input] of Object.entries(FIXTURES)) {
  test(`layout-1-${fixture}.js does what its source does`, async (t) => {
    const plain = await import(`./fixtures/${fixture}.js`);
    const compiled = await import(`./fixtures/layout-1-${fixture}.js`);
    const random = seeded(5);
    for (const name of Object.keys(plain)) {
      for (let run = 0; run < 12; run++) {
        const chunks = randomChunks(random, input, run % 6 === 5);
        t.deepEqual(
          observe(compiled[name], input, chunks, {}),
          observe(plain[name], input, chunks, {}),
          name,
        );
      }
    }
  });
}

test("published code copies the bytes of a Buffer, whose own slice would not", async (t) => {
  const { picked } = await import("./fixtures/layout-1-sequences.js");
  for (let run = 0; run < 5; run++) {
    const chunk = Buffer.from(`aab,,${"x".repeat(100)}`);
    const [taken] = Stream.ofBytes([chunk]).matchSync<any>(picked);
    chunk.fill(0);
    t.deepEqual(taken, Uint8Array.of(97, 98));
  }
});

test("every parser that is written in place is in a frozen fixture, and so is try", (t) => {
  const frozen = Object.keys(FIXTURES)
    .map((fixture) =>
      readFileSync(new URL(`fixtures/layout-1-${fixture}.js`, import.meta.url), "utf8"),
    )
    .join("");
  const spelling = (name: string) =>
    name.replace(/^(?:(t)ext\.|(b)ytes\.)?/, (_, t, b) => `${t ?? b ?? "d"}\\.`);
  const names = Object.keys(IN_PLACE);
  t.deepEqual(
    names.filter((name) => !new RegExp(`\\b${spelling(name)}\\b`).test(frozen)),
    [],
  );
  t.true(frozen.includes('(1, "guarded",'));
});
