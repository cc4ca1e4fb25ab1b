import { describeNonParser, Parser, type AnyParser } from "./parser.js";
import { reply, withoutYield } from "./reply.js";
import type { Resumable, State } from "./state.js";
import { Status } from "./status.js";

export type Body = Generator<unknown, unknown, unknown>;

// A `finally` block that makes a request in a loop could refuse to end for ever.
const MAX_RETURNS = 1000;

/** Runs the body's `finally` blocks. A request made in one ends that block. */
function abandon(body: Body): void {
  for (let n = 0; n < MAX_RETURNS; n++) if (body.return(undefined).done) return;
}

/** Answers a plain `yield`, which unlike `yield*` has not run its request yet. */
export function runYielded(s: State, request: unknown): unknown {
  if (request instanceof Parser) return s.guard(request as AnyParser);
  return s.blameGrammar(`a rule yielded ${describeNonParser(request)}`);
}

/**
 * Hands the outcome of `request` to a generator and runs it until it returns, fails or waits. On a
 * wait, `owner` gets a frame with `start`, the body and the pending request.
 */
export function drive(
  s: State,
  value: unknown,
  owner: Resumable,
  start: number,
  body: Body,
  request: AnyParser | undefined,
): unknown {
  for (;;) {
    let step: IteratorResult<unknown>;
    if (s.status === Status.Ok) {
      reply.done = true;
      reply.value = value;
      step = body.next(value);
    } else if (s.status === Status.Wait) {
      return s.suspend(owner, start, body, request);
    } else if (s.status === Status.Thrown) {
      s.status = Status.Ok;
      step = body.throw(s.thrown);
    } else {
      s.commit(start, request!);
      return abandon(body);
    }
    if (step.done) return s.status === Status.Ok ? step.value : withoutYield();
    if (s.status === Status.Ok) value = runYielded(s, (request = step.value as AnyParser));
    else request = reply.request;
  }
}
