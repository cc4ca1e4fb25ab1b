import test from "ava";
import { GrammarError, parseSync, Stream } from "dripfeed";
import { compile } from "dripfeed/compile";
import { evaluate } from "./evaluate.js";

const IMPORTS =
  'import { accept, rule, tail } from "dripfeed"; import { anyChar, char } from "dripfeed/text";\n';
const ruleWith = (body: string) => `${IMPORTS}const p = rule(function* () { ${body} }); result(p);`;

const SKIPPED = {
  "const f = () => a; const a = yield* anyChar; return f;": /a may be used before/,
  "function f() {} var f = yield* anyChar;": /declares f twice/,
  "yield* anyChar; return () => this;": /this/,
  "return arguments.length;": /arguments/,
  "return eval('1');": /eval/,
  "return f(); function f() {}": /f may be used before/,
  "yield* anyChar; a; let a;": /a may be used before/,
  "switch (yield* anyChar) { case 'a': let a = 1; case 'b': return a; }": /a may be used before/,
  "const a = 1; yield* anyChar; a = 2;": /assigns to the constant/,
  "const [a = yield* anyChar] = [];": /inside a pattern/,
  "String.raw`${yield* anyChar}`;": /TaggedTemplate/,
};

for (const [body, reason] of Object.entries(SKIPPED)) {
  test(`it leaves a generator: ${body}`, (t) => {
    const { code, skipped } = compile(ruleWith(body));
    t.like(skipped, [{ name: "p", line: 2, column: 11 }]);
    t.regex(skipped[0].reason, reason);
    t.regex(code, /function\*/);
  });
}

test("it leaves alone a rule that is not dripfeed's", (t) => {
  for (const source of [
    'import { rule } from "other"; rule(function* () {});',
    `${IMPORTS}(rule) => rule(function* () {});`,
  ]) {
    t.deepEqual([compile(source).code.includes("function*"), compile(source).skipped], [true, []]);
  }
});

test("compiled and uncompiled rules call each other, to any depth", (t) => {
  const { code, skipped } = compile(`${IMPORTS}
    const even = rule(function* () { return (yield* accept(char("a"))) ? 1 + (yield* odd) : 0; });
    const odd = rule(function* () { return [arguments, yield* even][1]; });
    result(even);`);
  t.is(skipped.length, 1);
  t.is(parseSync(evaluate(code)(), ["a".repeat(20_000), "a"]), 20_001);
});

test("a rule inside a rule is compiled too, and functions keep their names", (t) => {
  const { code } = compile(
    ruleWith(
      "const f = () => 1; return [f.name, { g() {}, h: () => 1, i: yield* rule(function* () { return yield* anyChar; }) }];",
    ),
  );
  const [name, { g, h, i }] = parseSync<any, string>(evaluate(code)(), "x");
  t.deepEqual([code.includes("function*"), name, g.name, h.name, i], [false, "f", "g", "h", "x"]);
});

test("code from another version of the interface is refused", (t) => {
  const code = compile(ruleWith("")).code.replace("Rule(1,", "Rule(99,");
  t.throws(evaluate(code), { instanceOf: GrammarError, message: /version 99.*compile it again/ });
});

test("an exception from a tail call leaves the depth as it was", (t) => {
  const { code } = compile(`${IMPORTS}
    const record = rule(function* () { return tail(anyChar.map(() => { throw new Error("mine"); })); });
    result(record);`);
  const stream: any = Stream.ofText("abc");
  t.throws(() => stream.matchSync(evaluate(code)()), { message: "mine" });
  t.is(stream.feed.state.depth, 0);
});

const CHANGING = {
  "a Number of the rule's own":
    "const Number = count++ ? () => 'own' : () => 'first'; return yield* anyChar.map(Number);",
  "an object of options":
    "options.ignoreCase = count++ > 0; return yield* accept(string('A', options));",
};

for (const [title, body] of Object.entries(CHANGING)) {
  test(`${title} is no constant`, (t) => {
    const source = `import { string } from "dripfeed/text"; let count = 0; const options = {}; ${ruleWith(body)}`;
    const [plain, compiled] = [source, compile(source).code].map((code) => {
      const parser = evaluate(code)();
      return [1, 2, 3, 4].map(() => Stream.ofText("a").matchSync(parser));
    });
    t.deepEqual(compiled, plain);
  });
}

test("an enum or a namespace is not taken for the global of its name", (t) => {
  const compiled = (declaration: string) =>
    compile(`${declaration}\n${ruleWith("return yield* anyChar;")}`, { filename: "a.ts" });
  t.regex(compiled("").code, /String\.fromCharCode/);
  t.notRegex(compiled("enum String { Single }").code, /String\.fromCharCode/);
  t.regex(compiled("namespace Symbol { export const a = 1; }").skipped[0].reason, /called Symbol/);
});

test("a plain yield, and a request inside a throw, mean what they did", (t) => {
  const run = (body: string) => () => parseSync(evaluate(compile(ruleWith(body)).code)(), "a");
  t.is(run("return yield anyChar;")(), "a");
  t.throws(run("yield 'a';"), { message: /a rule yielded "a"/ });
  t.throws(run("throw new RangeError(yield* anyChar);"), { message: "a" });
});
