// The parameters of Content-Type and Content-Disposition: RFC 2045, 2231, 7578 and 8187, and HTML.
import { fromLatin1, once } from "../common.js";
import { trimBlanks } from "../http/syntax.js";

const parameter = /* @__PURE__ */ once(() => {
  const name = String.raw`[ \t]*([^\s;=]+)[ \t]*=[ \t]*`;
  const another = String.raw`[ \t,;][\w*-]+="`;
  const closer = String.raw`"(?=[ \t;]*$|[ \t]*;[ \t;]*[^\s;="]+[ \t]*=|[ \t,]*${another})`;
  const escaped = String.raw`"((?:[^"\\]|\\.)*)`;
  // Some senders escape nothing, so a quote or a backslash may stand for itself.
  const raw = String.raw`"((?:(?!${another}).)*?)`;
  const values = [escaped + closer, raw + closer, `${escaped}"(?=[ \t]*;)`, '"([^"]*)"', "([^;]*)"];
  return new RegExp(`(?:;|(?<=")[ \t,])${name}(?:${values.join("|")})`, "gs");
});

/** By name in lower case. Of two with one name, the first counts. */
export function parameters(field: string): Map<string, string> {
  const found = new Map<string, string>();
  const pattern = parameter();
  for (let match; (match = pattern.exec(field));) {
    const name = match[1].toLowerCase();
    const escaped = match[2] ?? match[4];
    const quoted = escaped?.includes("\\")
      ? escaped.replace(/\\(["\\])/g, "$1")
      : (escaped ?? match[3] ?? match[5]);
    if (!found.has(name)) found.set(name, quoted ?? trimBlanks(match[6]));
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

/** RFC 8187: a charset, a language and percent-encoded bytes. */
function extendedValue(written: string | undefined): string | undefined {
  const [, charset, encoded] = /^([\w-]*)'[^']*'(.*)$/s.exec(written ?? "") ?? [];
  if (charset === undefined) return undefined;
  return decoded(percentDecoded(encoded, /%[0-9a-f]{2}/gi), charset || "utf-8");
}

function plainValue(written: string | undefined): string | undefined {
  if (written === undefined || !/[%\x80-\xff]/.test(written)) return written;
  const bytes = percentDecoded(written, /%(?:0A|0D|22)/g);
  return decoded(bytes, "utf-8") ?? bytes;
}

/** RFC 2231: a value in numbered sections, of which those with a star are percent-encoded. */
function continuedValue(found: Map<string, string>, name: string): string | undefined {
  let joined = "";
  for (let i = 0; ; i++) {
    const section = found.get(`${name}*${i}*`) ?? found.get(`${name}*${i}`)?.replaceAll("%", "%25");
    if (section === undefined) {
      if (i === 0) return undefined;
      if (found.has(`${name}*0*`)) return extendedValue(joined);
      return plainValue(percentDecoded(joined, /%[0-9a-f]{2}/gi));
    }
    joined += section;
  }
}

/** A name or a file name as the sender meant it. */
export function textOf(found: Map<string, string>, name: string): string | undefined {
  for (const key of found.keys()) {
    if (!key.includes("*")) continue;
    const starred = extendedValue(found.get(`${name}*`)) ?? continuedValue(found, name);
    return starred ?? plainValue(found.get(name));
  }
  return plainValue(found.get(name));
}
