// What the command says on stderr.
import { type Location, ParseError } from "dripfeed";
import { describeLocation } from "../errors/location.js";
import { printable } from "../errors/quoting.js";
import { flagsFor, UsageError } from "./arguments.js";
import type { Progress } from "./progress.js";

const MOST_NOTICES = 20;

export class Reporter {
  progress: Progress | undefined = undefined;
  /** What the user has typed, which is no advice wherever a message repeats it. */
  typed: readonly string[] = [];
  private notices = 0;

  error(error: unknown): void {
    const message = error instanceof Error ? error.message : String(error);
    this.progress?.clear();
    console.error(error instanceof ParseError ? error.format() : `error: ${printable(message)}`);
    const flags = error instanceof UsageError ? ["--help"] : this.flagsFor(message);
    if (flags.length > 0) console.error(`hint: see ${flags.join(", ")}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }

  /** A notice that the input may give rise to without end. */
  recurring(message: string, location?: Location): void {
    if (++this.notices <= MOST_NOTICES) this.notice(message, location);
    else if (this.notices === MOST_NOTICES + 1) this.notice("further notices are left out");
  }

  notice(message: string, location?: Location): void {
    const flags = this.flagsFor(message);
    const place = location ? `${describeLocation(location)}: ` : "";
    const hint = flags.length > 0 ? ` (see ${flags.join(", ")})` : "";
    this.progress?.clear();
    console.error(`notice: ${place}${printable(message)}${hint}`);
  }

  private flagsFor(message: string): string[] {
    return flagsFor(
      this.typed.reduce((rest, words) => rest.replace(printable(words), ""), message),
    );
  }
}
