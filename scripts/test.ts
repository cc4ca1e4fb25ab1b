// Runs the tests. Loading TypeScript through tsx takes each process over a second, so the tests that
// need no build run from a copy in plain JavaScript, and again from one with every rule compiled.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { compile } from "dripfeed/compile";
import { transformSync } from "esbuild";

const NEEDS_BUILD = /^spec\/(?:package|types)\/|\/(?:plugins|register)\.spec/;
// These are slow, and are about the formats as they ship, which is compiled.
const AS_SHIPPED = /\/(?:cli|data|limits)\.spec/;
const [mode] = process.argv.slice(2);

const files = ["lib", "spec", "examples"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((name) => /\.\w+$/.test(name)),
);
const specs = files.filter((name) => name.endsWith(".spec.ts"));
const tsconfigRaw = {
  compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true },
};

function toJavaScript(filename: string, compiled: boolean): string {
  let source = readFileSync(filename, "utf8");
  if (compiled && source.includes('from "dripfeed"')) source = compile(source, { filename }).code;
  return transformSync(source, {
    loader: "ts",
    sourcemap: "inline",
    sourcefile: filename,
    sourcesContent: false,
    target: "es2022",
    tsconfigRaw,
  }).code;
}

/** Makes a copy in which "dripfeed" is its own `lib/`, with `tests` as its tests, and gives its folder. */
function copy(kind: "plain" | "compiled", tests: string[]): string {
  const folder = join(".scratch", kind);
  rmSync(folder, { recursive: true, force: true });
  for (const name of files) {
    const target = join(folder, name.replace(/\.ts$/, ".js"));
    mkdirSync(dirname(target), { recursive: true });
    if (name.endsWith(".ts"))
      writeFileSync(target, toJavaScript(resolve(name), kind === "compiled"));
    else cpSync(name, target);
  }
  const { name, version, type } = JSON.parse(readFileSync("package.json", "utf8"));
  const exports = {
    ".": "./lib/index.js",
    "./package.json": "./package.json",
    "./*": "./lib/*.js",
  };
  const ava = {
    files: tests.map((test) => test.replace(/\.ts$/, ".js")),
    workerThreads: false,
    timeout: "3m",
  };
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ name, version, type, exports, ava }),
  );
  return folder;
}

const AVA = resolve("node_modules/ava/entrypoints/cli.mjs");
const env = { DRIPFEED_DATA: resolve("../shared/data"), ...process.env };

/** Prints the output when it is over, since two of these run at a time. */
async function run(title: string, cwd: string, args: string[]): Promise<void> {
  const child = spawn(process.execPath, args, { cwd, env });
  const output: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => output.push(chunk));
  const [status] = await once(child, "close");
  console.log(`${title}: ${status === 0 ? "done" : "FAILED"}\n${Buffer.concat(output)}`);
  if (status !== 0) process.exitCode = 1;
}

async function testSource(): Promise<void> {
  const unbuilt = specs.filter((name) => !NEEDS_BUILD.test(name));
  const plain = unbuilt.filter((name) => mode === "--coverage" || !AS_SHIPPED.test(name));
  await run("The source", copy("plain", plain), [AVA]);
  if (mode !== undefined) return;
  const grammars = unbuilt.filter((name) => !/^spec\/compile|arguments/.test(name));
  await run("The source, with every rule compiled", copy("compiled", grammars), [AVA]);
}

async function testPackage(): Promise<void> {
  await run("The build", ".", ["--import=tsx", "scripts/build.ts"]);
  await run("The built package", ".", [AVA, ...specs.filter((name) => NEEDS_BUILD.test(name))]);
}

await Promise.all([mode === undefined && testPackage(), testSource()]);
