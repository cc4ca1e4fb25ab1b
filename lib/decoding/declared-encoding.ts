import { withDefaults } from "../combinators/defaults.js";
import type { Parser } from "../engine/parser.js";
import type { Options } from "../engine/settings.js";
import { requireFunction } from "../errors/arguments.js";
import { join } from "../input/chunks.js";
import type { Codec } from "./codecs.js";
import { toLatin1 } from "./latin1.js";
import { SniffingCodec } from "./sniffing-codec.js";

type Find = (start: string) => string | null | undefined;

const LONGEST_START = 4096;
const WAY_OUT = "to say which it is, set encoding";

/** `TextDecoder` would read either of these as Windows-1252. */
const LATIN1 = /^(?:iso[-_]8859-1|latin1)$/i;
const ASCII = /^(?:us-)?ascii$/i;

/** An encoding in which each byte up to `highest` is the character of its number. */
class IdentityCodec implements Codec {
  malformedAt: number | undefined = undefined;
  decoded = 0;

  constructor(
    private readonly highest: number,
    private readonly fatal: boolean,
  ) {}

  decode(bytes: Uint8Array): string {
    const bad =
      this.fatal && this.highest < 0xff ? bytes.findIndex((byte) => byte > this.highest) : -1;
    if (bad >= 0) this.malformedAt = this.decoded + bad;
    else this.decoded += bytes.length;
    const text = toLatin1(bad < 0 ? bytes : bytes.subarray(0, bad));
    return this.highest < 0xff ? text.replace(/[\x80-\xff]/g, "\ufffd") : text;
  }
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Holds the first bytes back until `find` has said what they declare. */
class DeclaredCodec extends SniffingCodec {
  private held: Uint8Array | undefined = new Uint8Array(0);
  private isDeclared = false;

  constructor(
    options: Options,
    private readonly find: Find,
  ) {
    super(options);
  }

  override decode(chunk: Uint8Array, last: boolean): string {
    if (this.held === undefined) return super.decode(chunk, last);
    const bytes = this.held.length > 0 ? (join([this.held, chunk]) as Uint8Array) : chunk;
    const start = toLatin1(bytes.subarray(0, LONGEST_START));
    // Without its mark and its NULs, ASCII is the same in UTF-16 as in the rest.
    const label = this.find(start.replace(/^[\xef\xbb\xbf\xfe\xff]{1,3}/, "").replaceAll("\0", ""));
    if (label === undefined && !last && bytes.length < LONGEST_START) {
      this.held = bytes.slice();
      return "";
    }
    this.held = undefined;
    if (label) this.problem = this.adopt(label, start);
    return this.problem === undefined ? super.decode(bytes, last) : "";
  }

  protected override create(): Codec {
    const highest = LATIN1.test(this.encoding) ? 0xff : ASCII.test(this.encoding) ? 0x7f : 0;
    if (!this.isDeclared || highest === 0) return super.create();
    return new IdentityCodec(highest, this.options.malformed !== "replace");
  }

  /** Takes the encoding that the input declares, or says why that cannot be its own. */
  private adopt(label: string, start: string): string | undefined {
    const declares = `the input declares the encoding ${JSON.stringify(label.slice(0, 40))}`;
    const name = standardName(label);
    if (name === undefined)
      return `${declares}, which cannot be read; to read it as another, set encoding`;
    const wide = /^(?:\xff\xfe|[^\0]\0)/.test(start)
      ? "UTF-16LE"
      : /^(?:\xfe\xff|\0)/.test(start)
        ? "UTF-16BE"
        : undefined;
    const actual = wide ?? (start.startsWith("\xef\xbb\xbf") ? "UTF-8" : undefined);
    const fits = actual ? name.startsWith(wide ? "utf-16" : "utf-8") : !name.startsWith("utf-16");
    if (!fits)
      return `${declares}, but begins ${actual ? `as ${actual}` : "with one byte to a character"}; ${WAY_OUT}`;
    this.encoding = wide ?? (name === "utf-8" ? "UTF-8" : label);
    this.isDeclared = true;
    return undefined;
  }
}

/**
 * `parser`, for input that names its own encoding near its start. `find` is shown the ASCII of what
 * has come, and gives the encoding's label, `null` if none is declared, or `undefined` to see more.
 * It is not asked about strings, nor if the option `encoding` is given.
 *
 * ```ts
 * const script = withDeclaredEncoding(each(line), (start) =>
 *   start.includes("\n") ? (/^#.*coding: ([\w-]+)/.exec(start)?.[1] ?? null) : undefined,
 * );
 * ```
 */
export function withDeclaredEncoding<Value, Emitted>(
  parser: Parser<Value, string, Emitted>,
  find: (start: string) => string | null | undefined,
): Parser<Value, string, Emitted> {
  requireFunction(find, "withDeclaredEncoding");
  const codecFor = (options: Options): SniffingCodec | undefined =>
    options.encoding === undefined ? new DeclaredCodec(options, find) : undefined;
  return withDefaults(parser, { codecFor });
}
