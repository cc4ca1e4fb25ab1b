import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Location, ParseError, Parser } from "dripfeed";
import * as formats from "dripfeed/formats";
import { quote } from "../errors/quoting.js";
import { asUsage, COMMON_FLAGS, count, type Flags, UsageError } from "./arguments.js";
import { pathOf, xmlSpelling } from "./paths.js";

type Grammar = Parser<unknown, never, unknown>;

export interface Listeners {
  readonly onError: ((error: ParseError) => void) | undefined;
  readonly onNotice: (notice: { message: string; location?: Location }) => void;
}

interface Format {
  readonly flags: readonly (keyof Flags)[];
  make(flags: Flags, listeners: Listeners): Grammar;
}

// `--bigint` is always in force. The flag stays for the scripts that give it.
const JSON_FLAGS = ["bigint", "non-finite", "comments", "max-size"] as const;

function jsonOptions(flags: Flags): formats.JsonOptions {
  const { path, comments } = flags;
  if (flags["with-path"] && path === undefined) throw new UsageError("--with-path needs --path");
  return {
    path: pathOf(path),
    withPath: flags["with-path"],
    bigint: true,
    nonFinite: flags["non-finite"],
    comments,
    maxSize: count(flags, "max-size"),
  };
}

function csvOptions(flags: Flags): formats.CsvOptions {
  return {
    header: flags.columns?.split(",") ?? flags.header,
    replacesHeader: flags.header,
    delimiter: flags.delimiter?.replace(/^(tab|\\t)$/, "\t"),
    quote: flags["no-quote"] || /^(?:false|none|)$/.test(flags.quote ?? '"') ? false : flags.quote,
    escape: flags.escape,
    comment: flags.comment,
    ragged: flags.ragged,
    skipRows: count(flags, "skip-rows"),
    trim: flags["no-trim"] ? false : flags.trim,
    skipEmptyRows: !flags["keep-empty-rows"],
    maxSize: count(flags, "max-size"),
    maxFields: count(flags, "max-fields"),
  };
}

function entitiesOf(text: string | undefined): Record<string, string> | undefined {
  try {
    return text === undefined ? undefined : (JSON.parse(text) as Record<string, string>);
  } catch {
    throw new UsageError(`--entities takes a JSON object, such as '{"copy": "©"}'`);
  }
}

