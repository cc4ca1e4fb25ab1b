import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import test from "ava";
import { esbuildPlugin, rollupPlugin, vitePlugin, webpackPlugin } from "dripfeed/compile";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { scratchFolder } from "../support/fixtures.js";

const folder = scratchFolder("bundle");

const program = (type: string) => `import { parseSync, rule } from "dripfeed";
import { natural } from "dripfeed/text";
const doubled = rule(function* () {
  const n${type} = yield* natural;
  if (n === 0) throw new Error("zero");
  return n * 2;
});
console.log(parseSync(doubled, ["2", "1"]));
parseSync(doubled, "0");
`;
const external = /^dripfeed/;

const stripTypes = {
  name: "strip types",
  transform: (code: string, id: string) =>
    id.endsWith(".ts") ? esbuild.transform(code, { loader: "ts", sourcemap: true }) : undefined,
};

const BUNDLERS: Record<string, (input: string, file: string) => Promise<unknown>> = {
  esbuild: (input, outfile) =>
    esbuild.build({
      entryPoints: [input],
      outfile,
      bundle: true,
      format: "esm",
      external: ["dripfeed"],
      tsconfigRaw: {},
      sourcemap: true,
      plugins: [esbuildPlugin()],
    }),
  rollup: async (input, file) =>
    (
      await rollup({ input, external, logLevel: "silent", plugins: [rollupPlugin(), stripTypes] })
    ).write({
      file,
      sourcemap: true,
    }),
  vite: (entry, file) =>
    vite.build({
      root: folder,
      configFile: false,
      logLevel: "silent",
      plugins: [vitePlugin()],
      build: {
        outDir: `${file}/..`,
        emptyOutDir: false,
        sourcemap: true,
        lib: { entry, formats: ["es"], fileName: () => "out.js" },
        rollupOptions: { external },
      },
    }),
  webpack: async (entry, file) => {
    const stats = await promisify(webpack)([
      {
        mode: "none",
        entry,
        devtool: "source-map",
        externals: external,
        externalsType: "module",
        experiments: { outputModule: true },
        output: { path: dirname(file), filename: basename(file), module: true },
        plugins: [webpackPlugin()],
      },
    ]);
    if ((stats as any).hasErrors()) throw new Error(String(stats));
  },
};

for (const [bundler, extension] of [
  ["esbuild", "js"],
  ["esbuild", "ts"],
  ["rollup", "js"],
  ["rollup", "ts"],
  ["vite", "js"],
  ["vite", "ts"],
  ["webpack", "js"],
]) {
  test(`${bundler} compiles .${extension}, and an exception points to its line`, async (t) => {
    const [input, output] = [
      join(folder, `${bundler}.${extension}`),
      join(folder, `${bundler}-${extension}/out.js`),
    ];
    writeFileSync(input, program(extension === "ts" ? ": number" : ""));
    await BUNDLERS[bundler](input, output);
    t.notRegex(readFileSync(output, "utf8"), /function\s*\*|new Function|eval\(/);
    const { stdout, stderr } = spawnSync(process.execPath, ["--enable-source-maps", output], {
      encoding: "utf8",
    });
    t.is(stdout, "42\n");
    t.regex(stderr, new RegExp(`Error: zero\n.*${bundler}\\.${extension}:5:`));
  });
}

const RULE = 'import { rule } from "dripfeed"; export const p = rule(function* () { return 1; });';
const DECORATED = "const Inject = () => () => {}; export class A { constructor(@Inject() x) {} }";
const legacyDecorators = { tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } };
let files = 0;

/** What esbuild makes of one file without the plugin and with it, and what was skipped. */
async function buildBothWays(extension: string, source: string, options?: esbuild.BuildOptions) {
  const file = join(folder, `file${files++}.${extension}`);
  const skipped: string[] = [];
  writeFileSync(file, source);
  const build = async (plugins: esbuild.Plugin[]) =>
    (await esbuild.build({ ...options, entryPoints: [file], write: false, plugins })).outputFiles[0]
      .text;
  const plugin = esbuildPlugin({ onSkip: ({ reason }) => skipped.push(reason) });
  return { plain: await build([]), compiled: await build([plugin]), skipped };
}

