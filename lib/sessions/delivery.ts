import type { Job } from "./session.js";
import { SYNCHRONOUS } from "../sources/reader.js";
import { PullConsumer, type Step } from "./pull.js";

/** Values that come on demand, once. A plain `for` loop works too if the source is synchronous. */
export interface Values<T> extends AsyncIterable<T, undefined>, Iterable<T, undefined> {
  /** The next value. Nothing is read before the first call. */
  next(): Promise<IteratorResult<T, undefined>>;
  /** Stops the parse and releases its source. A pending `next()` resolves as done. */
  return(): Promise<IteratorResult<T, undefined>>;
}

/** The values of a parse. Those before an error are delivered before it is thrown. */
export interface Delivery<T> extends Values<T> {
  /** The same values as one array for each chunk that has any, which saves a promise per value. */
  batches(): Values<T[]>;
  /** All the values. */
  toArray(): Promise<T[]>;
  /** Stops the parse as `return()` does, and rejects with `error`. A web stream hears it as its reason. */
  throw(error?: unknown): Promise<IteratorResult<T, undefined>>;
  /** `return()`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** What a parser delivers: the values that it emits, then its result unless that is `undefined`. */
export type Delivered<Value, Emitted> = Emitted | Exclude<Value, undefined | void>;

class DeliveryIterator {
  constructor(
    private readonly consumer: PullConsumer,
    private readonly batch: boolean,
  ) {}

  get [SYNCHRONOUS](): boolean {
    return this.consumer.synchronous;
  }

  next(): Promise<Step> {
    return this.consumer.next(this.batch);
  }

  return(): Promise<Step> {
    return this.consumer.return();
  }

  throw(error: unknown): Promise<Step> {
    return this.consumer.throw(error);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }

  batches(): DeliveryIterator {
    return new DeliveryIterator(this.consumer, true);
  }

  async toArray(): Promise<unknown[]> {
    const all: unknown[] = [];
    for await (const batch of this.batches())
      for (const value of batch as unknown[]) all.push(value);
    return all;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [Symbol.iterator](): IterableIterator<unknown> {
    const { consumer, batch } = this;
    consumer.requireSynchronous();
    return {
      next: () => consumer.nextNow(batch),
      return: () => consumer.returnNow(),
      throw: (error: unknown) => consumer.throwNow(error),
      [Symbol.iterator]() {
        return this;
      },
    };
  }
}

export function deliver<T>(job: Job): Delivery<T> {
  return new DeliveryIterator(new PullConsumer(job), false) as unknown as Delivery<T>;
}
