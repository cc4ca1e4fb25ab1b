export { detach } from "./input/chunks.js";
export type { CharClass } from "./text/char-class.js";
export {
  alphanum,
  anyChar,
  char,
  digit,
  letter,
  lower,
  peekChar,
  skipBom,
  string,
  upper,
} from "./text/characters.js";
export { float, integer, natural } from "./text/numbers.js";
export { takeSome, takeSomeUntil, takeSomeWhile } from "./text/pieces.js";
export { regex, regexMatch } from "./text/regex.js";
export { skipWhile, spaces, takeWhile, takeWhile1 } from "./text/runs.js";
export { shortcut, type TextView } from "./text/shortcut.js";
export { capture, consumed, line, rest, skip, take, takeUntil } from "./text/take.js";
export { keyword, symbol, token } from "./text/token.js";
export { identifier } from "./text/words.js";
export { withDeclaredEncoding } from "./decoding/declared-encoding.js";
