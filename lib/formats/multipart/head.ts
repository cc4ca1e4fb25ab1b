// The head of a part.
import { choice, expected, followedBy, type Parser, peek, refuse, rule } from "dripfeed";
import { literal, takeLatin1 } from "dripfeed/bytes";
import { once } from "../common.js";
import { endsLine, type HttpFields, isBlank, trimBlanks } from "../http/syntax.js";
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

export const BARE_LINE_FEED = "this line ends in a bare LF; to accept it, set lenient";

export const valueOf = (headers: HttpFields, wanted: string): string | undefined =>
  headers.find(([name]) => name.length === wanted.length && name.toLowerCase() === wanted)?.[1];

function headOf(headers: HttpFields): MultipartHead {
  const disposition = parameters(valueOf(headers, "content-disposition") ?? "");
  const [name, filename] = [textOf(disposition, "name"), textOf(disposition, "filename")];
  return { type: "head", name, filename, contentType: valueOf(headers, "content-type"), headers };
}

/** RFC 5322's fields, and the empty line after them. */
export const headWith = (lineEnd: Parser<unknown, number>): Parser<MultipartHead, number> =>
  rule("head", function* () {
    const headers: HttpFields = [];
    while (!endsLine(yield* peek<number>())) {
      const name = yield* takeLatin1(/[!-9;-~]/);
      if (name === "") yield* expected("a field name or an empty line");
      yield* literal(":");
      let value = "";
      do {
        value += yield* takeLatin1(/[^\r\n]/);
        yield* lineEnd;
      } while (isBlank(yield* peek<number>()));
      headers.push([name, trimBlanks(value)]);
    }
    yield* lineEnd;
    return headOf(headers);
  });

export const partHead = /* @__PURE__ */ once(() => {
  const bareLineFeed = followedBy(literal("\n")).chain(() => refuse(BARE_LINE_FEED));
  return headWith(choice(literal("\r\n"), bareLineFeed));
});
