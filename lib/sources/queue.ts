const COMPACT_AFTER = 1024;
// Most queues of a source stay empty.
const NO_SLOTS: never[] = [];

/** First in, first out. `Array.prototype.shift` takes linear time on a long array. */
export class Queue<T> {
  private slots: (T | undefined)[] = NO_SLOTS;
  private head = 0;
  private tail = 0;

  get length(): number {
    return this.tail - this.head;
  }

  push(value: T): void {
    if (this.slots === NO_SLOTS) this.slots = [];
    this.slots[this.tail++] = value;
  }

  peek(): T | undefined {
    return this.slots[this.head];
  }

  shift(): T {
    const value = this.slots[this.head] as T;
    this.slots[this.head++] = undefined;
    if (this.head === this.tail) this.head = this.tail = 0;
    else if (this.head > COMPACT_AFTER && this.head > this.length) {
      this.slots = this.slots.slice(this.head, this.tail);
      this.tail -= this.head;
      this.head = 0;
    }
    return value;
  }

  takeAll(): T[] {
    const { slots, head, tail } = this;
    if (slots === NO_SLOTS) return [];
    this.slots = NO_SLOTS;
    this.head = this.tail = 0;
    return (head === 0 && tail === slots.length ? slots : slots.slice(head, tail)) as T[];
  }
}
