import { accept, choice, end, must, parameterized, type Parser, preview, rule } from "dripfeed";
import { peekChar, regex, skipBom } from "dripfeed/text";
import { checked, refuse, sized } from "../common.js";
import { container, type Step } from "./containers.js";
import { type CommonOptions, type DialectOptions, perDialect } from "./dialect.js";
import { Draft } from "./draft.js";
import { type JsonGrammar, jsonGrammar } from "./grammar.js";
import { LENIENT, openString } from "./open-string.js";
import { endsNumber, isDigit } from "./scalars.js";

/** The options of `partialJson`. */
export interface PartialJsonOptions extends CommonOptions {
  /** Grows one value, where by default a snapshot is never changed. It takes linear time. */
  readonly inPlace?: boolean;
  /** Takes a code fence around the value, raw line breaks and tabs in strings, and unknown escapes. */
  readonly lenient?: boolean;
  /** Hears of each value once it is final, the innermost first. The whole has the empty path. */
  readonly onComplete?: (value: unknown, path: (string | number)[]) => void;
}

// A number before one of these has been cut short.
const INSIDE_NUMBER = ".eE";

const grammarFor = (lenient: boolean): ((options: DialectOptions) => JsonGrammar) =>
  perDialect((dialect) => jsonGrammar(dialect, true, openString(lenient)));
const strictly = /* @__PURE__ */ grammarFor(false);
const leniently = /* @__PURE__ */ grammarFor(true);

/** A value that goes into `draft` as it is read. */
function drafted(draft: Draft, grammar: JsonGrammar, lenient: boolean): Parser<void> {
  const valueAt = (step: Step): Parser<void> => (draft.moveTo(step), value);
  const object = container("object", grammar, valueAt);
  const array = container("array", grammar, valueAt);
  const string = openString(lenient, (text) => draft.grow(text));

  const value: Parser<void> = rule(function* () {
    const first = yield* peekChar;
    if (first === "{" || first === "[") {
      draft.open(first === "{" ? {} : []);
      yield* first === "{" ? object : array;
      return draft.close();
    }
    if (first === '"') return draft.closeText(yield* string);
    const scalar = yield* grammar.value;
    if (first === "-" || isDigit(first)) {
      const next = yield* peekChar;
      if (draft.isNested ? !endsNumber(next) : INSIDE_NUMBER.includes(next ?? " ")) return;
    }
    draft.show(scalar);
    draft.complete(scalar);
  });
  return value;
}

/**
 * A JSON document. While it arrives, a snapshot of the value so far is emitted whenever more input
 * must be waited for. The result is what `JSON.parse` gives.
 *
 * ```ts
 * for await (const soFar of parseStream(partialJson(), deltas)) redraw(soFar);
 * ```
 */
export function partialJson(given?: PartialJsonOptions): Parser<unknown, string, unknown> {
  const options = checked(given, "partialJson");
  const { inPlace = false, lenient = false, onComplete, maxSize = Infinity } = options;
  const grammar = lenient ? leniently(options) : strictly(options);
  const { blanks, advice } = grammar;
  const openingFence = regex(/`{3,}[ \t]*(?:json[c5]?)?/i, "a code fence");
  const closingFence = regex(/`{3,}/, "a code fence");

  const document = parameterized(function* (draft: Draft) {
    yield* skipBom;
    yield* blanks;
    const fenced = (yield* peekChar) === "`";
    if (fenced) {
      yield* lenient ? openingFence : refuse(`this is a code fence; ${LENIENT}`);
      yield* blanks;
    }
    yield* sized(drafted(draft, grammar, lenient), maxSize);
    yield* blanks;
    if (fenced && (yield* accept(closingFence))) yield* blanks;
    yield* must(choice(end, advice));
  });

  return rule("partialJson", function* () {
    const draft = new Draft(inPlace, onComplete);
    yield* preview(document(draft), () => draft.snapshot(), { beforeError: true });
    return draft.root;
  });
}
