// Node's module hooks, which compile ES modules as they are loaded.
import nodeModule, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { loadBabel } from "../read/babel.js";
import { DEPENDENCY, SCRIPT, transform, withInlineMap } from "./transform.js";

interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

type Next<Result> = (url: string, context: object) => Result;

/** TypeScript is there still if Node or a later hook is to strip it, and else does no harm. */
function compiled(url: string, loaded: Loaded): Loaded {
  const { format, source } = loaded;
  if (!source || !url.startsWith("file:") || !format?.startsWith("module")) return loaded;
  const path = fileURLToPath(url);
  if (!SCRIPT.test(path) || DEPENDENCY.test(path)) return loaded;
  const result = transform(
    typeof source === "string" ? source : new TextDecoder().decode(source),
    path,
    {},
  );
  return result ? { ...loaded, source: withInlineMap(result) } : loaded;
}

/** For `module.register`, which runs this file on a thread of its own. */
export async function load(
  url: string,
  context: object,
  next: Next<Promise<Loaded>>,
): Promise<Loaded> {
  return compiled(url, await next(url, context));
}

/** Throws if Babel is not installed. */
export function registerHooks(): void {
  loadBabel();
  // Without this, Node gives the lines of the generated code in its stack traces.
  process.setSourceMapsEnabled(true);
  const hooks = nodeModule as typeof nodeModule & { registerHooks?(hooks: object): void };
  if (hooks.registerHooks) {
    hooks.registerHooks({
      load: (url: string, context: object, next: Next<Loaded>) => compiled(url, next(url, context)),
    });
  } else {
    const manifest = createRequire(import.meta.url).resolve("dripfeed/package.json");
    hooks.register(pathToFileURL(join(dirname(manifest), "dist/compile/hooks.js")));
  }
}
