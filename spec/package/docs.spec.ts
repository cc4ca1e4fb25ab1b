// A ts block is a program. A text block straight after it is what it prints, and a comment
// <!-- stdin: "…" --> before it is its input.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import * as core from "dripfeed";
import * as bytes from "dripfeed/bytes";
import { compile } from "dripfeed/compile";
import * as text from "dripfeed/text";
import { transformSync } from "esbuild";
import { IN_PLACE } from "../../lib/compile/inline/registry.js";
import { scratchFolder } from "../support/fixtures.js";
import { root } from "../support/process.js";
import { ERROR, MISS, prefix } from "../support/run.js";
import { typeErrors } from "../support/typecheck.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page: string) => readFileSync(join(root, page), "utf8");
const EXAMPLE = /(?:<!-- stdin: (".*") -->\n\n)?```ts\n([^]*?)```\n(?:\n```text\n([^]*?)```)?/g;

const folder = scratchFolder("docs");

const files = pages.flatMap((page) =>
  [...read(page).matchAll(EXAMPLE)].map(([, stdin = '""', code, printed = ""], index) => {
    const file = join(folder, `${page.replace(/\W/g, "-")}-${index + 1}.ts`);
    writeFileSync(file, code);
    test(`${page}, example ${index + 1}`, (t) => {
      const input = JSON.parse(stdin);
      const program = transformSync(code, { loader: "ts", target: "es2022" }).code;
      const args = ["--input-type=module", "-e", program];
      t.like(spawnSync(process.execPath, args, { cwd: root, input, encoding: "utf8" }), {
        stdout: printed,
        stderr: "",
        status: 0,
      });
    });
    return file;
  }),
);

test("every rule on these pages and in the examples can be compiled", (t) => {
  const names = readdirSync(join(root, "examples"), { recursive: true, encoding: "utf8" });
  const examples = names
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(root, "examples", name));
  for (const filename of [...files, ...examples]) {
    t.deepEqual(compile(readFileSync(filename, "utf8"), { filename }).skipped, [], filename);
  }
});

test("the examples type-check", (t) => t.is(typeErrors(files), ""));

test("the reference's tables are true", (t) => {
  const rows = [
    ...read("docs/reference.md").matchAll(
      /^\| `(.*?)` +\| `(["[].*?)` +\| (miss|error|`.*?`) +\| `(.*?)` +\| (\d+|end) +\| \S.*\|$/gm,
    ),
  ];
  for (const [, call, input, result, rest, needs] of rows) {
    const binary = input.startsWith("[");
    const scope = {
      ...core,
      ...text,
      ...(binary ? bytes : {}),
      a: text.char("a"),
      b: text.char("b"),
    };
    const evaluate = (code: string) =>
      new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope));
    const stream = binary
      ? core.Stream.ofBytes(Uint8Array.from(evaluate(input)))
      : core.Stream.ofText(evaluate(input));
    const expected =
      result === "miss" ? MISS : result === "error" ? ERROR : evaluate(result.slice(1, -1));
    t.deepEqual(prefix(evaluate(call), stream), [expected, [...evaluate(rest)]], call);

    let arrived: number | "end" = 0;
    const oneByOne = (function* () {
      for (const [index, element] of [...evaluate(input)].entries()) {
        arrived = index + 1;
        yield binary ? Uint8Array.of(element) : element;
      }
      arrived = "end";
    })();
    try {
      (binary ? core.Stream.ofBytes : core.Stream.ofText)(oneByOne).matchSync(evaluate(call));
    } catch (error) {
      t.true(error instanceof core.ParseError, call);
    }
    t.is(String(arrived), needs, call);
  }
  t.is(
    rows.length,
    read("docs/reference.md").match(/^\| `.*?` +\| `["[].*?` +\|.*\|.*\|/gm).length,
  );
  t.true(rows.length > 70);
});

test("the table of what is written in place is the compiler's registry", (t) => {
  const rows = read("docs/compile.md").match(/^\| (?:Elements|Runs|Combinators) .*/gm)!;
  const listed = rows.flatMap((row) => [...row.matchAll(/`(\w+)/g)].map(([, name]) => name));
  const known = Object.keys(IN_PLACE).map((name) => name.replace(/.*\./, ""));
  t.deepEqual(listed.sort(), [...new Set([...known, "map"])].sort());
});

test("links lead somewhere", (t) => {
  for (const page of pages) {
    const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, (code) =>
      code.includes("\n") ? "" : "code",
    );
    for (const [link, path, anchor] of prose.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      t.true(existsSync(join(root, target)), `${page}: ${link}`);
      if (anchor)
        t.regex(
          read(target),
          new RegExp(`^#+ \`?${anchor.replaceAll("-", " ")}\`?$`, "im"),
          `${page}: ${link}`,
        );
    }
  }
});
