// Node warns of a leak at a signal's eleventh listener, and a server may give one to every parse.
const watchers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function tellWatchers(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) watcher();
}

export function watchAbort(signal: AbortSignal, watcher: () => void): void {
  if (!watchers.has(signal)) {
    watchers.set(signal, new Set());
    signal.addEventListener("abort", tellWatchers);
  }
  watchers.get(signal)!.add(watcher);
}

export function unwatchAbort(signal: AbortSignal, watcher: () => void): void {
  const all = watchers.get(signal);
  if (!all?.delete(watcher) || all.size > 0) return;
  watchers.delete(signal);
  signal.removeEventListener("abort", tellWatchers);
}

/** Settles as `promise` does, or resolves when `signal` aborts. */
export function unlessAborted(
  promise: Promise<unknown>,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  if (!signal) return promise;
  return new Promise<unknown>((resolve, reject) => {
    const stop = (): void => {
      unwatchAbort(signal, stop);
      resolve(undefined);
    };
    promise.then(resolve, reject).then(stop, stop);
    if (signal.aborted) stop();
    else watchAbort(signal, stop);
  });
}
