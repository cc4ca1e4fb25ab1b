import { each, type Parser, parseStream, rule } from "dripfeed";
import { json } from "dripfeed/formats";
import { char, natural } from "dripfeed/text";

const doubled: Parser<number> = rule("doubled", function* () {
  const n: number = yield* natural;
  yield* char("\n");
  return n * 2;
});

// @ts-expect-error The types are there, and are not `any`.
export const wrong: Parser<number> = json();

async function main(): Promise<void> {
  for await (const n of parseStream(each(doubled), process.stdin)) console.log(n);
}

void main();
