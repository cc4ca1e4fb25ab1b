import {
  accept,
  between,
  choice,
  emit,
  end,
  label,
  lazy,
  optional,
  piped,
  recover,
  rule,
  skipMany,
  terminal,
  when,
  withDefaults,
  type ParseError,
  type Parser,
} from "dripfeed";
import { anyChar, float, peekChar, skipWhile } from "dripfeed/text";

/** Any other character is a token too, so that it is the parser that reports it and recovers. */
export type Token = number | string;

export const lexer = rule("lexer", function* () {
  for (;;) {
    // The newline is a token, and no blank: skipping it would mean waiting for the next line.
    yield* skipWhile(/[ \t\r]/);
    const next = yield* peekChar;
    if (next === undefined) return;
    yield* emit<Token>(next >= "0" && next <= "9" ? yield* float : yield* anyChar);
  }
});

const END_OF_LINE = "the end of the line";

const number = when((token: Token) => typeof token === "number", "a number");
const bracketed = between(
  terminal("("),
  lazy(() => sum),
  terminal(")"),
);
const atom = choice(number, bracketed);

const power: Parser<number, Token> = rule("power", function* () {
  if (yield* accept(terminal("-"))) return -(yield* power);
  const base = yield* atom;
  return (yield* accept(terminal("^"))) ? base ** (yield* power) : base;
});

const product = rule("product", function* () {
  let value = yield* power;
  for (;;) {
    if (yield* accept(terminal("*"))) value *= yield* power;
    else if (yield* accept(terminal("/"))) value /= yield* power;
    else return value;
  }
});

const sum: Parser<number, Token> = rule("sum", function* () {
  let value = yield* product;
  for (;;) {
    if (yield* accept(terminal("+"))) value += yield* product;
    else if (yield* accept(terminal("-"))) value -= yield* product;
    else return value;
  }
});

const endOfLine = label(choice(terminal("\n"), end), END_OF_LINE);
const restOfLine = skipMany(when((token: Token) => token !== "\n"));

const line = rule("line", function* () {
  const value = yield* sum;
  yield* endOfLine;
  return value;
});

const lineOrError = recover(line, (error) => restOfLine.map(() => error));

const lines = rule(function* () {
  for (;;) {
    yield* skipMany(terminal("\n"));
    const answer = yield* optional(lineOrError);
    if (answer === undefined) return;
    yield* emit(answer);
  }
});

/** Emits the value of each line, or its error. */
export const calculator: Parser<void, Token, number | ParseError> = withDefaults(lines, {
  describe: (token) => (token === "\n" ? END_OF_LINE : undefined),
});

/** The two as one parser of text, which any driver can run, and so can the command. */
export default piped(lexer, calculator);
