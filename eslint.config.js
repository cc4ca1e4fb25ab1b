import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Imports point up this list, never down.
const LAYERS = [
  "errors",
  "input",
  "engine",
  "combinators",
  "scanners",
  "regex",
  "decoding",
  "text",
  "bytes",
  "sources",
  "sessions",
  "stream",
  "drivers",
  "testing",
  "formats",
  "compile",
  "cli",
];

const NODE = { regex: "^node:", message: "Only the Node driver, compile/ and cli/ may use Node." };
const RXJS = { regex: "^rxjs", message: "Only the RxJS driver may import RxJS." };
const ENTRIES = {
  regex: "^dripfeed|^(\\.\\./)+(index|text|bytes|rxjs|node|formats|testing|compile)\\.js$",
  message: "Import the module itself, not an entry point.",
};
const PRIVATE = {
  regex: `\\.\\./(${LAYERS.join("|")})/`,
  message: "Formats use the public entry points only.",
};

function restrict(files, layer, ...others) {
  const below = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const downwards = {
    regex: `\\.\\./(${below.join("|")})/`,
    message: "Imports point up the layers.",
  };
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: [downwards, ...others] }] },
  };
}

export default tseslint.config(
  {
    ignores: [
      "dist",
      "**/node_modules",
      "bench/.cache",
      ".scratch",
      "spec/compile/fixtures/*-*.js",
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // A rule may do nothing but return a value or a tail call.
      "require-yield": "off",
    },
  },
  {
    files: ["**/*.js", "**/*.mjs", "**/*.cjs"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["compat/project/**"],
    languageOptions: { globals: globals.jest },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["lib/**", "examples/playground/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { files: ["spec/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  ...LAYERS.slice(0, LAYERS.indexOf("formats")).map((layer) =>
    restrict([`lib/${layer}/**`], layer, NODE, RXJS, ENTRIES),
  ),
  restrict(["lib/drivers/node.ts"], "drivers", RXJS, ENTRIES),
  restrict(["lib/drivers/rxjs.ts"], "drivers", NODE, ENTRIES),
  restrict(["lib/formats/**"], "formats", NODE, RXJS, PRIVATE),
  restrict(["lib/compile/**"], "compile", RXJS),
  restrict(["lib/cli/**"], "cli", RXJS),
);
