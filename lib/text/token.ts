import { type Lead, type Spot, spotAt } from "../engine/cursor.js";
import type { Failure } from "../engine/failure.js";
import { memo } from "../engine/memo.js";
import { child, Composite, type AnyParser, type Parser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { requireText } from "../errors/arguments.js";
import { Kind, type Offset } from "../input/kind.js";
import { classOf } from "../input/realms.js";
import { ignoresCase, type CaseOptions } from "../scanners/scanner.js";
import { string } from "./characters.js";
import { SkipWhile, spaces } from "./runs.js";
import { Word } from "./words.js";

/** Runs a parser of blanks so that it may miss and never appears among what was expected. */
class Blanks extends Composite implements Resumable {
  run(s: State): unknown {
    const { offset, evidence } = s;
    const [furthest, word] = [evidence.save(offset), evidence.lastWord(offset)];
    return this.resume(s, this.first.run(s), offset, furthest, word);
  }

  resume(s: State, _: unknown, start: number, furthest: Failure, word: number): undefined {
    if (s.status === Status.Wait) return s.suspend(this, start, furthest, word);
    if (s.status > Status.Miss) return;
    s.status = Status.Ok;
    s.evidence.restore(furthest);
    s.evidence.skipped(start, s.offset, word);
  }
}

const enum Stage {
  Leading,
  Word,
  Trailing,
}

class Token extends Composite implements Resumable {
  private readonly skip: AnyParser;
  /** `skip`, if it runs none of the user's code. */
  private readonly plainSkip: SkipWhile | undefined;

  constructor(
    word: AnyParser,
    private readonly blanks: AnyParser,
  ) {
    super(word, blanks.height + 1);
    this.skip = blanks instanceof SkipWhile ? blanks : new Blanks(blanks);
    this.plainSkip = blanks.constructor === SkipWhile ? (blanks as SkipWhile) : undefined;
  }

  run(s: State): unknown {
    const { plainSkip } = this;
    const { text, pos, lead } = s;
    const start = s.base + pos;
    if (
      !plainSkip ||
      s.spans ||
      pos >= text.length ||
      !plainSkip.set.excludes(text.charCodeAt(pos))
    ) {
      const outerHold = s.hold();
      const skipped = plainSkip ? plainSkip.run(s) : s.guard(this.skip);
      return this.resume(s, skipped, Stage.Leading, start, outerHold, undefined);
    }
    if (s.lexing) return this.resume(s, undefined, Stage.Leading, start, s.heldFrom, undefined);
    // Mostly the token before has taken the blanks, and nothing has to be held or given back.
    const value = this.first.run(s);
    if (s.status !== Status.Ok) return this.resume(s, value, Stage.Word, start, lead, start);
    plainSkip.run(s);
    return s.status === Status.Ok
      ? value
      : this.resume(s, undefined, Stage.Trailing, start, undefined, value);
  }

  /**
   * `outer` is by turns the hold and the lead to restore, and for spans the end of the
   * word. `kept` is where the word began while that is being read, and its value afterwards.
   */
  resume(
    s: State,
    value: unknown,
    stage: Stage,
    start: number,
    outer: Offset | Lead | Spot,
    kept: unknown,
  ): unknown {
    if (s.status !== Status.Wait && stage === Stage.Leading) {
      s.heldFrom = outer as Offset;
      if (s.status !== Status.Ok) return undefined;
      stage = Stage.Word;
      const to = (kept = s.base + s.pos);
      const lead = (outer = s.lead);
      if (to !== start) s.spans?.skipped(s, spotAt(s, start));
      if (to !== start && s.heldFrom === undefined)
        s.lead = { from: lead?.to === start ? lead.from : start, to };
      s.lexing?.openWord(start);
      value = s.guard(this.first);
    }
    if (s.status !== Status.Wait && stage === Stage.Word) {
      s.lead = outer as Lead | undefined;
      s.lexing?.closeWord();
      if (s.status === Status.Miss && s.offset === kept) this.giveBack(s, start);
      if (s.status !== Status.Ok) return undefined;
      stage = Stage.Trailing;
      kept = value;
      outer = s.spans && spotAt(s, s.offset);
      if (this.plainSkip) this.plainSkip.run(s);
      else this.skip.run(s);
    }
    if (s.status === Status.Wait) return s.suspend(this, stage, start, outer, kept);
    s.spans?.skipped(s, outer as Spot);
    return kept;
  }

  private giveBack(s: State, start: number): void {
    if (s.offset === start) return;
    s.evidence.skipped(start, s.offset);
    s.backtrack(start);
  }

  override rejects(kind: Kind, code: number): boolean {
    const noBlank =
      this.skip instanceof SkipWhile && kind === Kind.Text && this.skip.set.excludes(code);
    return noBlank && this.first.rejects(kind, code);
  }

  override expects(): readonly string[] {
    return this.first.expects();
  }

  override equals(other: AnyParser): boolean {
    return other instanceof Token && other.blanks === this.blanks && other.first.equals(this.first);
  }
}

/**
 * `parser` with blanks skipped on both sides. If it misses, the leading ones are given back. It waits
 * for the next character that is no blank, so an interactive grammar leaves the newline out of them:
 *
 * ```ts
 * const number = token(natural, skipWhile(/[ \t]/));
 * ```
 */
export function token<Value, Emitted>(
  parser: Parser<Value, string, Emitted>,
  blanks: Parser<unknown> = spaces,
): Parser<Value, string, Emitted> {
  return new Token(child(parser, "token"), child(blanks, "token"));
}

const spacedSymbol = /* @__PURE__ */ memo((text) => new Token(string(text), spaces));
const spacedKeyword = /* @__PURE__ */ memo((text) => new Token(new Word(text), spaces));

/** What `symbol` and `keyword` take: the blanks alone, or options. */
type Spacing = Parser<unknown> | (CaseOptions & { readonly blanks?: Parser<unknown> });

function blanksOf(spacing: Spacing): Parser<unknown> | undefined {
  const isOptions = classOf(spacing) === "Object" && !("isDripfeedParser" in spacing);
  return isOptions
    ? (spacing as { blanks?: Parser<unknown> }).blanks
    : (spacing as Parser<unknown>);
}

/** `string(text)` as a `token`. */
export function symbol<const S extends string>(text: S, blanks?: Spacing): Parser<S> {
  requireText(text, "symbol");
  if (!blanks) return spacedSymbol(text);
  return token(string(text, { ignoreCase: ignoresCase(blanks) }), blanksOf(blanks));
}

/** A `symbol` that is not followed by a letter, a digit or `_`: `let`, but not in `letter`. */
export function keyword<const S extends string>(text: S, blanks?: Spacing): Parser<S> {
  requireText(text, "keyword");
  return blanks
    ? token(new Word(text, ignoresCase(blanks)), blanksOf(blanks))
    : spacedKeyword(text);
}
