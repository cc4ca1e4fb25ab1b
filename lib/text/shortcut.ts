import type { Parser } from "../engine/parser.js";
import { Kind } from "../input/kind.js";
import { Shortcut } from "../scanners/shortcut.js";
import { StateView, type View } from "../scanners/view.js";

/** What the `scan` of a shortcut sees of text. */
export interface TextView extends View<string, string> {
  /** The index of the first CR or LF from `from` on, or -1 if there is none before `end`. */
  endOfLine(from?: number): number;
}

class ViewOfText extends StateView implements TextView {
  get input(): string {
    return this.state.text;
  }

  endOfLine(from: number = this.at): number {
    const { text, stops } = this.state;
    const found = from < this.end ? stops.nextBreak(text, from) : from;
    return found < this.end ? found : -1;
  }

  indexOf(element: string, from: number = this.at): number {
    const { text, stops } = this.state;
    if (from >= this.end) return -1;
    // Found this way, line feeds are counted for the line numbers at no cost.
    const found =
      element === "\n"
        ? stops.next(text, from)
        : (this.recall(element, from) ??
          this.note(element, from, text.indexOf(element, from), text.length));
    return found + element.length <= this.end ? found : -1;
  }
}

/**
 * `parser`, with a plain function that may answer ahead of it for input that has all arrived. `scan`
 * gives the value that `parser` would and moves `view.at` past it, or gives `undefined` to have
 * `parser` run. It must have no effects. `checkChunking` tests that the two agree.
 *
 * ```ts
 * const row = shortcut(terminated(takeWhile(/[^\n]/), char("\n")), (view) => {
 *   const to = view.indexOf("\n");
 *   if (to < 0) return undefined;
 *   const text = view.input.slice(view.at, to);
 *   view.at = to + 1;
 *   return text;
 * });
 * ```
 */
export function shortcut<Value, Emitted>(
  parser: Parser<Value, string, Emitted>,
  scan: (view: TextView) => NoInfer<Value> | undefined,
): Parser<Value, string, Emitted> {
  return new Shortcut(parser, scan, Kind.Text, ViewOfText);
}
