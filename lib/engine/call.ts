import { Primitive } from "./parser.js";
import type { TraceEvent } from "./settings.js";
import type { Frame, Resumable, State, Traced } from "./state.js";
import { Status, Waiting } from "./status.js";

/** The names of open rules, innermost first. Lists share their outer parts. */
export interface RuleNames {
  readonly name: string;
  readonly outer: RuleNames | undefined;
  readonly count: number;
}

// No grammar nests this many calls on purpose without consuming anything.
const SURELY_STALLED = 1000;

/** A call that counts towards `maxDepth`. Its frames keep the offset where it began in slot `a`. */
export abstract class Call extends Primitive implements Resumable {
  abstract readonly name: string | undefined;
  /** The same for every call of one rule. */
  abstract readonly definition: unknown;

  /** Runs the call, with the depth already checked. */
  abstract open(s: State): unknown;

  abstract resume(s: State, value: unknown, start: number, b: never, c: never, d: never): unknown;

  /** Whether the `trace` option hears of it. */
  get traced(): boolean {
    return true;
  }

  /** Opens the call from an empty JavaScript stack, where every open call can be seen as a frame. */
  protected openLater(s: State): undefined {
    s.wait(Waiting.Stack, slowCall, this);
  }
}

function* frames(s: State): Generator<Frame> {
  for (let frame = s.top; frame; frame = frame.below) yield frame;
}

const namesBelow = new WeakMap<Frame, RuleNames | undefined>();

/** The names of the suspended rules. Each frame is looked at once, however often this is asked. */
export function openRules(s: State): RuleNames | undefined {
  const unseen: Frame[] = [];
  let frame = s.top;
  for (; frame && !namesBelow.has(frame); frame = frame.below) unseen.push(frame);
  let names = frame && namesBelow.get(frame);
  for (const next of unseen.reverse()) {
    const name = next.owner instanceof Call && next.owner.name;
    if (name) names = { name, outer: names, count: (names?.count ?? 0) + 1 };
    namesBelow.set(next, names);
  }
  return names;
}

function tooDeep(s: State, call: Call): undefined {
  const stalled = [call];
  for (const { owner, a: start } of frames(s)) {
    if (!(owner instanceof Call)) continue;
    if (start !== s.offset || stalled.length > SURELY_STALLED) break;
    stalled.push(owner);
  }
  const repeats = new Set(stalled.map(({ definition }) => definition)).size < stalled.length;
  if (stalled.length > SURELY_STALLED || (repeats && stalled.length * 2 > s.maxDepth)) {
    const names = [...new Set(stalled.flatMap(({ name }) => (name ? `"${name}"` : [])))];
    return s.blameGrammar(
      `left recursion: ${names.reverse().slice(0, 8).join(" > ") || "a parser"} calls itself ` +
        "without consuming input; use leftAssoc, operators or a loop",
    );
  }
  s.exceed(`nested more than ${s.maxDepth} calls deep; raise maxDepth, or loop with tail or many`);
}

function report(s: State, type: TraceEvent["type"], { rule, depth }: Traced): void {
  s.options.trace?.({ type, rule, depth, offset: s.offset });
}

const OUTCOMES: Partial<Record<number, TraceEvent["type"]>> = {
  [Status.Ok]: "match",
  [Status.Miss]: "miss",
  [Status.Tail]: "tail",
};

const traceExit = {
  resume(s: State, value: unknown, traced: Traced): unknown {
    if (s.status === Status.Wait) return s.suspend(traceExit, traced);
    s.traced = traced.outer;
    report(s, OUTCOMES[s.status] ?? "error", traced);
    return value;
  },
};

export function traceWait(s: State): void {
  if (s.traced) report(s, "wait", s.traced);
}

// While tracing, the ceiling is kept so low that every call comes this way. So the fast path has no
// check for tracing at all.
const slowCall: Resumable = {
  resume(s, _, call: Call) {
    if (s.depth >= s.maxDepth) return tooDeep(s, call);
    if (!s.tracing || !call.traced) return call.open(s);
    const outer = s.traced;
    const traced = { rule: call.name ?? "anonymous", depth: outer ? outer.depth + 1 : 0, outer };
    report(s, "enter", traced);
    s.traced = traced;
    return traceExit.resume(s, call.open(s), traced);
  },
};
