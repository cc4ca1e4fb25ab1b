// Runs a pattern's automaton on the window, and waits where a chunk ends.
import { memoByPattern } from "../engine/memo.js";
import { Primitive, type AnyParser } from "../engine/parser.js";
import type { Resumable, State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { optionalLabel } from "../errors/arguments.js";
import { GrammarError } from "../errors/errors.js";
import { describeValue } from "../errors/quoting.js";
import { Kind, type Offset } from "../input/kind.js";
import { isRegExp } from "../input/realms.js";
import { Automaton, Completes, NOTHING, type DfaState } from "./automaton.js";
import { Captures, UNSET } from "./captures.js";
import { endOfMatch, execAt } from "./native.js";
import { parsePattern } from "./syntax.js";

/** What `exec` gives, without `index` and `input`. A group that took no part is `undefined`. */
export type RegexMatch = [string, ...string[]] & { groups: Record<string, string> };

/** How the text of a match is had from one kind of input. */
export interface MatchText {
  readonly kind: Kind;
  /** The text from `start` to the current offset. */
  textFrom(s: State, start: number): string;
}

// A call of the native engine takes as long as so many steps through the table.
const LONG_MATCH = 7;

/** A match that the end of a chunk has interrupted. */
interface Progress {
  readonly state: DfaState;
  readonly matchEnd: Offset;
  readonly captures: Captures | undefined;
}

function codeBefore(s: State, unicode: boolean): number {
  const { offset, pos } = s;
  if (offset === 0) return NOTHING;
  if (s.kind === Kind.Bytes)
    return pos > 0 ? s.bytes[pos - 1] : (s.chunkBetween(offset - 1, offset)[0] as number);
  const two = s.textBetween(Math.max(offset - 2, s.kept), offset);
  return unicode && two.codePointAt(0)! > 0xffff
    ? two.codePointAt(0)!
    : two.charCodeAt(two.length - 1);
}

function codeAt({ kind, text, bytes, pos }: State, unicode: boolean): number {
  if (kind === Kind.Bytes) return bytes[pos];
  return unicode ? text.codePointAt(pos)! : text.charCodeAt(pos);
}

class Regex extends Primitive implements Resumable {
  /** Sixteen times the length that its matches have had lately. */
  private typical = 0;

  constructor(
    protected readonly automaton: Automaton,
    private readonly matchText: MatchText,
    private readonly label: string | undefined,
  ) {
    super();
  }

  run(s: State): unknown {
    const { pos } = s;
    const value = this.typical > 16 * LONG_MATCH ? this.runNative(s) : this.runAutomaton(s);
    this.typical += ((s.pos - pos) & 0xff) - (this.typical >> 4);
    return value;
  }

  /** Takes the native engine's match if no more input could change it. */
  private runNative(s: State): unknown {
    const { text, pos } = s;
    const native = this.matchText.kind === Kind.Text && pos < text.length && this.automaton.native;
    if (!native) return this.runAutomaton(s);
    const end = endOfMatch(native.sticky, text, pos);
    if (end < 0 || end + native.margin >= s.fence) return this.runAutomaton(s);
    s.pos = end;
    return text.slice(pos, end);
  }

  /** A match that the table alone settles inside the chunk needs no `scan`. */
  protected runAutomaton(s: State): unknown {
    const { automaton, matchText } = this;
    if (s.kind !== matchText.kind) return void s.requireKind(matchText.kind);
    const { text, pos } = s;
    const row = automaton.glide(s, automaton.firstRow || this.firstState(s).row);
    const completes = automaton.stop === undefined ? Completes.No : automaton.stop.completes;
    if (completes === Completes.No || s.pos >= s.fence) {
      return this.scan(s, s.base + pos, automaton.stateAt(row), undefined, this.newCaptures());
    }
    s.pos += completes;
    return pos < text.length ? text.slice(pos, s.pos) : matchText.textFrom(s, s.base + pos);
  }

  private firstState(s: State): DfaState {
    const { automaton } = this;
    const looksBehind = automaton.program.contexts.length > 0;
    return automaton.start(looksBehind ? codeBefore(s, automaton.unicode) : NOTHING);
  }

  resume(s: State, _: unknown, start: number, { state, matchEnd, captures }: Progress): unknown {
    return this.scan(s, start, state, matchEnd, captures);
  }

  protected newCaptures(): Captures | undefined {
    return undefined;
  }

  protected valueOfMatch(text: string, _captures: Captures | undefined): unknown {
    return text;
  }

  /** Goes on from `state` until no thread is left. `matchEnd` is that of the best match so far. */
  private scan(
    s: State,
    start: number,
    state: DfaState,
    matchEnd: Offset,
    captures: Captures | undefined,
  ): unknown {
    const { automaton } = this;
    const { base, end } = s;
    for (;;) {
      const row = automaton.glide(s, state.row);
      const index = s.pos;
      if (row !== state.row) state = automaton.stateAt(row);
      if (index >= end && s.mayGrow && !state.isFinal) {
        return this.wait(s, start, { state, matchEnd, captures });
      }
      const code = index >= end || state.isFinal ? NOTHING : codeAt(s, automaton.unicode);
      const { target, match, moves } = automaton.stop ?? automaton.edge(state, code);
      if (match !== undefined) {
        matchEnd = base + index;
        captures?.match(match, matchEnd - start);
      }
      if (target === undefined) {
        if (matchEnd === undefined) return this.miss(s, start, base + index, state, code);
        return this.finish(s, start, matchEnd, index, captures);
      }
      if (moves !== undefined) captures!.advance(moves, base + index - start);
      s.pos += code > 0xffff ? 2 : 1;
      state = target;
    }
  }

  /** A pattern with no longest match could read for ever, so all that it reads counts as its token. */
  private mayRead(s: State, start: number, reach: number): boolean {
    return !this.automaton.program.unbounded || s.claim(start, reach);
  }

  private wait(s: State, start: number, progress: Progress): undefined {
    if (this.mayRead(s, start, s.offset)) s.awaitRest(this, start, progress);
  }

  private finish(s: State, start: number, to: number, index: number, captures?: Captures): unknown {
    const { base } = s;
    if (index > s.fence || start < base) {
      if (!this.mayRead(s, start, base + index) || !s.claim(start, to)) return undefined;
      s.moveTo(to);
    } else s.pos = to - base;
    return this.valueOfMatch(this.matchText.textFrom(s, start), captures);
  }

  /** `code` is what stood at `reach` and ended the last thread. */
  private miss(s: State, start: number, reach: number, state: DfaState, code: number): undefined {
    if (reach > start) {
      if (!this.mayRead(s, start, reach)) return;
      s.moveTo(start);
      if (code === NOTHING && !state.isFinal) s.evidence.cutShort(start, reach);
      return s.mismatch(this, code === NOTHING ? reach : reach + 1);
    }
    if (!state.isFinal) return s.miss(this);
    s.evidence.remark(start, this);
    s.status = Status.Miss;
  }

  override rejects(kind: Kind, code: number): boolean {
    return kind === this.matchText.kind && this.automaton.rejects(code);
  }

  override expects(): string[] {
    const { source, flags } = this.automaton.pattern;
    return [this.label ?? `/${source}/${flags}`];
  }

  override equals(other: AnyParser): boolean {
    return (
      other instanceof Regex && other.automaton === this.automaton && other.label === this.label
    );
  }
}

class CapturingRegex extends Regex {
  private readonly names = this.automaton.pattern.groups;
  private readonly unset = this.names.flatMap(() => [UNSET, UNSET]);

  override run(s: State): unknown {
    const { native } = this.automaton;
    const { text, pos } = s;
    const found = native && pos < s.fence ? execAt(native.sticky, text, pos) : undefined;
    const end = found ? native!.sticky.lastIndex : 0;
    if (!found || end + native!.margin >= Math.min(s.fence, text.length))
      return this.runAutomaton(s);
    s.pos = end;
    const match = found.slice() as RegexMatch;
    match.groups = found.groups!;
    return match;
  }

  protected override newCaptures(): Captures {
    return new Captures(this.unset);
  }

  protected override valueOfMatch(text: string, { best }: Captures): unknown {
    const { names } = this;
    const match: (string | undefined)[] & { groups?: object } = [text];
    let groups: Record<string, string | undefined> | undefined;
    for (let i = 1; i < names.length; i++) {
      const part = best[2 * i + 1] === UNSET ? undefined : text.slice(best[2 * i], best[2 * i + 1]);
      const name = names[i];
      match.push(part);
      // Groups in different alternatives can share a name.
      if (name !== undefined)
        (groups ??= Object.create(null) as NonNullable<typeof groups>)[name] ??= part;
    }
    match.groups = groups;
    return match;
  }
}

/** Makes `regex` or `regexMatch` for one kind of input. */
export function regexMaker(
  matchText: MatchText,
  user: "regex" | "regexMatch",
): (pattern: RegExp, label: unknown) => Primitive {
  const Terminal = user === "regex" ? Regex : CapturingRegex;
  const compiled = memoByPattern((source, flags) => {
    const automaton = new Automaton(parsePattern(source, flags), Terminal !== Regex);
    return { automaton, unlabelled: new Terminal(automaton, matchText, undefined) };
  });
  return (pattern, given) => {
    if (!isRegExp(pattern)) {
      throw new GrammarError(`${user} needs a RegExp, not ${describeValue(pattern)}`);
    }
    const { automaton, unlabelled } = compiled(pattern);
    const label = optionalLabel(given, user);
    return label === undefined ? unlabelled : new Terminal(automaton, matchText, label);
  };
}
