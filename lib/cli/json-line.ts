import { RespPush } from "dripfeed/formats";
import { isHighSurrogate } from "../input/chunks.js";

const PIECE = 65536;

/** What stands for a value that JSON has no form for. */
function tagged(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (value instanceof Uint8Array) {
    return { $bytes: Buffer.from(value.buffer, value.byteOffset, value.length).toString("base64") };
  }
  if (value instanceof Map) return { $map: [...value] };
  if (value instanceof Set) return { $set: [...value] };
  if (value instanceof Error) return { $error: value.message };
  if (value instanceof RespPush) return { $push: value.values };
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

function scalar(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  return Object.is(value, -0) ? "-0" : (JSON.stringify(value) ?? "null");
}

/** A string in quotes, a piece at a time: escaped, it may be six times as long. */
function* inPieces(text: string): Generator<string> {
  for (let from = 0, to; from < text.length; from = to) {
    to = from + PIECE - +isHighSurrogate(text.charCodeAt(from + PIECE - 1));
    yield JSON.stringify(text.slice(from, to)).slice(
      from === 0 ? 0 : 1,
      to < text.length ? -1 : undefined,
    );
  }
}

const isLong = (value: unknown): value is string =>
  typeof value === "string" && value.length > PIECE;

interface Open {
  readonly original: unknown;
  readonly container: Record<string | number, unknown>;
  readonly keys: string[] | undefined;
  readonly length: number;
  index: number;
}

/**
 * Unlike `JSON.stringify`, this loses nothing, and takes any depth that a parser can produce. The
 * line comes in pieces, since the whole of it would take many times the memory of the value.
 */
function* jsonLine(root: unknown): Generator<string> {
  const open: Open[] = [];
  const enclosing = new Set<unknown>();
  let line = "";
  for (let original = root; ;) {
    const value = tagged(original);
    if (isLong(value)) {
      yield line;
      yield* inPieces(value);
      line = "";
    } else if (typeof value !== "object" || value === null) line += scalar(value);
    else {
      if (enclosing.size === enclosing.add(original).size)
        throw new TypeError("a value contains itself");
      const container = value as Open["container"];
      const keys = Array.isArray(value)
        ? undefined
        : Object.keys(value).filter((key) => container[key] !== undefined);
      open.push({
        original,
        container,
        keys,
        length: (keys ?? (value as unknown[])).length,
        index: 0,
      });
      line += keys ? "{" : "[";
    }
    let top = open.at(-1);
    for (; top && top.index === top.length; top = open.at(-1)) {
      line += top.keys ? "}" : "]";
      enclosing.delete(open.pop()!.original);
    }
    if (!top) return yield `${line}\n`;
    if (line.length >= PIECE) {
      yield line;
      line = "";
    }
    const key = top.keys?.[top.index];
    if (top.index > 0) line += ",";
    if (isLong(key)) {
      yield line;
      yield* inPieces(key);
      line = ":";
    } else if (key !== undefined) line += `${JSON.stringify(key)}:`;
    original = top.container[key ?? top.index];
    top.index++;
  }
}

/** A line for each value, in pieces of a size that is worth a write. */
export function* jsonLines(values: readonly unknown[]): Generator<string> {
  let text = "";
  for (const value of values) {
    for (const piece of jsonLine(value)) {
      if ((text += piece).length < PIECE) continue;
      yield text;
      text = "";
    }
  }
  if (text !== "") yield text;
}
