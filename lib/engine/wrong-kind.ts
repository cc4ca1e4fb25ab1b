import { Kind, KIND_NAMES } from "../input/kind.js";
import type { Options } from "./settings.js";

const READERS = ["dripfeed/text", "dripfeed/bytes and decoded()", "terminal() and when()"];

function howToGet(wanted: Kind, setBy: Options["kindSetBy"]): string {
  if (setBy === "decoded") return "move it out of decoded()";
  if (setBy === "piped")
    return wanted === Kind.Text ? 'give piped { input: "text" }' : "move it into the lexer";
  if (setBy !== "Stream") return `pass { input: "${KIND_NAMES[wanted]}" }`;
  const maker = wanted === Kind.Text ? "ofText" : "ofBytes";
  return `a Stream keeps the kind that it was made with, so match on Stream.${maker}(stream)`;
}

/** What to tell someone who has run a parser of text on bytes, or the like. */
export function describeWrongKind(wanted: Kind, found: Kind, setBy: Options["kindSetBy"]): string {
  return (
    `a parser from dripfeed/${KIND_NAMES[wanted]} was run on ${KIND_NAMES[found]}: ` +
    `${howToGet(wanted, setBy)}, or read this input with ${READERS[found]}`
  );
}
