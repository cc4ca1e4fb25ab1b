// What replies are delivered as.

/** An error reply. It is delivered like any other value, and not thrown. */
export class RespError extends Error {
  override name = "RespError";
}

/** Data that the server sent unasked, such as a published message. It answers no command. */
export class RespPush {
  constructor(readonly values: RespValue[]) {}
}

/** An integer is a number where that is exact, and otherwise a bigint, as a big number always is. */
export type RespValue =
  | string
  | Uint8Array
  | number
  | bigint
  | boolean
  | null
  | RespValue[]
  | Set<RespValue>
  | Map<RespValue, RespValue>
  | RespError
  | RespPush;

export function toMap(flat: RespValue[]): Map<RespValue, RespValue> {
  const map = new Map<RespValue, RespValue>();
  for (let i = 0; i < flat.length; i += 2) map.set(flat[i], flat[i + 1]);
  return map;
}

/** A stack trace would only show the parser, and would take ten times the memory of the error. */
export function errorReply(message: string): RespError {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, "stackTraceLimit", 0);
  const error = new RespError(message);
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  return error;
}
