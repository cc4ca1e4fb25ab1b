import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import ts from "typescript";
import { scratchFolder } from "../support/fixtures.js";
import { root } from "../support/process.js";
import { programOf, typeErrors } from "../support/typecheck.js";

const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.entries<any>(exports)
  .filter(([, { types }]) => types)
  .map(([name, { types }]) => [join("dripfeed", name), join(root, types.default)]);
const program = programOf(entries.map(([, file]) => file));
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exportsOf = (file: string) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
const declarationFiles = program
  .getSourceFiles()
  .filter(({ fileName }) => fileName.startsWith(join(root, "dist")));

test("values, elements and emitted values are inferred, and misuse is a type error", (t) => {
  // The playground is no user's program: `npm run typecheck` checks it with the source.
  const examples = readdirSync(join(root, "examples"), {
    recursive: true,
    encoding: "utf8",
  }).filter((name) => name.endsWith(".ts") && !name.startsWith("playground"));
  t.is(
    typeErrors([
      join(root, "spec/types/inference.ts"),
      ...examples.map((name) => join(root, "examples", name)),
    ]),
    "",
  );
});

// Programs depend on all of this. A name or a parameter may be added, but none may go or change.
test("the public names", (t) => {
  for (const [entry, file] of entries)
    t.snapshot(
      exportsOf(file)
        .map(({ name }) => name)
        .sort()
        .join(" "),
      entry,
    );
});

test("the public types", (t) => {
  const declarations = declarationFiles.flatMap((file) =>
    file.statements
      .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
      .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/\$\d/g, "")),
  );
  t.snapshot(declarations.sort().join("\n"));
  t.notRegex(declarations.join("\n"), /(?<!function )\bany\b/);
});

test("every export has a doc comment", (t) => {
  const bare = entries
    .flatMap(([, file]) => exportsOf(file))
    .filter((symbol) => resolved(symbol).getDocumentationComment(checker).length === 0);
  t.deepEqual(
    bare.map(({ name }) => name),
    [],
  );
});

const folder = scratchFolder("types");

test("the type error for a text parser in a byte rule names the cause", (t) => {
  const file = join(folder, "mixed.ts");
  writeFileSync(
    file,
    `import { parseSync, seq } from "dripfeed"; import { u8 } from "dripfeed/bytes"; import { natural } from "dripfeed/text";
    parseSync(seq(u8, natural), new Uint8Array(1));`,
  );
  t.regex(typeErrors([file]).split("\n")[0], /mixes text and bytes/);
});
