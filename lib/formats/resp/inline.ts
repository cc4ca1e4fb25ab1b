// Commands as people type them, split as Redis's `sdssplitargs` does.
import { accept, followedBy, must, type Parser, peek, rule } from "dripfeed";
import { literal, regex, takeLatin1 } from "dripfeed/bytes";
import { fromLatin1, tooMany } from "../common.js";
import { AS_BYTES, asText } from "./strings.js";

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", a: "\x07" };

function unescape(quoted: string): string {
  const content = quoted.slice(1, -1);
  if (quoted[0] === "'") return content.replace(/\\'/g, "'");
  return content.replace(/\\(?:x([0-9a-fA-F]{2})|([^]))/g, (_, hex?: string, other = "") =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[other] ?? other),
  );
}

export const noMoreElements = (most: number): Parser<unknown, unknown> =>
  tooMany(`there are more than ${most} elements in one message; raise maxElements`);

/** The words of a line, of which there may be none. */
export function inlineCommand(
  bytes: boolean,
  maxElements: number,
): Parser<(string | Uint8Array)[], number> {
  const blanks = takeLatin1(/[ \t\r\v\f]/);
  const bare = takeLatin1(/[^ \t\r\n"']/);
  const quoted = regex(/"(?:[^"\\\n]|\\[^\n])*"|'(?:\\'|\\(?!')|[^'\\\n])*'/, "a quoted word");

  return rule("inline command", function* () {
    const words: (string | Uint8Array)[] = [];
    for (yield* blanks; !(yield* accept(literal("\n"))); yield* blanks) {
      if (words.length === maxElements) yield* noMoreElements(maxElements);
      let word = yield* bare;
      const next = yield* peek<number>();
      if (next === undefined) yield* literal("\n");
      if (next === QUOTE || next === APOSTROPHE) {
        word += unescape(yield* must(quoted, "this quote is not closed on its line"));
        yield* must(
          followedBy(regex(/[ \t-\r]/, "a blank")),
          "a blank must follow a closing quote",
        );
      }
      if (bytes) words.push(fromLatin1(word));
      else words.push(/[\x80-\xff]/.test(word) ? yield* asText(fromLatin1(word), AS_BYTES) : word);
    }
    return words;
  });
}
