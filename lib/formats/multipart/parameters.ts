// The parameters of Content-Type and Content-Disposition: RFC 2045, RFC 7578, RFC 8187 and HTML.
import { fromLatin1 } from "../common.js";
import { trimBlanks } from "../http/syntax.js";

// Browsers do not escape a backslash, so where `\"` cannot be an escape it ends the value.
const PARAMETER =
  /;[ \t]*([^\s;=]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"(?=[ \t]*(?:;|$))|"([^"]*)"|([^;]*))/gs;

/** By name in lower case. Of two with one name, the first counts. */
export function parameters(field: string): Map<string, string> {
  const found = new Map<string, string>();
  for (let match; (match = PARAMETER.exec(field));) {
    const [, written, escaped, literal, bare] = match;
    const name = written.toLowerCase();
    const quoted = escaped?.includes("\\")
      ? escaped.replace(/\\(["\\])/g, "$1")
      : (escaped ?? literal);
    if (!found.has(name)) found.set(name, quoted ?? trimBlanks(bare));
  }
  return found;
}

const percentDecoded = (text: string, which: RegExp): string =>
  text.replace(which, (code) => String.fromCharCode(parseInt(code.slice(1), 16)));

/** `bytes` has a character for each byte. */
function decoded(bytes: string, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    // Without `stream`, Node 20 reads windows-1252 as Latin-1.
    return decoder.decode(fromLatin1(bytes), { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** A name or a file name as the sender meant it. */
export function textOf(found: Map<string, string>, name: string): string | undefined {
  const [, charset, encoded] = /^([\w-]+)'[^']*'(.*)$/s.exec(found.get(`${name}*`) ?? "") ?? [];
  const extended = charset && decoded(percentDecoded(encoded, /%[0-9a-f]{2}/gi), charset);
  const plain = found.get(name);
  if (extended !== undefined || plain === undefined) return extended;
  if (!/[%\x80-\xff]/.test(plain)) return plain;
  const bytes = percentDecoded(plain, /%(?:0A|0D|22)/g);
  return decoded(bytes, "utf-8") ?? bytes;
}
