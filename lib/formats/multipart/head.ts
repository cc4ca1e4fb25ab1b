// The head of a part.
import { expected, type Parser, peek, rule } from "dripfeed";
import { literal, takeLatin1 } from "dripfeed/bytes";
import { once } from "../common.js";
import { type HttpFields, isBlank, trimBlanks } from "../http/syntax.js";
import { parameters, textOf } from "./parameters.js";

/** What `multipart` emits first for each part. */
export interface MultipartHead {
  readonly type: "head";
  readonly name: string | undefined;
  /** The sender's text, which is no safe path. */
  readonly filename: string | undefined;
  /** As it was sent, with its parameters. */
  readonly contentType: string | undefined;
  readonly headers: HttpFields;
}

const CR = 0x0d;

function headOf(headers: HttpFields): MultipartHead {
  const valueOf = (wanted: string): string | undefined =>
    headers.find(([name]) => name.length === wanted.length && name.toLowerCase() === wanted)?.[1];
  const disposition = parameters(valueOf("content-disposition") ?? "");
  const [name, filename] = [textOf(disposition, "name"), textOf(disposition, "filename")];
  return { type: "head", name, filename, contentType: valueOf("content-type"), headers };
}

/** RFC 5322's fields, and the empty line after them. */
export const partHead = /* @__PURE__ */ once((): Parser<MultipartHead, number> =>
  rule("head", function* () {
    const headers: HttpFields = [];
    while ((yield* peek<number>()) !== CR) {
      const name = yield* takeLatin1(/[!-9;-~]/);
      if (name === "") yield* expected("a field name or an empty line");
      yield* literal(":");
      let value = "";
      do {
        value += yield* takeLatin1(/[^\r\n]/);
        yield* literal("\r\n");
      } while (isBlank(yield* peek<number>()));
      headers.push([name, trimBlanks(value)]);
    }
    yield* literal("\r\n");
    return headOf(headers);
  }),
);