const FORMATS: Record<string, Format> = {
  lines: {
    flags: ["max-length"],
    make: (flags) => formats.lines({ maxLength: count(flags, "max-length") }),
  },
  json: {
    flags: [...JSON_FLAGS, "path", "with-path"],
    make: (flags) => formats.json(jsonOptions(flags)),
  },
  "json-sequence": {
    flags: [...JSON_FLAGS, "path", "with-path"],
    make: (flags) => formats.jsonSequence(jsonOptions(flags)),
  },
  "partial-json": {
    flags: [...JSON_FLAGS, "lenient"],
    make: (flags) => formats.partialJson({ ...jsonOptions(flags), lenient: flags.lenient }),
  },
  ndjson: {
    flags: [...JSON_FLAGS, "keep-going"],
    make: (flags, { onError }) => formats.ndjson({ ...jsonOptions(flags), onError }),
  },
  csv: {
    flags: [
      "header",
      "columns",
      "delimiter",
      "quote",
      "no-quote",
      "escape",
      "comment",
      "ragged",
      "skip-rows",
      "trim",
      "no-trim",
      "keep-empty-rows",
      "max-size",
      "max-fields",
      "keep-going",
    ],
    make: (flags, listeners) => formats.csv({ ...csvOptions(flags), ...listeners }),
  },
  sse: {
    flags: ["flush-at-end", "max-size"],
    make: (flags, { onNotice }) =>
      formats.sse({
        // Unless it is asked for, the command drops the last event itself, and says so.
        flushAtEnd: true,
        maxSize: count(flags, "max-size"),
        onUnknown: (line) => onNotice({ message: `this line is no field: ${quote(line)}` }),
      }),
  },
  resp: {
    flags: ["bytes", "inline", "max-size", "max-elements"],
    make: (flags) =>
      formats.resp({
        bytes: flags.bytes,
        inline: flags.inline,
        maxSize: count(flags, "max-size"),
        maxElements: count(flags, "max-elements"),
      }),
  },
  multipart: {
    flags: ["boundary", "content-type", "max-head-size", "max-parts", "lenient"],
    make(flags) {
      const { boundary, "content-type": contentType } = flags;
      if (!boundary && !contentType)
        throw new UsageError("multipart needs --boundary or --content-type");
      const limits = {
        maxHeadSize: count(flags, "max-head-size"),
        maxParts: count(flags, "max-parts"),
      };
      return formats.multipart({ boundary, contentType, lenient: flags.lenient, ...limits });
    },
  },
  xml: {
    flags: [
      "path",
      "namespaces",
      "markup",
      "pieces",
      "fragment",
      "entities",
      "lenient",
      "max-size",
      "max-expansion",
    ],
    make: (flags, { onNotice }) =>
      formats.xml({
        path: pathOf(flags.path) as string[] | undefined,
        onNotice: ({ message }: { message: string }) =>
          onNotice({ message: message + xmlSpelling(flags.path!) }),
        namespaces: flags.namespaces,
        markup: flags.markup,
        pieces: flags.pieces,
        fragment: flags.fragment,
        entities: entitiesOf(flags.entities),
        lenient: flags.lenient,
        maxSize: count(flags, "max-size"),
        maxExpansion: count(flags, "max-expansion"),
      }),
  },
  "http-requests": {
    flags: ["max-head-size"],
    make: (flags) => formats.httpRequests({ maxHeadSize: count(flags, "max-head-size") }),
  },
  "http-responses": {
    flags: ["max-head-size", "method", "lenient"],
    make: (flags) =>
      formats.httpResponses({
        maxHeadSize: count(flags, "max-head-size"),
        method: flags.method,
        lenient: flags.lenient,
      }),
  },
};

async function compileFromNowOn(): Promise<void> {
  try {
    (await import("../compile/hosts/hooks.js")).registerHooks();
  } catch {
    // Without Babel or Node's hooks, the grammar runs as it is written.
  }
}

async function importGrammar(path: string): Promise<Grammar> {
  if (!/[./\\]/.test(path)) {
    throw new UsageError(
      `${JSON.stringify(path)} is no format: use ${Object.keys(FORMATS).join(", ")} or a module's path`,
    );
  }
  if (!existsSync(path)) throw new UsageError(`there is no grammar module at ${path}`);
  await compileFromNowOn();
  const module = (await import(pathToFileURL(path).href).catch((error: unknown) => {
    const needsLoader = /\.m?tsx?$/.test(path) && /Unknown file extension/.test(String(error));
    const why = needsLoader
      ? "this Node does not read TypeScript: install tsx, and set NODE_OPTIONS=--import=tsx"
      : String(error);
    throw new UsageError(`${path} cannot be loaded as a grammar module: ${why}`);
  })) as { default?: Partial<Grammar> };
  if (typeof module.default?.chain === "function") return module.default as Grammar;
  throw new UsageError(`${path} must default-export a parser`);
}

export const keyOf = (name: string): string => name.replace(/[A-Z]/, (c) => `-${c.toLowerCase()}`);

export const isFormat = (name: string): boolean => Object.hasOwn(FORMATS, keyOf(name));

export async function grammarFor(
  name: string,
  flags: Flags,
  listeners: Listeners,
): Promise<Grammar> {
  const format = isFormat(name) ? FORMATS[keyOf(name)] : undefined;
  const grammar = format ? asUsage(() => format.make(flags, listeners)) : await importGrammar(name);
  const given = Object.keys(flags) as (keyof Flags)[];
  const stray = given.find((flag) => !(flag in COMMON_FLAGS) && !format?.flags.includes(flag));
  if (stray) throw new UsageError(`--${stray} does not apply to ${name}`);
  return grammar;
}
