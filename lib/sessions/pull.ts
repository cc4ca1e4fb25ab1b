import type { Fault } from "../engine/cursor.js";
import { requireSynchronous } from "./result.js";
import { type Consumer, type Ending, type Job, Session } from "./session.js";
import { Queue } from "../sources/queue.js";
import { ignore } from "../sources/reader.js";

export type Step = IteratorResult<unknown, undefined>;

type Resolve = (step: Step) => void;
type Reject = (error: unknown) => void;

/** A call of `next` that was made before the one ahead of it had its answer. */
interface Queued {
  readonly batch: boolean;
  readonly resolve: Resolve;
  readonly reject: Reject;
}

const MOST_VALUES_AHEAD = 64;
const FINISHED: Ending = { failed: false, value: undefined };
const done = (): Step => ({ done: true, value: undefined });

/** Runs a parse only as far as its values are asked for, one by one or a batch at a time. */
export class PullConsumer implements Consumer {
  readonly takesResult = true;
  private readonly session: Session;
  private readonly values = new Queue<unknown>();
  /** These answer the call of `next` that is being served. An object for it would cost time. */
  private resolve: Resolve | undefined = undefined;
  private reject: Reject = ignore;
  private readonly keepRequest = (resolve: Resolve, reject: Reject): void => {
    this.resolve = resolve;
    this.reject = reject;
  };
  private queued: Queue<Queued> | undefined = undefined;
  private ending: Ending | undefined = undefined;
  private asking = false;
  private batching = false;
  /** Where the input stood when a batch left, the parse having run on past its last value. */
  private overshoot: { readonly from: number; readonly to: number } | undefined = undefined;
  /** Where a cancelled parse is to leave the input. */
  private rewindTo: number | undefined = undefined;

  /** `onFailure` hears of an error at once, though it is thrown only after the values before it. */
  constructor(
    private readonly job: Job,
    private readonly onFailure?: (error: unknown) => void,
  ) {
    this.session = new Session(job, this);
    if (job.options.signal?.aborted) this.session.advance();
  }

  get synchronous(): boolean {
    return this.job.feed.reader.synchronous;
  }

  next(batch: boolean): Promise<Step> {
    if (this.resolve !== undefined || this.queued?.length) return this.enqueue(batch);
    if (this.ask(batch) && this.values.length > 0) return Promise.resolve(this.take(batch));
    // The parse, or its source, may have called this itself in the meantime.
    if (this.resolve !== undefined) return this.enqueue(batch);
    const promise = new Promise<Step>(this.keepRequest);
    this.rested();
    return promise;
  }

  nextNow(batch: boolean): Step {
    if (this.ask(batch)) return this.take(batch);
    throw new Error("a parse cannot ask for its own next value");
  }

  requireSynchronous(): void {
    requireSynchronous(this.job, "a plain loop", "for await");
  }

  /** Cancels, and resolves when the source has been released. */
  return(): Promise<Step> {
    this.cancel();
    return this.next(false);
  }

  returnNow(): Step {
    this.cancel();
    return this.ending ? this.take(false) : done();
  }

  /** Stops the parse with the consumer's own error, and rejects with that. */
  async throw(error: unknown): Promise<never> {
    this.cancel(() => error);
    await this.next(false).catch(ignore);
    throw error;
  }

  throwNow(error: unknown): never {
    this.cancel(() => error);
    this.ending &&= FINISHED;
    throw error;
  }

  deliver(value: unknown): boolean {
    this.values.push(value);
    return !this.batching;
  }

  /** Running ahead would show in input that is given back, and in values that come after an abort. */
  hasRoom(): boolean {
    const { ownsFeed, options } = this.job;
    const isUnseen = ownsFeed && !options.keepOpen && !options.signal;
    return isUnseen && this.values.length < MOST_VALUES_AHEAD;
  }

  wantsMore(): boolean {
    return this.asking && this.values.length === 0;
  }

  rested(): void {
    const { resolve } = this;
    if (resolve === undefined || !this.ready) return;
    this.resolve = undefined;
    try {
      resolve(this.take(this.batching));
    } catch (error) {
      this.reject(error);
    }
    if (this.queued?.length) this.serveQueued();
  }

  stopped(): void {
    const { rewindTo } = this;
    const { state, session } = this.job.feed;
    this.rewindTo = undefined;
    if (rewindTo !== undefined && !session && rewindTo >= state.kept) state.moveTo(rewindTo);
  }

  settle(ending: Ending): void {
    this.ending = ending;
    if (ending.failed) this.onFailure?.(ending.value);
    this.rested();
  }

  private get ready(): boolean {
    return this.values.length > 0 || this.ending !== undefined;
  }

  private enqueue(batch: boolean): Promise<Step> {
    return new Promise((resolve, reject) =>
      (this.queued ??= new Queue()).push({ batch, resolve, reject }),
    );
  }

  private serveQueued(): void {
    const { batch, resolve, reject } = this.queued!.shift();
    this.batching = batch;
    this.keepRequest(resolve, reject);
    // Not at once, or the parse would run on before the last answer has been seen.
    queueMicrotask(() => {
      if (this.resolve === resolve && this.ask(this.batching)) this.rested();
    });
  }

  private ask(batch: boolean): boolean {
    this.asking = true;
    this.batching = batch;
    this.overshoot = undefined;
    if (!this.ready) this.session.advance();
    return this.ready;
  }

  private take(batch: boolean): Step {
    this.asking = false;
    if (this.values.length === 0) {
      const { failed, value } = this.ending!;
      this.ending = FINISHED;
      if (failed) throw value;
      return done();
    }
    // A promise need not look for `then` on a result that V8 has made itself.
    if (!batch) return [this.values.shift()].values().next();
    const { emittedAt, offset } = this.job.feed.state;
    if (this.ending?.failed !== false) this.overshoot = { from: emittedAt, to: offset };
    return { done: false, value: this.values.takeAll() };
  }

  private cancel(fault?: Fault): void {
    const { overshoot, session } = this;
    if (this.job.feed.state.offset === overshoot?.to) this.rewindTo = overshoot.from;
    this.resolve?.(done());
    this.resolve = undefined;
    for (const { resolve } of this.queued?.takeAll() ?? []) resolve(done());
    this.values.takeAll();
    this.overshoot = undefined;
    if (this.ending) this.ending = FINISHED;
    if (fault) session.stop(fault);
    else session.cancel();
    // The parse may have ended earlier, with an error that was never asked for.
    this.stopped();
  }
}
