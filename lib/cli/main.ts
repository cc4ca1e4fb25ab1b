import { createRequire } from "node:module";
import { type Options, type Parser, parseStream, printTrace } from "dripfeed";
import { mergeOptions } from "../engine/settings.js";
import { asUsage, count, type Flags, readArguments, USAGE, UsageError } from "./arguments.js";
import { FENCED } from "./fence.js";
import { grammarFor, isFormat, keyOf } from "./grammars.js";
import { Input } from "./input.js";
import { jsonLines } from "./json-line.js";
import { unmatched } from "./paths.js";
import { Reporter } from "./report.js";

const DROPPED = "the last event is dropped, as no blank line ends it; to keep it, set flushAtEnd";

function optionsFor(flags: Flags, file: string | undefined, signal: AbortSignal): Options {
  return {
    name: file ?? "stdin",
    encoding: flags.encoding,
    fallbackEncoding: flags["fallback-encoding"],
    malformed: flags.malformed as Options["malformed"],
    idleTimeout: count(flags, "idle-timeout"),
    maxDepth: count(flags, "max-depth"),
    maxBuffered: count(flags, "max-buffered"),
    trace: flags.trace ? printTrace() : undefined,
    signal,
  };
}

function onFence(name: string, flags: Flags, reporter: Reporter): (() => void) | undefined {
  if (!["json", "json-sequence", "ndjson", "csv", "xml"].includes(keyOf(name))) return undefined;
  // With these, the user may be passing over the fence already.
  if (flags["keep-going"] || flags["skip-rows"] || flags.comment)
    return () => reporter.notice(FENCED);
  return () => {
    throw new Error(FENCED + (name === "json" ? ", or use partial-json --lenient" : ""));
  };
}

// Waiting for each write is what makes a slow reader slow down the input.
function print(text: string): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(text, resolve));
}

async function run(args: string[], signal: AbortSignal, reporter: Reporter): Promise<unknown> {
  const { values: flags, positionals } = readArguments(args);
  if (flags.help) return print(`${USAGE}\n`);
  if (flags.version) {
    const manifest = createRequire(import.meta.url)("dripfeed/package.json") as { version: string };
    return print(`${manifest.version}\n`);
  }
  const [name, path, ...extra] = positionals;
  if (name === undefined) throw new UsageError("name a format or a grammar module");
  if (extra.length > 0) throw new UsageError("give one file at most");
  const file = path === "-" ? undefined : path;
  reporter.typed = [file ?? "", flags.path ?? ""];
  const grammar = await grammarFor(name, flags, {
    onError: flags["keep-going"] ? (error): void => reporter.error(error) : undefined,
    onNotice: ({ message, location }) => reporter.recurring(message, location),
  });
  const options = optionsFor(flags, file, signal);
  const inForce = mergeOptions(grammar.defaults, options);
  const input = new Input(file, reporter);
  try {
    const raw = !isFormat(name) && (inForce.input ?? "text") !== "text";
    const chunks = input.chunks(inForce, raw, onFence(name, flags, reporter));
    const values = asUsage(() =>
      parseStream(grammar as Parser<unknown, unknown, unknown>, chunks, options),
    );
    let last: unknown[] = [];
    for await (const batch of values.batches()) {
      // Only the end of the input itself gives rise to an event that no blank line ended.
      if (name === "sse" && input.ended && !flags["flush-at-end"]) return reporter.notice(DROPPED);
      // The result of `partialJson` is its last snapshot again, if that was of the whole.
      if (keyOf(name) === "partial-json" && batch[0] === last.at(-1)) continue;
      last = batch.slice(-1);
      for (const piece of jsonLines(batch)) if (!signal.aborted) await print(piece);
    }
    if (flags.path !== undefined && last.length === 0 && name !== "xml")
      reporter.notice(unmatched(flags.path));
  } finally {
    input.close();
  }
}

export async function main(args: string[]): Promise<void> {
  const output = new AbortController();
  const reporter = new Reporter();
  process.stdout.on("error", (error) => output.abort(error));
  try {
    await run(args, output.signal, reporter);
    output.signal.throwIfAborted();
  } catch (error) {
    // A reader that has seen enough, such as `head`, is no failure.
    if ((error as { code?: string } | undefined)?.code !== "EPIPE") reporter.error(error);
  }
  reporter.progress?.clear();
}
