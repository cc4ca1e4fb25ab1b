import { createRequire } from "node:module";
import type * as Babel from "@babel/core";

const INSTALL = "npm install --save-dev @babel/core";

/** Babel's node builders. They are there once `loadBabel` has been called. */
export let t: typeof Babel.types;
export let js: typeof Babel.template.expression.ast;
let parseStatements: typeof Babel.template.statements.ast;

/** The package takes any version as a peer, since npm would enforce a range even on non-users. */
function requireUsable(version: string): void {
  const [major, minor] = version.split(".").map(Number);
  if (major > 7 || (major === 7 && minor >= 24)) return;
  throw new Error(`dripfeed/compile needs @babel/core 7.24 or later, not ${version}: ${INSTALL}`);
}

/** Babel is loaded on first use, so that a missing one can be explained. */
export function loadBabel(): typeof Babel {
  const require = createRequire(import.meta.url);
  try {
    require.resolve("@babel/core");
  } catch (cause) {
    throw new Error(`dripfeed/compile needs @babel/core: ${INSTALL}`, { cause });
  }
  const babel = require("@babel/core") as typeof Babel;
  requireUsable(babel.version);
  t = babel.types;
  js = babel.template.expression.ast;
  parseStatements = babel.template.statements.ast;
  return babel;
}

/** Parses code that has nothing of the user's in it. */
export function statements(source: string): Babel.types.BlockStatement {
  return t.blockStatement(parseStatements(source, { allowReturnOutsideFunction: true }));
}
