import { parseArgs } from "node:util";

export class UsageError extends Error {}

export const USAGE = `Usage: dripfeed <format | ./grammar.mjs> [file] [flags]

Parses the file, or stdin, and prints each value as one line of JSON as it arrives.
A grammar module default-exports a parser.

Formats and their flags:
  lines            --max-length N
  json             --path list.* (or as a JSON array)  --with-path
                   --non-finite  --comments  --max-size N
  json-sequence    the same
  partial-json     --lenient  --non-finite  --comments  --max-size N
  ndjson           --non-finite  --comments  --max-size N  --keep-going
  csv              --header  --columns a,b,c  --delimiter C (or "tab")  --skip-rows N
                   --quote C  --no-quote  --escape C  --comment PREFIX  --ragged
                   --trim  --no-trim  --keep-empty-rows  --max-size N  --max-fields N
                   --keep-going
  sse              --flush-at-end  --max-size N
  resp             --bytes  --inline  --max-size N  --max-elements N
  multipart        --boundary TEXT or --content-type TEXT  --max-head-size N  --max-parts N
                   --lenient
  xml              --path rss.*.item  --namespaces  --markup  --pieces  --fragment
                   --entities JSON  --lenient  --max-size N  --max-expansion N
  http-requests    --max-head-size N
  http-responses   --max-head-size N  --method HEAD  --lenient

For any of them:
  --encoding LABEL            of input with no byte-order mark (default: detected)
  --fallback-encoding LABEL   of such input, if it is no UTF-8
  --malformed replace         read bytes that do not decode as U+FFFD
  --idle-timeout MS           give up when no input comes for this long
  --max-depth N  --max-buffered N
  --trace                     print each rule entered and left on stderr
  -h, --help  -v, --version

The input may be gzipped. Guesses about it are printed on stderr as notices.
--keep-going reports each bad record and reads on.
Exit status: 0, or 1 for bad input, or 2 for bad usage.`;

const text = { type: "string" } as const;
const toggle = { type: "boolean" } as const;

export const COMMON_FLAGS = {
  encoding: text,
  "fallback-encoding": text,
  malformed: text,
  "idle-timeout": text,
  "max-depth": text,
  "max-buffered": text,
  trace: toggle,
  help: { ...toggle, short: "h" },
  version: { ...toggle, short: "v" },
};

const FLAGS = {
  ...COMMON_FLAGS,
  "max-length": text,
  path: text,
  "with-path": toggle,
  bigint: toggle,
  "keep-going": toggle,
  header: toggle,
  columns: text,
  delimiter: text,
  "skip-rows": text,
  trim: toggle,
  "no-trim": toggle,
  "keep-empty-rows": toggle,
  "flush-at-end": toggle,
  bytes: toggle,
  "max-head-size": text,
  method: text,
  quote: text,
  "no-quote": toggle,
  escape: text,
  comment: text,
  ragged: toggle,
  "max-size": text,
  "non-finite": toggle,
  comments: toggle,
  inline: toggle,
  lenient: toggle,
  boundary: text,
  "content-type": text,
  "max-parts": text,
  "max-fields": text,
  "max-elements": text,
  namespaces: toggle,
  markup: toggle,
  pieces: toggle,
  fragment: toggle,
  entities: text,
  "max-expansion": text,
};

type Parsed = ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;
export type Flags = Parsed["values"];

export function readArguments(args: string[]): Parsed {
  return asUsage(() => parseArgs({ args, options: FLAGS, allowPositionals: true }));
}

/** Runs a step that can fail only through what the user typed. */
export function asUsage<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export function count(flags: Flags, name: keyof Flags): number | undefined {
  const given = flags[name];
  if (given === undefined) return undefined;
  if (typeof given === "string" && /^\d+$/.test(given)) return Number(given);
  throw new UsageError(`--${name} takes a whole number, not ${JSON.stringify(given)}`);
}

const FLAG_FOR_OPTION: [words: RegExp, flag: string][] = [
  [/skipRows/, "--skip-rows N"],
  [/set trim/, "--trim, --no-trim"],
  [/set delimiter/, "--delimiter C"],
  [/give header/, "--columns a,b,c"],
  [/set quote to false/, "--no-quote"],
  [/set quote(?! to)/, "--quote C"],
  [/set escape/, "--escape C"],
  [/set comment\b/, "--comment PREFIX"],
  [/set ragged/, "--ragged"],
  [/set comments/, "--comments"],
  [/set nonFinite/, "--non-finite"],
  [/jsonSequence/, "the format json-sequence"],
  [/set flushAtEnd/, "--flush-at-end"],
  [/set inline/, "--inline"],
  [/set lenient/, "--lenient"],
  [/set (?:the )?encoding/, "--encoding LABEL"],
  [/fallbackEncoding/, "--fallback-encoding LABEL"],
  [/malformed/, "--malformed replace"],
  [/maxDepth/, "--max-depth N"],
  [/maxBuffered/, "--max-buffered N"],
  [/maxSize/, "--max-size N"],
  [/maxHeadSize/, "--max-head-size N"],
  [/maxParts/, "--max-parts N"],
  [/maxFields/, "--max-fields N"],
  [/maxElements/, "--max-elements N"],
  [/maxExpansion/, "--max-expansion N"],
  [/set fragment/, "--fragment"],
  [/set entities/, "--entities JSON"],
  [/set pieces/, "--pieces"],
  [/maxLength/, "--max-length N"],
  [/as bytes/, "--bytes"],
];

const QUOTED = /"(?:[^"\\]|\\.)*"/g;

/** The flags for the library's options that a message recommends. What it quotes is input. */
export function flagsFor(message: string): string[] {
  const advice = message.replace(QUOTED, '""');
  return FLAG_FOR_OPTION.flatMap(([words, flag]) => (words.test(advice) ? flag : []));
}
