export { compile, type Compiled, type Skipped } from "./compile/compile.js";
export { esbuildPlugin, rollupPlugin, vitePlugin, webpackPlugin } from "./compile/hosts/plugins.js";
export type { PluginOptions } from "./compile/hosts/transform.js";
