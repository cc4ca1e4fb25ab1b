import { parseStream } from "dripfeed";
import calculator from "./grammar.js";

const prompt = (): unknown => process.stdin.isTTY && process.stdout.write("> ");
if (process.stdin.isTTY) console.log("Type a sum such as (1+2+3*4)-567. Ctrl-D ends.");
prompt();

const options = { name: "stdin", malformed: "replace" } as const;
for await (const answer of parseStream(calculator, process.stdin, options)) {
  if (typeof answer === "number") console.log(String(answer));
  else console.error(answer.format());
  prompt();
}
