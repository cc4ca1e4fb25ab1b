import type { Parser } from "../engine/parser.js";
import { Kind } from "../input/kind.js";
import { Shortcut } from "../scanners/shortcut.js";
import { StateView, type View } from "../scanners/view.js";
import { latin1Between, utf8Between } from "./strings.js";

/** What the `scan` of a shortcut sees of bytes. `input.slice` makes a copy, as `take` does. */
export interface ByteView extends View<Uint8Array, number> {
  /** The bytes between two indexes as a string, or `undefined` if they are not UTF-8. */
  utf8(from: number, to: number): string | undefined;
  /** The bytes between two indexes as a string with one character for each. */
  latin1(from: number, to: number): string;
}

class ViewOfBytes extends StateView implements ByteView {
  get input(): Uint8Array {
    return this.state.bytes;
  }

  indexOf(byte: number, from: number = this.at): number {
    const { bytes } = this.state;
    const found =
      this.recall(byte, from) ?? this.note(byte, from, bytes.indexOf(byte, from), bytes.length);
    return found < this.end ? found : -1;
  }

  utf8(from: number, to: number): string | undefined {
    return utf8Between(this.state, from, to);
  }

  latin1(from: number, to: number): string {
    return latin1Between(this.state, from, to);
  }
}

/**
 * `shortcut` of `dripfeed/text`, on bytes.
 *
 * ```ts
 * const word = shortcut(u8.chain(utf8), (view) => {
 *   const from = view.at + 1;
 *   view.at = from + view.input[view.at];
 *   return view.at <= view.end ? view.utf8(from, view.at) : undefined;
 * });
 * ```
 */
export function shortcut<Value, Emitted>(
  parser: Parser<Value, number, Emitted>,
  scan: (view: ByteView) => NoInfer<Value> | undefined,
): Parser<Value, number, Emitted> {
  return new Shortcut(parser, scan, Kind.Bytes, ViewOfBytes);
}
