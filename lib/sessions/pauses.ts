import type { Clock, State } from "../engine/state.js";
import { Waiting } from "../engine/status.js";
import { Kind } from "../input/kind.js";
import { ownCopy } from "../sources/push.js";
import { awaitSilence } from "./silence.js";

/** An `untilIdle` that is open. */
export interface Patience {
  readonly state: State;
  readonly ms: number;
  /** How much of `ms` is left of the present silence. */
  left: number;
  /** It has ended the input of its state, until it is over. */
  hasEnded: boolean;
}

const isEmpty = (chunk: unknown): boolean =>
  chunk === "" || (chunk as ArrayBuffer | undefined)?.byteLength === 0;

/** Finds the pauses in the input of a parse, and of the parses inside it. */
export class Pauses implements Clock {
  /** The outermost first. */
  private readonly open: Patience[] = [];
  private stopTimer: (() => void) | undefined = undefined;
  /**
   * From a pause until the parse waits again: what the source has answered. A read is under way all
   * that time, and what it brings must not move the end that the parser has seen.
   */
  private answers: (() => void)[] | undefined = undefined;

  private constructor(private readonly root: State) {}

  static of(s: State): Pauses {
    return s.outer ? Pauses.of(s.outer) : ((s.clock ??= new Pauses(s)) as Pauses);
  }

  enter(state: State, ms: number): Patience {
    const patience = { state, ms, left: ms, hasEnded: false };
    this.open.push(patience);
    this.stop();
    return patience;
  }

  leave(patience: Patience): void {
    this.open.splice(this.open.lastIndexOf(patience), 1);
    this.stop();
    if (patience.hasEnded) patience.state.ended = false;
  }

  start(wake: () => void): boolean {
    if (this.giveAnswers()) return true;
    const waiting = this.open.filter(({ state }) => !state.ended);
    const ms = waiting.reduce((least, { left }) => Math.min(least, left), Infinity);
    if (ms === Infinity) return false;
    this.stopTimer ??= awaitSilence(ms, () => {
      this.pause(waiting, ms);
      wake();
    });
    return false;
  }

  stop(): void {
    this.stopTimer?.();
    this.stopTimer = undefined;
  }

  putsOff(chunks: readonly unknown[], answer: (chunks: readonly unknown[]) => void): boolean {
    const { answers, root } = this;
    if (answers) {
      const kept = chunks.map((chunk) => ownCopy(chunk, root.kind));
      answers.push(() => answer(kept));
      return true;
    }
    // An empty chunk is only a way of cutting the input.
    if (root.kind !== Kind.Items && chunks.length > 0 && chunks.every(isEmpty)) return false;
    this.stop();
    root.evidence.pausedAt = undefined;
    for (const patience of this.open) patience.left = patience.ms;
    return false;
  }

  close(): void {
    this.stop();
    this.root.clock = undefined;
    this.giveAnswers();
  }

  private giveAnswers(): boolean {
    const { answers = [] } = this;
    this.answers = undefined;
    for (const answer of answers) answer();
    return answers.length > 0;
  }

  private pause(waiting: readonly Patience[], ms: number): void {
    this.stopTimer = undefined;
    this.answers = [];
    for (const patience of waiting) {
      const { state } = patience;
      if ((patience.left -= ms) > 0 || state.ended) continue;
      state.ended = patience.hasEnded = true;
      state.evidence.pausedAt = state.arrived;
      // So it, and each parse around it, goes on without more input.
      for (let s: State | undefined = state; s; s = s.outer) {
        if (s.needsInput) s.waiting = Waiting.Stack;
      }
    }
  }
}
