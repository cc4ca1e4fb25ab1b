// One `TextDecoder` call costs as much as slicing a dozen strings. So a stretch of the buffer is
// decoded once, with one unit for each byte, and the strings in it are sliced out.
import type { State } from "../engine/state.js";

const enum Size {
  OfAscii = 2048,
  OfMixed = 1024,
  /** All of a buffer this small is decoded, which needs no view of it. */
  SmallBuffer = 512,
  /** In a shorter one, the strings are cheaper to make one by one. */
  Shortest = 24,
  SampleStep = 64,
}

// Past so many groups of four bytes with one beyond ASCII, the data is binary or in another script.
const MOST_MIXED_WORDS = 48;

let decoder: TextDecoder | undefined;
let scratch: { readonly bytes: Uint8Array; readonly words: Int32Array } | undefined;

/** It is not fatal, which is cheaper to be wrong with. */
export const lenientDecoder = (): TextDecoder =>
  (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true }));

function tryAscii(bytes: Uint8Array): string | undefined {
  // Binary data is slow to decode, and a few samples show it.
  for (let i = 0; i < bytes.length; i += Size.SampleStep) if (bytes[i] >= 0x80) return undefined;
  const text = lenientDecoder().decode(bytes);
  return text.length === bytes.length && !text.includes("\ufffd") ? text : undefined;
}

/** The text of a front part of `part`, with a NUL for each byte beyond ASCII. */
function withGaps(part: Uint8Array): string {
  if (!scratch) {
    const bytes = new Uint8Array(Size.OfMixed);
    scratch = { bytes, words: new Int32Array(bytes.buffer) };
  }
  const { bytes, words } = scratch;
  bytes.set(part);
  let count = 0;
  for (let mixed = 0; count * 4 < part.length && mixed < MOST_MIXED_WORDS; count++) {
    const high = words[count] & 0x80808080;
    if (high === 0) continue;
    words[count] &= ~Math.imul(high >>> 7, 0xff);
    mixed++;
  }
  return lenientDecoder().decode(bytes.subarray(0, Math.min(count * 4, part.length)));
}

/** All parses share one. Its indexes are those of the buffer. */
class Stretch {
  private bufferId = 0;
  private from = 0;
  private to = 0;
  private text = "";
  /** The first gap from `gapsFrom` on, or `to`. */
  private gap = 0;
  private gapsFrom = 0;
  /** The last buffer in which a stretch turned out not to be all ASCII. */
  private mixedIn = 0;

  covers({ bufferId }: State, from: number, to: number): boolean {
    return bufferId === this.bufferId && from >= this.from && to <= this.to;
  }

  /** Tries to cover the bytes between two indexes, and says whether it has. */
  moveOver(s: State, from: number, to: number): boolean {
    const { bytes, bufferId } = s;
    if (to - from > Size.OfMixed || bytes.length - from < Size.Shortest) return false;
    const isSmall = bytes.length <= Size.SmallBuffer;
    if (bufferId !== this.mixedIn) {
      const ascii = tryAscii(isSmall ? bytes : bytes.subarray(from, from + Size.OfAscii));
      if (ascii !== undefined) {
        this.keep(bufferId, isSmall ? 0 : from, ascii);
        this.gap = this.to;
        return true;
      }
      this.mixedIn = bufferId;
    }
    // One that has just been cut short for its gaps is not followed by another at once.
    const isDense =
      bufferId === this.bufferId && from >= this.from && from < this.from + Size.OfMixed / 2;
    if (isSmall || isDense) return false;
    this.keep(bufferId, from, withGaps(bytes.subarray(from, from + Size.OfMixed)));
    return to <= this.to;
  }

  /** The index of the first byte from `from` on that may be beyond ASCII. */
  nextGap(from: number): number {
    if (from > this.gap || from < this.gapsFrom) {
      const index = this.text.indexOf("\0", from - this.from);
      this.gapsFrom = from;
      this.gap = index < 0 ? this.to : this.from + index;
    }
    return this.gap;
  }

  slice(from: number, to: number): string {
    return this.text.slice(from - this.from, to - this.from);
  }

  private keep(bufferId: number, from: number, text: string): void {
    this.bufferId = bufferId;
    this.from = this.gapsFrom = from;
    this.to = from + text.length;
    this.text = text;
    this.gap = -1;
  }
}

export const stretch = /* @__PURE__ */ new Stretch();
