// Backslashes that a language model has not escaped, which `lenient` keeps. A string that is valid
// JSON is never read otherwise: it takes an unknown escape to show that the others are none.
import {
  accept,
  choice,
  followedBy,
  must,
  optional,
  parameterized,
  type Parser,
  peek,
  succeed,
} from "dripfeed";
import { anyChar, char, regex, take } from "dripfeed/text";
import { once } from "../common.js";
import { escaped } from "./scalars.js";

const REMEMBERED = 64;

/** What the reading of a backslash depends on, of the string that it stands in. */
export class StringSoFar {
  /** Its last characters, or all of them while they are few. */
  tail = "";
  /** Whether it has an unknown escape anywhere, once that is known. */
  isUnescaped: boolean | undefined = undefined;

  add(piece: string): void {
    this.tail = (this.tail + piece.slice(-REMEMBERED)).slice(-REMEMBERED);
  }
}

const words = /* @__PURE__ */ once(() => {
  const letter = String.raw`[\p{L}\p{N}_~$@&%()-]`;
  const path = (gap: string): Parser<string | undefined> => {
    const name = String.raw`\.*${letter}(?:(?:\.|${gap})?${letter})*|\.\.`;
    return optional(followedBy(regex(new RegExp(String.raw`(?:\\\\?(?:${name})){1,24}`, "u"))));
  };
  const known = followedBy(regex(/["\\/bfnrt]|u[0-9a-fA-F]{4}/)).chain(escaped);
  const cutShort = followedBy(regex(/(?:u[0-9a-fA-F]{0,3})?$/)).chain(() => must(escaped()));
  return {
    wholePath: path(" "),
    // In a sentence, only a name like "Program Files" goes on after a blank.
    pathInSentence: path(" (?=[A-Z(])"),
    relativePath: path("\\."),
    unknownAhead: accept(followedBy(regex(/(?:[^"\\]|\\["\\/bfnrtu])*\\[^"'\\/bfnrtu]/))),
    otherEscape: choice(known, cutShort, char("'")),
    unlikelyEscape: accept(followedBy(regex(/\\[bf][a-zA-Z]/))),
  };
});

/** The rest of a Windows path, if one can go on from `tail`. */
function pathAfter(tail: string): Parser<string | undefined> {
  if (/^[A-Za-z]:$/.test(tail)) return words().wholePath;
  if (/\W[A-Za-z]:$/.test(tail)) return words().pathInSentence;
  return /^[\w.~%-]{0,63}$/.test(tail) ? words().relativePath : succeed(undefined);
}

function isUnescapedPath(path: string, tail: string): boolean {
  const singles = path.replaceAll("\\\\", "/");
  // `\alpha\n` is no path, and nor is what begins with a line break of its own.
  if (tail === "" ? !singles.startsWith("/") : /^\\[nrt]\\/.test(singles)) return false;
  const unknown = /\\(?![bfnrt]|u[0-9a-fA-F]{4})([^\\]*)/.exec(singles);
  return unknown !== null && (tail.endsWith(":") || unknown[1].length > 1);
}

const withoutEscapes = (path: string): string =>
  path.replace(/\\\\|\\u([0-9a-fA-F]{4})/g, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : "\\",
  );

/** Whether the input ends with `path`, inside what may have been a `\u` escape. */
const endsInCutEscape = /* @__PURE__ */ parameterized(function* (path: string) {
  const { length } = [...path];
  return /\\u[0-9a-fA-F]{0,3}$/.test(path) && (yield* peek(length + 1)).length === length;
});

/** At a backslash: the text that it stands for, or the whole of a path that it is part of. */
export const looseEscape = /* @__PURE__ */ parameterized(function* (soFar: StringSoFar) {
  const { tail } = soFar;
  const path = yield* pathAfter(tail);
  if (path !== undefined && isUnescapedPath(path, tail) && !(yield* endsInCutEscape(path))) {
    soFar.isUnescaped = true;
    yield* take([...path].length);
    // A network path begins with two.
    return (tail === "" ? "\\" : "") + withoutEscapes(path);
  }
  // Nobody means a backspace or a form feed by `\beta` or `\frac` beside `\pi`.
  const isUnlikely = yield* words().unlikelyEscape;
  if (isUnlikely) soFar.isUnescaped ??= yield* words().unknownAhead;
  yield* anyChar;
  const text = isUnlikely && soFar.isUnescaped ? undefined : yield* optional(words().otherEscape);
  if (text === undefined) soFar.isUnescaped = true;
  return text ?? "\\";
});
