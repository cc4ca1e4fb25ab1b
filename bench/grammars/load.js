import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const CACHE = new URL("../.cache/", import.meta.url);
const SOURCES = {
  rules: "rules.js",
  combinators: "combinators.js",
  chains: "chains.js",
  plain: "plain.js",
  calculator: "../../examples/calculator/grammar.ts",
  mqtt: "../../examples/mqtt/packets.ts",
};

const cached = (name, compiled) => new URL(`${name}${compiled ? ".compiled" : ""}.js`, CACHE);

/** Done once by the runner, so that no contender has the compiler in its process. */
export async function compileGrammars() {
  const { compile } = await import("dripfeed/compile");
  const { transformSync } = await import("esbuild");
  mkdirSync(CACHE, { recursive: true });
  for (const [name, path] of Object.entries(SOURCES)) {
    const typed = readFileSync(new URL(path, import.meta.url), "utf8");
    const source = transformSync(typed, { loader: "ts" }).code;
    const { code, skipped } = compile(source);
    if (skipped.length > 0) throw new Error(`${name} was not compiled: ${skipped[0].reason}`);
    writeFileSync(cached(name, false), source);
    writeFileSync(cached(name, true), code);
  }
}

export const load = (name, compiled) => import(cached(name, compiled));
