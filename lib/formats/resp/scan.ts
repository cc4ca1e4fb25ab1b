// The shortcuts in front of a reply, and of each member of a reply that has not all arrived.
import type { ByteView } from "dripfeed/bytes";
import { Code } from "../common.js";
import { DOUBLE, toDouble } from "./scalars.js";
import { errorReply, RespPush, type RespValue, toMap } from "./values.js";

const enum Type {
  SimpleString = 0x2b,
  SimpleError = 0x2d,
  Integer = 0x3a,
  BulkString = 0x24,
  Array = 0x2a,
  Null = 0x5f,
  Boolean = 0x23,
  Double = 0x2c,
  Map = 0x25,
  Set = 0x7e,
  Push = 0x3e,
}

const enum Bound {
  /** Any number of this many digits is exact. */
  Digits = 15,
  ShortestValue = 3,
  Levels = 8,
  CallsForEachLevel = 4,
}

/** Whether CRLF stands at `at`. If so, it moves the view past that. */
function passesLineEnd(view: ByteView, input: Uint8Array, at: number): boolean {
  view.at = at + 2;
  return at + 2 <= view.end && input[at] === Code.CR && input[at + 1] === Code.LF;
}

/** A type that is one line of text, from the byte after that of the type. */
function textual(view: ByteView, type: number, from: number): RespValue | undefined {
  const { input, end } = view;
  let to = from;
  while (to < end && input[to] !== Code.CR && input[to] !== Code.LF) to++;
  const text = passesLineEnd(view, input, to) ? view.utf8(from, to) : undefined;
  if (text === undefined || type === Type.SimpleString) return text;
  if (type === Type.SimpleError) return errorReply(text);
  if (type === Type.Null) return text === "" ? null : undefined;
  if (type === Type.Boolean) return text === "t" || (text === "f" ? false : undefined);
  return type === Type.Double && DOUBLE.test(text) ? toDouble(text) : undefined;
}

function aggregate(
  view: ByteView,
  type: number,
  size: number,
  asBytes: boolean,
  levels: number,
): RespValue | undefined {
  const count = type === Type.Map ? 2 * size : size;
  if (levels === 0 || count * Bound.ShortestValue > view.end - view.at) return undefined;
  const members = new Array<RespValue>(count);
  for (let i = 0; i < count; i++) {
    const member = scanValue(view, asBytes, levels - 1);
    if (member === undefined) return undefined;
    members[i] = member;
  }
  if (type === Type.Array) return members;
  if (type === Type.Map) return toMap(members);
  return type === Type.Set
    ? new Set(members)
    : type === Type.Push
      ? new RespPush(members)
      : undefined;
}

/** A value with at most `levels` aggregates inside one another. */
function scanValue(view: ByteView, asBytes: boolean, levels: number): RespValue | undefined {
  const { input, end } = view;
  let { at } = view;
  if (at + Bound.ShortestValue > end) return undefined;
  const type = input[at++];
  if (
    type === Type.SimpleString ||
    type === Type.SimpleError ||
    type === Type.Null ||
    type === Type.Boolean ||
    type === Type.Double
  )
    return textual(view, type, at);

  const isNegative = input[at] === Code.Minus;
  const from = isNegative ? ++at : at;
  let number = 0;
  for (let digit; at < end && (digit = input[at] - 0x30) >= 0 && digit <= 9; at++)
    number = number * 10 + digit;
  if (at === from || at - from > Bound.Digits || !passesLineEnd(view, input, at)) return undefined;

  if (type === Type.Integer) return isNegative ? 0 - number : number;
  if (isNegative) {
    const isNull =
      number === 1 && at === from + 1 && (type === Type.BulkString || type === Type.Array);
    return isNull ? null : undefined;
  }
  if (type !== Type.BulkString) return aggregate(view, type, number, asBytes, levels);
  const to = at + 2 + number;
  if (to > end || !passesLineEnd(view, input, to)) return undefined;
  return asBytes === true ? input.slice(at + 2, to) : view.utf8(at + 2, to);
}

const levelsFor = (view: ByteView): number =>
  view.depthLeft > Bound.Levels * Bound.CallsForEachLevel ? Bound.Levels : 0;

export function scanReply(
  view: ByteView,
  asBytes: boolean,
  maxSize: number,
  maxElements: number,
): RespValue | undefined {
  const { at } = view;
  const reply = scanValue(view, asBytes, levelsFor(view));
  const size = view.at - at;
  // A reply that is too short to hold too many elements need not have them counted.
  return size <= maxSize && size <= (maxElements + 1) * Bound.ShortestValue ? reply : undefined;
}

/** How many values there are inside one. It is `NaN` where a key or a member may have been repeated. */
export function elementsIn(value: RespValue): number {
  if (typeof value !== "object") return 0;
  if (Array.isArray(value))
    return value.reduce((sum: number, member) => sum + 1 + elementsIn(member), 0);
  return value instanceof Map || value instanceof Set || value instanceof RespPush ? NaN : 0;
}

export function scanMember(view: ByteView, asBytes: boolean, room: number): RespValue | undefined {
  const member = scanValue(view, asBytes, levelsFor(view));
  return member !== undefined && elementsIn(member) <= room ? member : undefined;
}
