import { Whole } from "../combinators/whole.js";
import { interrupt, proceed } from "../engine/frames.js";
import type { AnyParser } from "../engine/parser.js";
import type { Lexing, Recipient, Resumable, State } from "../engine/state.js";
import { Status, Waiting } from "../engine/status.js";

/** What a lexer and the parse around it cannot share of their one state. */
type Registers = Pick<
  State,
  | "top"
  | "unwound"
  | "parked"
  | "frameCount"
  | "ceiling"
  | "status"
  | "waiting"
  | "scanFrom"
  | "attempts"
  | "withheld"
  | "preview"
  | "consumer"
  | "lexing"
  | "emittedAt"
>;

const registersOf = (s: State): Registers => ({
  top: s.top,
  unwound: s.unwound,
  parked: s.parked,
  frameCount: s.frameCount,
  ceiling: s.ceiling,
  status: s.status,
  waiting: s.waiting,
  scanFrom: s.scanFrom,
  attempts: s.attempts,
  withheld: s.withheld,
  preview: s.preview,
  consumer: s.consumer,
  lexing: s.lexing,
  emittedAt: s.emittedAt,
});

function load(s: State, registers: Registers): void {
  s.top = registers.top;
  s.unwound = registers.unwound;
  s.parked = registers.parked;
  s.frameCount = registers.frameCount;
  s.ceiling = registers.ceiling;
  s.status = registers.status;
  s.waiting = registers.waiting;
  s.scanFrom = registers.scanFrom;
  s.attempts = registers.attempts;
  s.withheld = registers.withheld;
  s.preview = registers.preview;
  s.consumer = registers.consumer;
  s.lexing = registers.lexing;
  s.emittedAt = registers.emittedAt;
}

const start: Resumable = { resume: (s, _, parser: AnyParser) => parser.run(s) };

/**
 * A lexer that runs on the state of the parse around it, with a stack of its own. So it is bound by
 * the regions and limits that are open there, and what it leaves is left for that parse.
 */
export class Lexer {
  /** Whose turn it is not: the lexer's registers, or those of the parse around it. */
  private others: Registers;

  /** It begins with its turn taken. */
  constructor(
    private readonly s: State,
    parser: AnyParser,
    private readonly recipient: Recipient,
    lexing: Lexing,
  ) {
    this.others = registersOf(s);
    s.top = s.unwound = s.withheld = s.preview = undefined;
    s.frameCount = s.attempts = 0;
    s.emittedAt = s.offset;
    s.consumer = recipient;
    s.lexing = lexing;
    s.wait(Waiting.Stack, start, new Whole(parser));
  }

  /** Hands the state from the one to the other. */
  changeTurns(): void {
    const own = registersOf(this.s);
    load(this.s, this.others);
    this.others = own;
  }

  /** Runs it up to its next token, wait or end. A result other than `undefined` is a token too. */
  step(): void {
    const result = proceed(this.s);
    if (this.s.status === Status.Ok && result !== undefined) this.recipient.deliver(result);
  }

  /** Closes its rules, and says whether one of them has thrown in that. */
  stop(): boolean {
    if (this.s.status !== Status.Wait) return false;
    interrupt(this.s, () => undefined);
    return (this.s.status as Status) === Status.Thrown;
  }
}
