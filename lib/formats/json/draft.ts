import { define } from "../common.js";
import type { Step } from "./containers.js";

type Container = unknown[] | Record<string, unknown>;

/**
 * A JSON value while it is being read. A snapshot is the value itself. Its open containers are
 * copied before the next change, so whatever has not changed keeps its identity.
 */
export class Draft {
  root: unknown = undefined;
  /** The open containers, outermost first, and where in each the next value goes. */
  private readonly containers: Container[] = [];
  private readonly path: Step[] = [];
  private changed = false;
  /** The string that is open, and how much of it has been put in its place, or -1. */
  private text: string | undefined = undefined;
  private shown = -1;
  /** A snapshot has the open containers. */
  private shared = false;

  constructor(
    private readonly inPlace: boolean,
    private readonly onComplete: ((value: unknown, path: Step[]) => void) | undefined,
  ) {}

  get isNested(): boolean {
    return this.containers.length > 0;
  }

  /** `undefined` if nothing has changed since the last. */
  snapshot(): unknown {
    if (this.text !== undefined) this.showText(this.text);
    if (!this.changed) return undefined;
    this.changed = false;
    this.shared = !this.inPlace;
    return this.root;
  }

  moveTo(step: Step): void {
    this.path[this.path.length - 1] = step;
  }

  /** Puts a value, finished or not, in the current place. */
  show(value: unknown): void {
    if (this.shared) this.unshare();
    this.place(this.containers.length, value);
    this.changed = true;
  }

  /** A string is put in its place only when a snapshot needs it. */
  grow(text: string): void {
    this.text = text;
  }

  closeText(text: string): void {
    this.showText(text);
    this.text = undefined;
    this.shown = -1;
    this.complete(text);
  }

  complete(value: unknown): void {
    this.onComplete?.(value, [...this.path]);
  }

  open(container: Container): void {
    this.show(container);
    this.containers.push(container);
    this.path.push(0);
  }

  close(): void {
    this.path.pop();
    this.complete(this.containers.pop());
  }

  private showText(text: string): void {
    if (text.length > this.shown) this.show(text);
    this.shown = text.length;
  }

  private place(depth: number, value: unknown): void {
    if (depth === 0) return void (this.root = value);
    const container = this.containers[depth - 1];
    const step = this.path[depth - 1];
    if (Array.isArray(container)) container[step as number] = value;
    else define(container, step as string, value);
  }

  private unshare(): void {
    const { containers } = this;
    this.shared = false;
    for (let depth = 0; depth < containers.length; depth++) {
      const open = containers[depth];
      this.place(depth, (containers[depth] = Array.isArray(open) ? open.slice() : { ...open }));
    }
  }
}
