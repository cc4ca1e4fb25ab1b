// Turns indentation into tokens, as Python does.
import { accept, choice, emit, end, fail, location, rule } from "dripfeed";
import { anyChar, regex, skipWhile, takeWhile } from "dripfeed/text";

export interface Token {
  kind: "name" | "number" | "sign" | "newline" | "indent" | "dedent";
  text: string;
}

const send = emit<Token>;
const blanks = skipWhile(/ /);
const lineEnd = regex(/(?:#.*)?(?:\r?\n|$)/, "the end of the line");

// Any other character is a sign too, so that it is the parser that reports it and recovers.
const word = choice(
  regex(/(?:if|while)\b|[<>=]=/).chain((text) => send({ kind: "sign", text })),
  regex(/[a-z_]\w*/i).chain((text) => send({ kind: "name", text })),
  regex(/\d+(?:\.\d+)?/).chain((text) => send({ kind: "number", text })),
  anyChar.chain((text) => send({ kind: "sign", text })),
);

export const lexer = rule("lexer", function* () {
  const margins = [0];
  while (!(yield* accept(end))) {
    const { length: margin } = yield* takeWhile(/ /);
    if (yield* accept(lineEnd)) continue;
    // These tokens are made of no text, so only the lexer knows where they stand.
    const at = yield* location;
    if (margin > margins[0]) {
      margins.unshift(margin);
      yield* send({ kind: "indent", text: "" }, { at });
    }
    for (; margin < margins[0]; margins.shift()) yield* send({ kind: "dedent", text: "" }, { at });
    if (margin !== margins[0]) yield* fail("this line lines up with none above it");
    while (!(yield* accept(lineEnd))) {
      yield* word;
      yield* blanks;
    }
    yield* send({ kind: "newline", text: "" });
  }
  const at = yield* location;
  for (; margins.length > 1; margins.shift()) yield* send({ kind: "dedent", text: "" }, { at });
});
