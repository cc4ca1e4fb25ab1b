import * as core from "dripfeed";
import * as bytes from "dripfeed/bytes";
import * as text from "dripfeed/text";

const NO_PARSERS = new Set(
  (
    "GrammarError LimitError ParseError ParseFailure Stream allParses detach parse parseStream " +
    "parseSync parseTransformStream pattern printTrace pushParser"
  ).split(" "),
);

/** Every export that is a parser or makes one. The random tests have to use them all. */
export const exportedParsers = Object.entries({ core, text, bytes }).flatMap(([entry, names]) =>
  Object.keys(names)
    .filter((name) => !NO_PARSERS.has(name))
    .map((name) => ({ entry: entry as "core" | "text" | "bytes", name })),
);
