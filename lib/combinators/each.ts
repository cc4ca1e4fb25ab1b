import { child, Composite, type Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import type { Resumable, State } from "../engine/state.js";
import { Status, Waiting } from "../engine/status.js";
import { type Offset } from "../input/kind.js";
import { end } from "./elements.js";
import { blameEmptyRound } from "./repetition.js";

class Each extends Composite implements Resumable {
  run(s: State): undefined {
    if (s.requireConsumer()) this.resume(s, undefined, s.offset, undefined);
  }

  /** `from` is where the current round began, or `undefined` between rounds. */
  resume(s: State, value: unknown, start: number, from: Offset): undefined {
    while (s.status === Status.Ok) {
      if (from !== undefined) {
        if (s.base + s.pos === from) return blameEmptyRound(s, "each");
        from = undefined;
        s.emit(value);
      } else if (s.pos < s.end) {
        from = s.base + s.pos;
        value = this.first.run(s);
      } else if (!s.refill()) {
        return s.mayGrow ? s.wait(Waiting.Input, this, start, from) : undefined;
      }
    }
    if (s.status === Status.Wait) return s.suspend(this, start, from);
    if (s.status === Status.Miss && s.offset === from) s.expect(end);
    s.commit(start, this.first);
  }

  override get defaults(): Options | undefined {
    return this.first.defaults;
  }
}

/**
 * Repeats `parser` to the end of the input and emits each value.
 *
 * ```ts
 * for await (const text of parseStream(each(line), process.stdin)) console.log(text);
 * ```
 */
export function each<Value, Element, Emitted>(
  parser: Parser<Value, Element, Emitted>,
): Parser<undefined, Element, Value | Emitted> {
  return new Each(child(parser, "each"));
}
