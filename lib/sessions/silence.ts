// A longer delay makes `setTimeout` fire at once.
const LONGEST_DELAY = 2 ** 31 - 1;
// A timer that is later than this was held up by other work.
const LATE = 10;
const EARLY = -2;

/**
 * Calls `onSilence` when `ms` have passed, and gives the function that calls it off. Input that came
 * while the process was busy gets its turn first: Node runs timers before it polls.
 */
export function awaitSilence(ms: number, onSilence: () => void): () => void {
  const due = performance.now() + ms;
  let immediate: ReturnType<typeof setImmediate> | undefined;
  const afterPolling = (): void => {
    if (typeof setImmediate === "function") immediate = setImmediate(onSilence);
    else onSilence();
  };
  const expire = (): void => {
    const late = performance.now() - due;
    // Input may need several turns to reach the parse, as through a decompressor.
    if (late > LATE) timer = setTimeout(afterPolling, Math.min(late, ms));
    // One that is early is a fake, in a test, and nothing can have come unseen.
    else if (late < EARLY) onSilence();
    else afterPolling();
  };
  let timer = setTimeout(expire, Math.min(ms, LONGEST_DELAY));
  return () => {
    clearTimeout(timer);
    if (immediate !== undefined) clearImmediate(immediate);
  };
}
