import type { Evidence } from "./evidence.js";
import type { Failure } from "./failure.js";

/** The evidence as it stood where a parser began. */
export class Snapshot {
  private readonly furthest: Failure;
  private readonly lookedTo: number;
  private readonly cutShortAt: number | undefined;
  private readonly cutShortTo: number;
  private readonly mismatchAt: number | undefined;
  private readonly mismatchTo: number;
  private readonly hiddenAt: number | undefined;
  private readonly blanksFrom: number;
  private readonly blanksTo: number;
  private readonly wordFrom: number;

  constructor(evidence: Evidence, offset: number) {
    this.furthest = evidence.save(offset);
    this.lookedTo = evidence.lookedTo;
    this.cutShortAt = evidence.cutShortAt;
    this.cutShortTo = evidence.cutShortTo;
    this.mismatchAt = evidence.mismatchAt;
    this.mismatchTo = evidence.mismatchTo;
    this.hiddenAt = evidence.hiddenAt;
    this.blanksFrom = evidence.blanksFrom;
    this.blanksTo = evidence.blanksTo;
    this.wordFrom = evidence.wordFrom;
  }

  /** Forgets all that has been noted since. */
  revert(evidence: Evidence): void {
    evidence.restore(this.furthest);
    evidence.lookedTo = this.lookedTo;
    evidence.cutShortAt = this.cutShortAt;
    evidence.cutShortTo = this.cutShortTo;
    evidence.mismatchAt = this.mismatchAt;
    evidence.mismatchTo = this.mismatchTo;
    evidence.hiddenAt = this.hiddenAt;
    evidence.blanksFrom = this.blanksFrom;
    evidence.blanksTo = this.blanksTo;
    evidence.wordFrom = this.wordFrom;
  }
}
