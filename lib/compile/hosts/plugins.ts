import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Language } from "../read/parsing.js";
import { DEPENDENCY, type PluginOptions, SCRIPT, transform, withInlineMap } from "./transform.js";
import { RUNTIME_MODULE } from "../runtime/version.js";

/** What is used of esbuild's `PluginBuild`, so that its types need not be installed. */
interface EsbuildBuild {
  readonly initialOptions: { readonly loader?: Record<string, string> };
  onLoad(
    which: { filter: RegExp; namespace: string },
    load: (file: { path: string; with?: { type?: string } }) => Promise<object | undefined>,
  ): void;
}

const ESBUILD_LOADERS = {
  ".js": "js",
  ".mjs": "js",
  ".jsx": "jsx",
  ".ts": "ts",
  ".mts": "ts",
  ".tsx": "tsx",
};

const isLanguage = (loader: string): loader is Language => /^[jt]sx?$/.test(loader);

function setUpEsbuild(build: EsbuildBuild, options: PluginOptions): void {
  // esbuild goes by the longest extension that it has a loader for.
  const loaders = Object.entries({ ...ESBUILD_LOADERS, ...build.initialOptions.loader }).sort(
    ([a], [b]) => b.length - a.length,
  );
  const scripts = loaders.filter(([, loader]) => isLanguage(loader));
  const endings = scripts.map(([extension]) => extension.replace(/\W/g, "\\$&"));
  const filter = new RegExp(`(${endings.join("|")})$`);
  build.onLoad({ filter, namespace: "file" }, async ({ path, with: attributes }) => {
    const loader = loaders.find(([extension]) => path.endsWith(extension))?.[1] ?? "";
    if (!isLanguage(loader) || attributes?.type || DEPENDENCY.test(path)) return undefined;
    // A file that is not there may be another plugin's to make up.
    const source = await readFile(path, "utf8").catch(() => "");
    const compiled = transform(source, path, options, { language: loader });
    return compiled && { contents: withInlineMap(compiled), loader };
  });
}

/** Applies `compile` in esbuild and tsup. It needs `@babel/core`. */
export function esbuildPlugin(options?: PluginOptions): {
  name: string;
  setup(build: unknown): void;
} {
  return { name: "dripfeed", setup: (build) => setUpEsbuild(build as EsbuildBuild, options ?? {}) };
}

/** Applies `compile` in Rollup. It needs `@babel/core`. */
export function rollupPlugin(options?: PluginOptions): { name: string } {
  const plugin = {
    name: "dripfeed",
    transform(source: string, id: string): object | undefined {
      const path = id.replace(/\?.*/, "");
      if (!SCRIPT.test(path) || DEPENDENCY.test(id)) return undefined;
      return transform(source, path, options ?? {});
    },
  };
  return plugin;
}

interface ViteConfig {
  readonly root?: string;
  readonly optimizeDeps?: { readonly exclude?: readonly string[] };
}

/** Vite bundles a dependency ahead, unless it is linked or has been excluded. */
function isBundledAhead({ root = ".", optimizeDeps }: ViteConfig): boolean {
  if (optimizeDeps?.exclude?.includes("dripfeed")) return false;
  try {
    return DEPENDENCY.test(
      createRequire(resolve(root, "index.html")).resolve("dripfeed/package.json"),
    );
  } catch {
    return false;
  }
}

/** Applies `compile` in Vite. It needs `@babel/core`. */
export function vitePlugin(options?: PluginOptions): { name: string } {
  // The dev server cannot see the import that is added, and would reload on meeting it. The runtime
  // has to go the way of the rest of the package, or there would be two engines.
  const config = (given: ViteConfig): object => ({
    optimizeDeps: { [isBundledAhead(given) ? "include" : "exclude"]: [RUNTIME_MODULE] },
  });
  return Object.assign(rollupPlugin(options), { enforce: "pre", config });
}

interface WebpackCompiler {
  readonly options: { readonly module: { readonly rules: unknown[] } };
}

/** Applies `compile` in webpack 5, after the other loaders. It needs `@babel/core`. */
export function webpackPlugin(options?: PluginOptions): { apply(compiler: unknown): void } {
  const manifest = createRequire(import.meta.url).resolve("dripfeed/package.json");
  const loader = join(dirname(manifest), "dist/compile/webpack-loader.cjs");
  return {
    apply(compiler): void {
      (compiler as WebpackCompiler).options.module.rules.push({
        test: SCRIPT,
        exclude: DEPENDENCY,
        // ts-loader checks the types of the text that it is handed, and generated code has none.
        enforce: "post",
        use: { loader, options: { onSkip: options?.onSkip } },
      });
    },
  };
}
