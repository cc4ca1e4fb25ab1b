import { Whole } from "../combinators/whole.js";
import { errorOf, proceed } from "../engine/frames.js";
import type { AnyParser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { State } from "../engine/state.js";
import { Status } from "../engine/status.js";
import { Kind } from "../input/kind.js";
import { ignore } from "../sources/reader.js";
import { type Ending, type Job, Session } from "./session.js";

export function unwrap({ failed, value }: Ending): unknown {
  if (failed) throw value;
  return value;
}

/** Refuses an asynchronous source, and leaves it as it was found. */
export function requireSynchronous({ feed, ownsFeed }: Job, user: string, remedy: string): void {
  if (feed.reader.synchronous) return;
  if (ownsFeed) feed.close(true)?.catch(ignore);
  throw new TypeError(`${user} cannot wait for an asynchronous source: use ${remedy}`);
}

/** Runs a job on a synchronous source, and gives its result. */
export function resultNow(job: Job): unknown {
  let outcome: Ending | undefined;
  new Session(job, { settle: (ending) => (outcome = ending) }).advance();
  return unwrap(outcome!);
}

/** `resultNow` for all of a string, which needs no reader, feed or session. */
export function resultOfText(parser: AnyParser, text: string, options: Options): unknown {
  const state = new State(Kind.Text);
  state.appendText(text);
  state.ended = true;
  state.begin(new Whole(parser), options, undefined);
  const value = proceed(state);
  if (state.status !== Status.Ok) throw errorOf(state);
  return value;
}

/** A promise of the result of a job. It also rejects if the job cannot be made. */
export function resultLater(makeJob: () => Job): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const settle = ({ failed, value }: Ending): void => (failed ? reject : resolve)(value);
    new Session(makeJob(), { settle }).advance();
  });
}
