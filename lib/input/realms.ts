// Jest and `node:vm` run code in a realm of its own, where `instanceof` fails on Node's objects.

/** The name of a value's built-in class. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || classOf(value) === "RegExp";
}

// V8 keeps a typed array of up to this length in its own heap, where a copy costs half of a view.
const LONGEST_CHEAP_COPY = 64;

const viewOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Bytes as a plain `Uint8Array`. A `Buffer` would not do: its `slice` shares memory. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  // One that is empty may have lost its buffer, which making a view brings to light.
  if (length === 0) return viewOf(bytes);
  if (bytes.constructor === Uint8Array) return bytes;
  return length <= LONGEST_CHEAP_COPY ? new Uint8Array(bytes) : viewOf(bytes);
}

export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return plainBytes(value);
  if (ArrayBuffer.isView(value)) return viewOf(value);
  const isBuffer = typeof value === "object" && /^(Shared)?ArrayBuffer$/.test(classOf(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}
