export { decoded } from "./bytes/decoded.js";
export { literal, takeUntil } from "./bytes/literal.js";
export * from "./bytes/numbers.js";
export { takeSome, takeSomeUntil, takeSomeWhile } from "./bytes/pieces.js";
export { regex, regexMatch } from "./bytes/regex.js";
export { skipWhile, takeLatin1, takeWhile, takeWhile1, type ByteClass } from "./bytes/runs.js";
export { shortcut, type ByteView } from "./bytes/shortcut.js";
export { consumed, latin1, rest, take, utf8 } from "./bytes/take.js";
export { within } from "./bytes/within.js";