const READABLE: Record<string, [string, string, esbuild.BuildOptions, RegExp]> = {
  "parameter decorators": ["ts", RULE + DECORATED, legacyDecorators, /__decorateParam/],
  "a decorator after export": ["ts", `${RULE} export @p class A {}`, {}, /_decorators = \[p\]/],
  "an import assertion": [
    "js",
    `import a from "a" assert { type: "json" }; ${RULE}`,
    {},
    /assert \{ type: "json"/,
  ],
  "an import attribute": [
    "js",
    `import a from "a" with { type: "json" }; ${RULE}`,
    {},
    /with \{ type: "json"/,
  ],
  "JSX in .js": ["js", `${RULE} <b />;`, { loader: { ".js": "jsx" } }, /createElement/],
  "types in .js": ["js", `${RULE} let a: number = 7;`, { loader: { ".js": "ts" } }, /a = 7/],
  "an extension of one's own": ["es6", RULE, { loader: { ".es6": "js" } }, /return/],
  "a pragma": ["jsx", `/** @jsx h */\n${RULE} <b />;`, {}, /h\("b"/],
};

for (const [what, [extension, source, options, kept]] of Object.entries(READABLE)) {
  test(`a file with ${what} is compiled`, async (t) => {
    const { compiled } = await buildBothWays(extension, source, options);
    t.regex(compiled, /compiledRule/);
    t.regex(compiled, kept);
  });
}

test("a file that has no rules, or is loaded as text, goes through untouched", async (t) => {
  for (const { plain, compiled, skipped } of [
    await buildBothWays("ts", `import "dripfeed"; ${DECORATED}`, legacyDecorators),
    await buildBothWays("raw.js", RULE, { loader: { ".raw.js": "text" } }),
  ]) {
    t.deepEqual([compiled, skipped], [plain, []]);
  }
});

test("a file that Babel cannot read goes through untouched, and onSkip hears why", async (t) => {
  const source = `${RULE}\nimport defer * as later from "later"; later.use();`;
  const { plain, compiled, skipped } = await buildBothWays("js", source);
  t.is(compiled, plain);
  t.regex(skipped.join(), /^Babel cannot read the file/);
});

test("a constant with the name of an imported type goes through untouched", async (t) => {
  const source = `import { Token } from "./types"; ${RULE} export const Token = (): Token => 1;`;
  const skipped: string[] = [];
  const plugin: any = rollupPlugin({ onSkip: ({ reason }) => skipped.push(reason) });
  t.is(plugin.transform(source, "grammar.ts"), undefined);
  t.regex(skipped[0], /Duplicate declaration/);
});

test("webpack leaves assets as they are, text or not", async (t) => {
  const video = Buffer.from([0x47, 0xff, 0x80, 0]);
  writeFileSync(join(folder, "video.ts"), video);
  writeFileSync(join(folder, "shown.mjs"), RULE);
  writeFileSync(
    join(folder, "assets.mjs"),
    `import text from "./shown.mjs?raw"; import typed from "./shown.mjs" with { type: "text" };
     import url from "./video.ts"; console.log(JSON.stringify([text, typed, url.split(",")[1]]));`,
  );
  const rules = [
    { resourceQuery: /raw/, type: "asset/source" },
    { test: /video/, type: "asset/inline", generator: { dataUrl: { mimetype: "video/mp2t" } } },
  ];
  await promisify(webpack)([
    {
      mode: "none",
      entry: join(folder, "assets.mjs"),
      output: { path: folder, filename: "assets.cjs" },
      module: { rules },
      plugins: [webpackPlugin()],
    },
  ]);
  const { stdout } = spawnSync(process.execPath, [join(folder, "assets.cjs")], {
    encoding: "utf8",
  });
  t.deepEqual(JSON.parse(stdout), [RULE, RULE, video.toString("base64")]);
});
