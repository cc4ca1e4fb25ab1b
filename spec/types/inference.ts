// Never run: types.spec.ts has the compiler check it against the built package.
import type { Parser } from "dripfeed";
import * as d from "dripfeed";
import { bits, decoded, u8, within } from "dripfeed/bytes";
import {
  csv,
  json,
  resp,
  type JsonOptions,
  type RespValue,
  xml,
  type XmlElement,
  type XmlEvent,
} from "dripfeed/formats";
import { parseWith } from "dripfeed/rxjs";
import { char, identifier, natural, string } from "dripfeed/text";
import { expectTypeOf } from "expect-type";
import { createReadStream } from "node:fs";
import { of, type Observable } from "rxjs";

/** Both ways round and through its parts, so that neither `any` nor a wider type passes. */
type PartsOf<P> =
  P extends Parser<infer Value, infer Element, infer Emitted> ? [Value, Element, Emitted] : never;
const partsOf = <P>(_parser: P) => expectTypeOf<PartsOf<P>>();

const setting = d.rule(function* () {
  const name = yield* identifier;
  expectTypeOf(name).toEqualTypeOf<string>();
  expectTypeOf(yield* char("=")).toEqualTypeOf<"=">();
  yield* d.emit(name.length > 0);
  return yield* d.must(natural);
});
partsOf(setting).toEqualTypeOf<[number, string, boolean]>();
partsOf(d.each(setting)).toEqualTypeOf<[undefined, string, number | boolean]>();

const sized = d.parameterized(function* (size: number) {
  if (size === 0) return null;
  return d.tail(d.repeat(u8, size));
});
partsOf(sized(1)).toEqualTypeOf<[number[] | null, number, never]>();
partsOf(d.seq(natural, d.optional(char("a")))).toEqualTypeOf<
  [[number, "a" | undefined], string, never]
>();
partsOf(d.choice(natural, identifier)).toEqualTypeOf<[number | string, string, never]>();
partsOf(
  d.cases(
    d.pattern([natural], ([n]) => n),
    d.pattern([], () => d.tail(identifier)),
  ),
).toEqualTypeOf<[number | string, string, never]>();
partsOf(d.when((c) => c === "a")).toMatchTypeOf<[string, string, never]>();
partsOf(within(2, decoded(json()))).toEqualTypeOf<[unknown, number, never]>();
const bodies = [u8, decoded(identifier), d.emit(true)];
partsOf(within(2, bodies[0])).toEqualTypeOf<[number | string | undefined, number, boolean]>();
partsOf(u8.chain((type) => bodies[type])).toEqualTypeOf<
  [number | string | undefined, number, boolean]
>();
partsOf(d.many(d.choice(bodies[0]))).toEqualTypeOf<
  [(number | string | undefined)[], number, boolean]
>();

type Token = { kind: "number"; value: number } | { kind: "plus" };
type Tree = number | [Tree, Tree];
const leaf = d.when((token: Token) => token.kind === "number").map(({ value }) => value);
const plus = d
  .when((token: Token) => token.kind === "plus")
  .map(() => (x: Tree, y: Tree): Tree => [x, y]);
partsOf(d.operators(leaf, [{ left: plus }])).toEqualTypeOf<[Tree, Token, never]>();
partsOf(d.operators(natural, [{ left: char("+").map(() => (x, y) => x + y) }])).toEqualTypeOf<
  [number, string, never]
>();

expectTypeOf(d.parseSync(natural, "1")).toEqualTypeOf<number>();
expectTypeOf(d.parse(u8, "a", { input: "bytes" })).toEqualTypeOf<Promise<number>>();
expectTypeOf(d.parseStream(setting, process.stdin)).toEqualTypeOf<d.Delivery<number | boolean>>();
expectTypeOf(d.parseStream(resp(), createReadStream("")).toArray()).toEqualTypeOf<
  Promise<RespValue[]>
>();
expectTypeOf(of("a").pipe(parseWith(csv({ header: true })))).toEqualTypeOf<
  Observable<Record<string, string>>
>();
expectTypeOf(
  d.Stream.ofText("").pipe(d.each(natural)).matchSync(d.any<number>()),
).toEqualTypeOf<number>();

// The second arguments leave room for the index that `map` passes.
expectTypeOf((["a", "b"] as const).map(string)).toEqualTypeOf<d.Parser<"a" | "b">[]>();
expectTypeOf((["a", "b"] as const).map(char)).toEqualTypeOf<d.Parser<"a" | "b">[]>();
expectTypeOf(char(/a/, "an a")).toEqualTypeOf<d.Parser<string>>();
expectTypeOf([natural].map(d.each)).toEqualTypeOf<d.Parser<undefined, string, number>[]>();
expectTypeOf(d.each(d.optional(natural, null), { omit: null })).toEqualTypeOf<
  d.Parser<undefined, string, number>
>();
expectTypeOf(bits({ a: 3, b: 5 })).toEqualTypeOf<d.Parser<Record<"a" | "b", number>, number>>();
expectTypeOf(d.piped(d.each(natural), d.many(d.any<number>()))).toEqualTypeOf<d.Parser<number[]>>();
expectTypeOf(d.piped(d.each(identifier), natural, { input: "text" })).toEqualTypeOf<
  d.Parser<number>
>();
// @ts-expect-error A parser of other tokens than the lexer's.
d.piped(d.each(natural), natural);
// What is emitted is widened, so programs may add values of their own to those that they collect.
[...d.parseStream(d.emit({ type: "end", sizes: [1] }), "")].push({ type: "other", sizes: [] });

// @ts-expect-error A byte parser on text.
d.parseSync(u8, "a");
// @ts-expect-error A byte parser on a text stream.
d.Stream.ofText("a").matchSync(u8);
// @ts-expect-error A byte parser on an Observable of text.
of("a").pipe(parseWith(u8));
// @ts-expect-error A text parser on tokens.
d.Stream.ofItems<Token>([]).matchSync(natural);
// @ts-expect-error A sequence of both kinds can read neither.
d.parseSync(d.seq(natural, u8), "a");
// @ts-expect-error What it emits would be lost.
d.parse(setting, "a");
// @ts-expect-error A rule yields parsers only.
d.rule(function* () {
  yield "a";
});

partsOf(xml()).toEqualTypeOf<[void, string, XmlEvent]>();
partsOf(xml({ path: ["a"], lenient: true })).toEqualTypeOf<[void, string, XmlElement]>();
partsOf(xml({ path: (names) => names.length === 2, namespaces: true })).toEqualTypeOf<
  [void, string, XmlElement<{ namespaces: true }>]
>();
expectTypeOf<XmlEvent["type"]>().toEqualTypeOf<"open" | "text" | "close">();
expectTypeOf<XmlElement>().not.toHaveProperty("uri");
for (const event of d.parseStream(xml({ markup: true, namespaces: true }), "")) {
  if (event.type === "instruction") expectTypeOf(event.target).toEqualTypeOf<string>();
  if (event.type === "open") expectTypeOf(event.prefixes.xml).toEqualTypeOf<string>();
}

// Released programs read the path of their options as an array.
const stored: JsonOptions = { path: ["list", "*"] };
expectTypeOf(stored.path?.join(".")).toEqualTypeOf<string | undefined>();
partsOf(json({ ...stored, path: (path) => path.at(-1) === "id" })).toEqualTypeOf<
  [undefined, string, unknown]
>();
