// What the bundler plugins and Node's hooks do with one file.
import { compileAs, type Compiled, type Skipped } from "../compile.js";
import { IN_PLACE } from "../inline/registry.js";
import { type Language, languageOf } from "../read/parsing.js";
import { loadBabel } from "../read/babel.js";
import { RUNTIME_MODULE } from "../runtime/version.js";

/** The options of the bundler plugins. */
export interface PluginOptions {
  /** Hears of each rule that stays a generator. */
  readonly onSkip?: (skipped: Skipped, filename: string) => void;
}

export const SCRIPT = /\.m?[jt]sx?$/;
export const DEPENDENCY = /[\\/]node_modules[\\/]/;

const COMBINATORS = Object.keys(IN_PLACE).filter((name) => IN_PLACE[name].combinator);
const COMPILED = new RegExp(`\\b(?:rule|parameterized|${COMBINATORS.join("|")})\\b`);

interface Unreadable extends Error {
  readonly loc?: { readonly line: number; readonly column: number };
}

function mayHaveRules(source: string): boolean {
  return /["']dripfeed["']/.test(source) && COMPILED.test(source);
}

function describeUnreadable({ message, loc }: Unreadable, filename: string): Skipped {
  const [problem] = message.replace(`${filename}: `, "").split("\n", 1);
  const reason = `Babel cannot read the file, so all its rules stay generators: ${problem}`;
  return { name: "anonymous", reason, line: loc?.line ?? 1, column: (loc?.column ?? 0) + 1 };
}

/** What a bundler is to use in place of `source`, or `undefined` to leave the file as it is. */
export function transform(
  source: string,
  filename: string,
  { onSkip }: PluginOptions,
  {
    language = languageOf(filename),
    earlierMap,
  }: { language?: Language; earlierMap?: object } = {},
): Pick<Compiled, "code" | "map"> | undefined {
  if (!mayHaveRules(source)) return undefined;
  loadBabel();
  let compiled: Compiled;
  try {
    compiled = compileAs(language, source, filename, earlierMap);
  } catch (error) {
    // Babel refuses some valid TypeScript, and the bundler reports a real mistake better.
    return void onSkip?.(describeUnreadable(error as Unreadable, filename), filename);
  }
  const { code, map, skipped } = compiled;
  for (const rule of skipped) onSkip?.(rule, filename);
  return code.includes(RUNTIME_MODULE) ? { code, map } : undefined;
}

/** The code with its source map inside it. */
export function withInlineMap({ code, map }: Pick<Compiled, "code" | "map">): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
