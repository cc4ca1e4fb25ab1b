import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { scratchFolder } from "../support/fixtures.js";
import { root } from "../support/process.js";

const folder = scratchFolder("register");
// Without the project's `paths`, so that tsx too finds the built package.
writeFileSync(join(folder, "tsconfig.json"), "{}");

const grammar = (type: string) => `import { parseSync, rule } from "dripfeed";
import { natural } from "dripfeed/text";
const doubled = rule(function* () {
  const n${type} = yield* natural;
  if (n === 0) throw new Error("zero");
  return [n * 2, doubled.constructor.name];
});
`;
const PROGRAM = 'console.log(...parseSync(doubled, ["2", "1"]));\nparseSync(doubled, "0");\n';

function node(name: string, source: string, args: string[], input?: string) {
  writeFileSync(join(folder, name), source);
  return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", input });
}

for (const [name, ...imports] of [
  ["alone.mjs", "dripfeed/register"],
  ["after.mts", "tsx", "dripfeed/register"],
  ["before.mts", "dripfeed/register", "tsx"],
]) {
  test(`node --import ${imports.join(" --import ")} compiles a module`, (t) => {
    const flags = imports.map((specifier) => `--import=${specifier}`);
    const { stdout, stderr } = node(
      name,
      grammar(name.endsWith("ts") ? ": number" : "") + PROGRAM,
      [...flags, name],
    );
    t.is(stdout, "42 CompiledRule\n", stderr);
    t.regex(stderr, new RegExp(`Error: zero\\n.*${name}:5:`));
  });
}

test("node --require dripfeed/register compiles a module", (t) => {
  const args = ["--require=dripfeed/register", "required.mjs"];
  const { stdout, stderr } = node("required.mjs", grammar("") + PROGRAM, args);
  t.is(stdout, "42 CompiledRule\n", stderr);
});

test("the command compiles a grammar module", (t) => {
  const { stdout, stderr } = node(
    "grammar.mjs",
    `${grammar("")}export default doubled;`,
    [join(root, "dist/cli.js"), "./grammar.mjs"],
    "21",
  );
  t.deepEqual([stdout, stderr], ['[42,"CompiledRule"]\n', ""]);
});

test("the command's advice on a TypeScript grammar that Node cannot read works", (t) => {
  const source = `${grammar(": number")}export default doubled;`;
  const run = (...flags) =>
    node("typed.mts", source, [...flags, join(root, "dist/cli.js"), "./typed.mts"], "21");
  const refusal = process.features.typescript ? run("--no-experimental-strip-types") : run();
  const [, advice] = /set NODE_OPTIONS=(\S+)/.exec(refusal.stderr);
  t.like(run(advice), { stdout: '[42,"CompiledRule"]\n', stderr: "" });
});
