import {
  choice,
  end,
  must,
  parameterized,
  type Parser,
  preceded,
  preview,
  refuse,
  rule,
  seq,
} from "dripfeed";
import { peekChar, skipBom } from "dripfeed/text";
import { advise, checked, sized } from "../common.js";
import { container, type ValueAt } from "./containers.js";
import { type CommonOptions, type Dialect, perDialect } from "./dialect.js";
import { Draft } from "./draft.js";
import { type JsonGrammar, jsonGrammar } from "./grammar.js";
import { LENIENT, openString } from "./open-string.js";
import { afterString, proseAfter, proseBefore } from "./prose.js";
import { endsNumber, isDigit } from "./scalars.js";

/** The options of `partialJson`. */
export interface PartialJsonOptions extends CommonOptions {
  /** Grows one value, where by default a snapshot is never changed. It takes linear time. */
  readonly inPlace?: boolean;
  /** Takes thoughts, prose and a code fence around the value, raw line breaks, and unescaped backslashes. */
  readonly lenient?: boolean;
  /** Hears of each value once it is final, the innermost first. The whole has the empty path. */
  readonly onComplete?: (value: unknown, path: (string | number)[]) => void;
}

// A number before one of these has been cut short.
const INSIDE_NUMBER = ".eE";

interface Drafting extends JsonGrammar {
  /** A value that goes into `draft` as it is read. */
  readonly drafted: (draft: Draft) => Parser<unknown, string, unknown>;
}

// Its rules take the draft as an argument. Rules made for each parse would each be optimized anew.
function drafting(dialect: Dialect, lenient: boolean): Drafting {
  const string = openString(lenient);
  const grammar = jsonGrammar(dialect, true, string());
  const containers = { object: container("object", grammar), array: container("array", grammar) };

  const valueInto = parameterized(function* (draft: Draft, valueAt: ValueAt) {
    const first = yield* peekChar;
    if (first === "{" || first === "[") {
      draft.open(first === "{" ? {} : []);
      yield* containers[first === "{" ? "object" : "array"](valueAt);
      return draft.close();
    }
    if (first === '"') return draft.closeText(yield* string(draft));
    const scalar = yield* grammar.value;
    if (first === "-" || isDigit(first)) {
      const next = yield* peekChar;
      if (draft.isNested ? !endsNumber(next) : INSIDE_NUMBER.includes(next ?? " ")) return;
    }
    draft.show(scalar);
    draft.complete(scalar);
  });

  function drafted(draft: Draft): Parser<unknown, string, unknown> {
    const value: Parser<unknown, string, unknown> = valueInto(
      draft,
      (step) => (draft.moveTo(step), value),
    );
    return value;
  }
  return { ...grammar, drafted };
}

const strictly = /* @__PURE__ */ perDialect((dialect) => drafting(dialect, false));
const leniently = /* @__PURE__ */ perDialect((dialect) => drafting(dialect, true));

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

  const alone = parameterized(function* (draft: Draft) {
    const first = yield* peekChar;
    if (first === "`") yield* refuse(`this is a code fence; ${LENIENT}`);
    yield* choice(sized(grammar.drafted(draft), maxSize), advise(LENIENT));
    yield* blanks;
    yield* must(choice(end, advice, advise(LENIENT)));
  });

  const inProse = parameterized(function* (draft: Draft) {
    const setting = yield* proseBefore;
    yield* blanks;
    yield* must(sized(grammar.drafted(draft), maxSize));
    if (typeof draft.root === "string") yield* afterString;
    yield* blanks;
    yield* proseAfter(setting);
  });

  const document = (draft: Draft): Parser<unknown, string, unknown> =>
    preceded(seq(skipBom, blanks), must(lenient ? inProse(draft) : alone(draft)));

  return rule("partialJson", function* () {
    const draft = new Draft(inPlace, onComplete);
    yield* preview(document(draft), () => draft.snapshot(), { beforeError: true });
    return draft.root;
  });
}
