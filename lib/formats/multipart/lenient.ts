// Multipart as cameras, ffmpeg, GraphQL servers and hand-made clients write it.
import {
  accept,
  attempt,
  choice,
  end,
  optional,
  parameterized,
  type Parser,
  preceded,
  refuse,
  rule,
} from "dripfeed";
import { literal, regex, skipWhile, takeSome, takeSomeUntil } from "dripfeed/bytes";
import { fromLatin1, once } from "../common.js";
import {
  boundedHead,
  epilogue,
  type Events,
  type Limits,
  preamble,
  restOfDelimiter,
  send,
  shown,
  undashedLine,
} from "./grammar.js";
import { headWith, type MultipartHead, valueOf } from "./head.js";

const CR = 0x0d;
const JSON_TYPE = /^[^;]*[/+]json[ \t]*(?:;|$)/i;

const head = /* @__PURE__ */ once(() => headWith(regex(/\r?\n/, "a line break")));

/** The stream may also stop on a boundary line. */
const restOfLine = /* @__PURE__ */ once(() => choice(restOfDelimiter(), regex(/[ \t]*\r?$/)));

function lengthOf({ headers }: MultipartHead): number | undefined {
  const written = valueOf(headers, "content-length") ?? "";
  return /^\d{1,15}$/.test(written) ? Number(written) : undefined;
}

/**
 * The parts, where `line` is the boundary as this sender spells it. Each kind of body emits its
 * end as soon as that is certain, and gives what follows the boundary on the next delimiter line.
 */
function parts(line: string, firstRest: string, limits: Limits): Events<void> {
  const [afterCrlf, afterLf] = [fromLatin1(`\r\n${line}`), fromLatin1(`\n${line}`)];
  const delimiter = choice(literal(afterCrlf), literal(afterLf));
  const dashBoundary = literal(afterLf.subarray(1));
  const piece = optional(takeSomeUntil(afterCrlf, afterLf));
  const delimiterLine: Parser<string, number> = attempt(preceded(dashBoundary, restOfLine()));
  const nextHead = boundedHead(head(), limits);

  const counted = parameterized("body", function* (length: number) {
    for (let left = length; left > 0;) {
      if (yield* accept(end)) {
        yield* refuse(
          `the input lacks ${left} of the ${length} bytes of the part's Content-Length`,
        );
      }
      const bytes = yield* takeSome(left);
      left -= bytes.length;
      yield* send({ type: "body", bytes });
    }
    yield* send({ type: "end" });
    yield* skipWhile(/[ \t\r\n]/);
    if (yield* accept(end)) return "";
    return yield* choice(
      delimiterLine,
      refuse(
        `no boundary follows the ${length} bytes of the part's Content-Length; if that is wrong, read without lenient, which ignores it`,
      ),
    );
  });

  const delimited = parameterized("body", function* (isJson: boolean) {
    let passed: Uint8Array | undefined = yield* optional(dashBoundary);
    do {
      // No line of JSON begins with two dashes, so the rest of this one need not be waited for.
      if (passed && isJson && line.startsWith("--")) {
        yield* send({ type: "end" });
        return yield* choice(restOfLine(), refuse("other text follows this boundary on its line"));
      }
      if (passed) {
        const rest = yield* optional(restOfLine());
        if (rest !== undefined) {
          // Among bare line feeds, a CR is the last byte of the body.
          const isBody = passed[0] === CR && !(firstRest + rest).includes("\r");
          if (isBody) yield* send({ type: "body", bytes: Uint8Array.of(CR) });
          yield* send({ type: "end" });
          return rest;
        }
        yield* send({ type: "body", bytes: passed.slice() });
      }
      for (let bytes = yield* piece; bytes; bytes = yield* piece) {
        yield* send({ type: "body", bytes });
      }
      passed = yield* optional(delimiter);
    } while (passed);
    return yield* refuse(`the input ends inside a part, before the boundary ${shown(line)}`);
  });

  return rule("multipart", function* () {
    for (let rest = firstRest, count = 0; !rest.startsWith("--");) {
      if (yield* accept(regex(/[\r\n]{0,4}$/))) return;
      const doubled = yield* optional(delimiterLine);
      if (doubled !== undefined) {
        rest = doubled;
        continue;
      }
      const part = yield* nextHead(count++);
      yield* send(part);
      const length = lengthOf(part);
      if (length !== undefined) rest = yield* counted(length);
      else rest = yield* delimited(JSON_TYPE.test(part.contentType ?? ""));
    }
    yield* epilogue();
  });
}

/** The first delimiter line shows whether the sender puts "--" before the boundary. */
export function lenientBody(boundary: string, limits: Limits): Events<void> {
  const spelt = (line: string): Parser<Events<void>, number> =>
    attempt(preceded(literal(line), restOfLine())).map((rest) => parts(line, rest, limits));
  const firstLine = choice(
    spelt(`--${boundary}`),
    preceded(undashedLine(boundary), spelt(boundary)),
  );
  return preamble(optional(firstLine), boundary).chain((rest) => rest);
}
