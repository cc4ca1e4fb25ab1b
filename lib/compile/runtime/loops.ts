import type * as Contract from "../../engine/contract.js";

function* keysOf(object: object): Generator<string> {
  for (const key in object) yield key;
}

/** The open `for…of` and `for…in` loops of a compiled rule, whose iterators it must close itself. */
export class Loops implements Contract.Loops {
  /** What `next` came to. */
  value: unknown = undefined;
  private readonly iterators: Iterator<unknown>[] = [];

  open(iterable: Iterable<unknown>): void {
    this.iterators.push(iterable[Symbol.iterator]());
  }

  openKeys(object: object): void {
    this.open(keysOf(object));
  }

  next(): boolean {
    // An iterator that ends or throws is not closed.
    const iterator = this.iterators.pop()!;
    const step = iterator.next();
    if (step.done) return false;
    this.value = step.value;
    this.iterators.push(iterator);
    return true;
  }

  closeTo(depth: number): void {
    while (this.iterators.length > depth) this.iterators.pop()!.return?.();
  }

  abandon(): void {
    while (this.iterators.length > 0) {
      try {
        this.closeTo(0);
      } catch {
        // The exception that ended the loop wins over one from closing it.
      }
    }
  }
}
