// The example behind `npm start`: a lexer piped into a parser of its tokens.
import { parseStream, Stream } from "dripfeed";
import { load } from "../grammars/load.js";
import { chunksOf, generate } from "../inputs.js";

const piped = (compiled) => async (text) => {
  const { lexer, calculator } = await load("calculator", compiled);
  const chunks = chunksOf(text);
  return () => [...Stream.ofText(chunks).pipe(lexer).matchStream(calculator)];
};

const asOne = (compiled) => async (text) => {
  const { default: calculator } = await load("calculator", compiled);
  const chunks = chunksOf(text);
  return () => [...parseStream(calculator, chunks)];
};

const CONTENDERS = {
  "piped(), compiled": asOne(true),
  "piped()": asOne(false),
  "Stream#pipe, compiled": piped(true),
  "Stream#pipe": piped(false),
  async Chevrotain(text) {
    const { calculator } = await import("../peers/chevrotain.js");
    return () => calculator(text);
  },
};

const prepare =
  (contender) =>
  async ({ scale }) => {
    const text = generate("sums", scale);
    const { arithmetic } = await import("../peers/by-hand.js");
    return {
      size: text.match(/\d+|[^ ]/g).length,
      run: await contender(text),
      expected: text.trimEnd().split("\n").map(arithmetic),
    };
  };

export default [
  {
    name: "grammars/calculator",
    unit: "token",
    baseline: "Chevrotain",
    contenders: Object.fromEntries(
      Object.entries(CONTENDERS).map(([name, contender]) => [name, prepare(contender)]),
    ),
  },
];
