// Strings that do not stand in the input as they are, and so have to be put together.
import { parameterized, refuse, settings } from "dripfeed";

export const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** `piece` after the first `filled` bytes of `whole`, which doubles when it has no room. */
export function appended(whole: Uint8Array, filled: number, piece: Uint8Array): Uint8Array {
  let room = whole;
  if (filled + piece.length > whole.length) {
    room = new Uint8Array(Math.max(filled + piece.length, 2 * filled));
    room.set(whole);
  }
  room.set(piece, filled);
  return room;
}

/** The text of UTF-8, as the `malformed` option has it. `cure` is any other way out of an error. */
export const asText = /* @__PURE__ */ parameterized(function* (bytes: Uint8Array, cure: string) {
  const fatal = (yield* settings).malformed !== "replace";
  try {
    return new TextDecoder("utf-8", { fatal, ignoreBOM: true }).decode(bytes);
  } catch {
    return yield* refuse(`this string is not UTF-8: ${cure}pass malformed: "replace"`);
  }
});

export const AS_BYTES = "read it as bytes, or ";
