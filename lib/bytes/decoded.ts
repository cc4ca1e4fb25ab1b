import { Whole } from "../combinators/whole.js";
import { Decoder } from "../decoding/decoder.js";
import { errorOf, interrupt, proceed } from "../engine/frames.js";
import { checkOptions } from "../engine/options.js";
import { Primitive, requireParser, type AnyParser, type Parser } from "../engine/parser.js";
import { mergeOptions, type Options } from "../engine/settings.js";
import { carryOn, State, type Resumable } from "../engine/state.js";
import { Status } from "../engine/status.js";
import type { ParseError } from "../errors/errors.js";
import { Kind } from "../input/kind.js";
import { takeSome } from "./pieces.js";

// Bytes are decoded ahead of the text parser. So that chunking does not decide where a failure
// leaves them, they go over in blocks of a fixed size, and the last block is given back.
const BLOCK = 16384;

/** The text parse inside a byte parse. */
class Inner extends Decoder {
  /** It has been given something since it last waited. */
  isFed = false;

  constructor(public blockStart: number) {
    super(new State(Kind.Text));
  }

  /** Hands the next bytes over, or says that they have to be waited for. */
  feedFrom(s: State): boolean {
    if (s.pos >= s.end && s.mayGrow) return false;
    this.state.release();
    this.state.evidence.pausedAt = undefined;
    this.isFed = true;
    if (s.pos >= s.end) {
      this.finish();
      if (s.offset === s.evidence.pausedAt) this.state.evidence.pausedAt = this.state.arrived;
      return true;
    }
    if (s.offset === this.blockStart + BLOCK) this.blockStart = s.offset;
    const { gavePieces } = s;
    const piece = takeSome(this.blockStart + BLOCK - s.offset).run(s);
    s.gavePieces = gavePieces;
    if (s.status === Status.Ok) this.add(piece);
    return true;
  }
}

class Decoded extends Primitive implements Resumable {
  constructor(
    private readonly parser: AnyParser,
    private readonly options: Options,
  ) {
    super();
  }

  run(s: State): unknown {
    if (!s.requireKind(Kind.Bytes)) return undefined;
    const inner = new Inner(s.offset);
    const deliver = (value: unknown): boolean => {
      const { lexing } = s;
      if (lexing) lexing.standsAt = inner.blockStart;
      s.emit(value);
      if (lexing) lexing.standsAt = undefined;
      return s.status !== Status.Ok;
    };
    const withoutPreviews = s.attempts > 0 || s.options.withoutPreviews;
    const options = {
      ...mergeOptions(s.options, this.options),
      withoutPreviews,
      kindSetBy: "decoded" as const,
    };
    inner.state.begin(new Whole(this.parser), options, s.mayEmit ? { deliver } : undefined);
    inner.state.outer = s;
    return this.resume(s, undefined, inner);
  }

  resume(s: State, _: unknown, inner: Inner): unknown {
    const text = inner.state;
    while (s.status === Status.Ok) {
      if (inner.isFed || !text.needsInput) {
        const value = proceed(text);
        s.gavePieces ||= text.gavePieces;
        if (text.status !== Status.Wait) return this.conclude(s, inner, value);
        inner.isFed = false;
      } else if (inner.fault) {
        const error = inner.fault(undefined);
        s.moveTo(inner.blockStart);
        s.halt(() => error);
      } else if (!inner.feedFrom(s)) {
        s.awaitRest(carryOn, inner.blockStart);
      }
    }
    if (s.status !== Status.Wait) {
      if (s.lexing) s.moveTo(inner.blockStart);
      return void interrupt(text, () => undefined);
    }
    s.scanFrom = inner.blockStart;
    return s.suspend(this, inner);
  }

  private conclude(s: State, { state: text, blockStart }: Inner, value: unknown): unknown {
    if (text.status === Status.Ok) return value;
    const error = errorOf(text);
    s.moveTo(blockStart);
    if (text.status === Status.Thrown) return s.threw(error);
    return text.status === Status.Halt ? s.halt(() => error) : s.raise(error as ParseError);
  }
}

/**
 * Runs a text parser on all the remaining bytes. Any failure of it is an error, located in that text.
 *
 * ```ts
 * const message = u32be.chain((size) => within(size, decoded(json())));
 * ```
 */
export function decoded<Value, Emitted>(
  parser: Parser<Value, string, Emitted>,
  options?: Pick<Options, "encoding" | "fallbackEncoding" | "malformed">,
): Parser<Value, number, Emitted> {
  const { defaults } = requireParser(parser, "decoded");
  return new Decoded(parser, checkOptions(mergeOptions(defaults, options)));
}
