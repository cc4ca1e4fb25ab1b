// A file that was saved from a chat or a README with its Markdown fence.
import { type Chunks, lookAhead } from "./chunks.js";

export const FENCED =
  "the input begins with a Markdown code fence: take that line and the closing fence off";

const LONGEST_START = 200;
const FENCE = /^\s*(?:```+|~~~+)[ \t]*[\w-]*[ \t]*[\r\n{[]/;
const COULD_BE_FENCE = /^\s*(?:`{0,2}|~{0,2}|(?:```+|~~~+)[ \t]*[\w-]*[ \t]*)$/;

/** Without its byte-order mark and its NULs, ASCII looks the same in UTF-8 and UTF-16. */
const startOf = (head: Buffer): string =>
  head
    .toString("latin1", 0, LONGEST_START)
    .replace(/^[\xef\xbb\xbf\xfe\xff]+/, "")
    .replaceAll("\0", "");

/** Passes the input on, and calls `onFence` first if it begins with one. */
export async function* watchedForFence(input: Chunks, onFence: () => void): Chunks {
  const [head, whole] = await lookAhead(
    input,
    (bytes) => bytes.length >= LONGEST_START || !COULD_BE_FENCE.test(startOf(bytes)),
  );
  if (FENCE.test(startOf(head))) onFence();
  yield* whole;
}
