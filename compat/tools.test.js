import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { build, createServer } from "vite";
import webpack from "webpack";
import { nodeOf } from "./nodes.js";
import { ourTool, projectWith, root, tarball, theirTool } from "./project.js";

const { folder, run, doubles } = projectWith([
  tarball(),
  "rxjs@7",
  "@babel/core@7",
  "@types/node@20",
]);
const plugins = await import(join(folder, "node_modules/dripfeed/dist/compile.js"));
const [node22, node24] = [22, 24].map(nodeOf);

for (const [runtime, command, ...flags] of [
  ["Node 22", node22],
  ["Node 24", node24],
  ["Node without require(esm)", node22, "--no-experimental-require-module"],
  ["Bun", theirTool(".bin/bun")],
  ["Deno", theirTool(".bin/deno"), "run", "--allow-read", "--allow-env"],
]) {
  test(runtime, () => {
    for (const program of ["import.mjs", "require.cjs", "rxjs.mjs"]) {
      doubles(command, ...flags, program);
    }
  });
}

function checkBundle(file) {
  doubles("node", file);
  const code = readFileSync(join(folder, file), "utf8");
  assert.equal(code.split("this Stream has been closed").length, 2, "there is one engine");
  assert.ok(/\(\d+,\s*["`]doubled/.test(code), "the rule is compiled");
}

test("webpack, for production", async () => {
  const stats = await promisify(webpack)({
    mode: "production",
    target: "node",
    context: folder,
    entry: "./bundled.mjs",
    output: { path: folder, filename: "webpack.cjs" },
    plugins: [plugins.webpackPlugin()],
  });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), String(stats));
  checkBundle("webpack.cjs");
});

test("Vite, for production", async () => {
  await build({
    root: folder,
    configFile: false,
    logLevel: "error",
    plugins: [plugins.vitePlugin()],
    build: { lib: { entry: "bundled.mjs", formats: ["es"], fileName: () => "vite.mjs" } },
  });
  checkBundle("dist/vite.mjs");
});

async function withTsLoader(module, onSkip) {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module,
    sourceMap: true,
    types: ["node"],
  };
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({
      compilerOptions: { ...compilerOptions, moduleResolution: "node10" },
      files: ["typed.ts"],
    }),
  );
  const use = {
    loader: theirTool("ts-loader"),
    options: { compiler: join(root, "node_modules/typescript") },
  };
  const stats = await promisify(webpack)({
    mode: "production",
    target: "node",
    devtool: "source-map",
    context: folder,
    entry: "./typed.ts",
    output: { path: folder, filename: "typed.cjs" },
    module: { rules: [{ test: /\.ts$/, use }] },
    plugins: [plugins.webpackPlugin({ onSkip })],
  });
  assert.ok(!stats.hasErrors(), String(stats));
  doubles("node", "typed.cjs");
}

test("webpack, beside ts-loader as it comes", async () => {
  await withTsLoader("es2022", assert.fail);
  const map = JSON.parse(readFileSync(join(folder, "typed.cjs.map"), "utf8"));
  assert.ok(map.sourcesContent.includes(readFileSync(join(folder, "typed.ts"), "utf8")));
  checkBundle("typed.cjs");
});

test("webpack says why it cannot compile what ts-loader has made CommonJS", async () => {
  const reasons = [];
  await withTsLoader("commonjs", ({ reason }) => reasons.push(reason));
  assert.match(reasons.join(), /CommonJS/);
});

test("Vite's dev server finds the runtime before it meets the import", async (t) => {
  writeFileSync(join(folder, "index.html"), '<script type="module" src="/bundled.mjs"></script>');
  const server = await createServer({
    root: folder,
    configFile: false,
    logLevel: "error",
    plugins: [plugins.vitePlugin()],
    server: { middlewareMode: true, ws: false, watch: null },
  });
  t.after(() => server.close());
  const { depsOptimizer } = server.environments.client;
  await depsOptimizer.scanProcessing;
  const { optimized, discovered } = depsOptimizer.metadata;
  assert.ok("dripfeed/compile/runtime" in { ...optimized, ...discovered });
  assert.match(
    (await server.transformRequest("/bundled.mjs")).code,
    /deps\/dripfeed_compile_runtime/,
  );
});

test("Jest, as it comes and with ES modules", () => {
  const jest = theirTool("jest/bin/jest.js");
  run("node", [jest, "jest.test.js"]);
  const modules = ["--experimental-vm-modules", jest, "jest.test.mjs"];
  run("node", [...modules, "-t", "alone"]);
  // Only there does Jest's `require` take the ES modules too.
  run(node24, modules);
});

for (const [resolution, module] of [
  ["node10", "commonjs"],
  ["node16", "node16"],
]) {
  test(`CommonJS TypeScript, resolving as ${resolution}`, () => {
    const modules = ["--module", module, "--moduleResolution", resolution];
    const checks = ["--strict", "--target", "es2022", "--types", "node"];
    run(ourTool("tsc"), ["typed.ts", "--outDir", resolution, ...modules, ...checks]);
    doubles("node", "--no-experimental-require-module", `${resolution}/typed.js`);
  });
}
