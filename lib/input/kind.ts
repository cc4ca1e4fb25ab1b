/** What the elements of an input are. */
export const enum Kind {
  Text,
  Bytes,
  Items,
}

/** An offset, where there may be none. */
export type Offset = number | undefined;

export const KIND_NAMES = ["text", "bytes", "items"] as const;
