import type { BabelFileResult, NodePath, ParserOptions, types as Ast, Visitor } from "@babel/core";
import { loadBabel } from "./babel.js";

export type Language = "js" | "jsx" | "ts" | "tsx";

const NO_CONFIGURATION = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
} as const;

const LANGUAGES = { js: ["jsx"], jsx: ["jsx"], ts: ["typescript"], tsx: ["typescript", "jsx"] };

// No one grammar has both: the standard's may follow `export`, and TypeScript's older ones may
// stand on parameters.
const DECORATORS = ["decorators", "decorators-legacy"];

export function languageOf(filename: string): Language {
  return /\.[cm]?ts$/.test(filename) ? "ts" : filename.endsWith(".tsx") ? "tsx" : "js";
}

/** What Babel 7 reads only when it is asked to. */
function olderSyntax(version: string): unknown[] {
  if (!version.startsWith("7.")) return [];
  return ["explicitResourceManagement", ["importAttributes", { deprecatedAssertSyntax: true }]];
}

/** Throws Babel's `SyntaxError` if the source cannot be read. */
export function parseModule(source: string, filename: string, language: Language): Ast.File {
  const babel = loadBabel();
  const common = [...LANGUAGES[language], ...olderSyntax(babel.version), "decoratorAutoAccessors"];
  const errors: unknown[] = [];
  for (const decorators of DECORATORS) {
    const plugins = [...common, decorators] as ParserOptions["plugins"];
    try {
      const options = { filename, sourceType: "unambiguous", parserOpts: { plugins } } as const;
      return babel.parseSync(source, { ...NO_CONFIGURATION, ...options })!;
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

/** Gives the text and the source map of `tree` after `change`. */
export function print(
  tree: Ast.File,
  { source, filename, earlierMap }: { source: string; filename: string; earlierMap?: object },
  change: (program: NodePath<Ast.Program>) => void,
): BabelFileResult {
  const asserts = tree.program.body.some(({ extra }) => extra?.deprecatedAssertSyntax);
  const visitor: Visitor = { Program: (program) => (change(program), program.stop()) };
  return loadBabel().transformFromAstSync(tree, source, {
    ...NO_CONFIGURATION,
    filename,
    sourceFileName: filename,
    sourceMaps: true,
    inputSourceMap: earlierMap as never,
    compact: false,
    cloneInputAst: false,
    // Babel 7 has to be told which keyword the file has before import attributes.
    generatorOpts: { importAttributesKeyword: asserts ? "assert" : "with" },
    plugins: [{ visitor }],
  })!;
}
