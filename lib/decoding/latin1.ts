const CHARS_PER_CALL = 8192;

/** One character for each byte. `TextDecoder`'s "latin1" is really windows-1252. */
export function toLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let from = 0; from < bytes.length; from += CHARS_PER_CALL) {
    const part =
      bytes.length > CHARS_PER_CALL ? bytes.subarray(from, from + CHARS_PER_CALL) : bytes;
    text += String.fromCharCode.apply(undefined, part as unknown as number[]);
  }
  return text;
}
