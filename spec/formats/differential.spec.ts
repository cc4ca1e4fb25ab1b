import assert from "node:assert/strict";
import { createRequire } from "node:module";
import test from "ava";
import { parse as parseCsv } from "csv-parse/sync";
import { ParseError } from "dripfeed";
import { csv, httpRequests, json, ndjson, sse } from "dripfeed/formats";
import { createParser } from "eventsource-parser";
import fc from "fast-check";
import { cuts, damaged, oneOf } from "../support/damage.js";
import { joinBodies } from "../support/http.js";
import { collect, cutAt, utf8 } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const RUNS = runsOf(8259, 500);

function attempt(run: () => unknown) {
  try {
    return run();
  } catch {
    return "refused";
  }
}

function ours(parser: any, input: Uint8Array, at: number[]) {
  const { values, error } = collect(parser, cutAt(input, at));
  assert.ok(error === undefined || error instanceof ParseError, error);
  return error ? "refused" : values;
}

const agree = (t: any, property: fc.IProperty<any>) => t.notThrows(() => fc.assert(property, RUNS));
const JSON_DEBRIS = '{}[]",:\\u01.-+eE \t';

test("json agrees with JSON.parse", (t) => {
  const documents = fc
    .tuple(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2))
    .map(([value, indent]) => JSON.stringify(value, null, indent));
  agree(
    t,
    fc.property(damaged(documents, `${JSON_DEBRIS}\n`), cuts, (text, at) => {
      const expected = attempt(() => [JSON.parse(text)]);
      assert.deepEqual(ours(json(), utf8(text), at), expected);
      assert.deepEqual(ours(json({ path: [] }), utf8(text), at), expected);
      assert.equal(
        ours(json({ path: ["absent"] }), utf8(text), at) === "refused",
        expected === "refused",
      );
    }),
  );
});

test("ndjson agrees with JSON.parse on each line", (t) => {
  const rows = fc.array(fc.json(), { maxLength: 4 }).map((all) => all.join("\n"));
  agree(
    t,
    fc.property(damaged(rows, `${JSON_DEBRIS}\n`), cuts, (text, at) => {
      const results = text
        .split("\n")
        .map((row) => (/^[ \t]*$/.test(row) ? [] : attempt(() => [JSON.parse(row)])));
      const badLines: unknown[] = [];
      const parser = ndjson({ onError: (error) => badLines.push(error.location.line) });
      assert.deepEqual(
        ours(parser, utf8(text), at),
        results.filter((result) => result !== "refused").flat(),
      );
      assert.deepEqual(
        badLines,
        results.flatMap((result, i) => (result === "refused" ? i + 1 : [])),
      );
    }),
  );
});

test("csv agrees with csv-parse", (t) => {
  const field = fc.string({ unit: oneOf(...'ab é,;"\r\n'), maxLength: 5 });
  const quoted = field.map((text) =>
    /[,"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text,
  );
  const row = fc.tuple(fc.array(quoted, { minLength: 1, maxLength: 4 }), oneOf("\n", "\r\n", "\r"));
  const file = fc
    .array(row, { maxLength: 4 })
    .map((rows) => rows.map(([fields, end]) => fields.join(",") + end).join(""));
  agree(
    t,
    fc.property(damaged(file, ',"\r\nx'), cuts, (text, at) => {
      const settings = { relax_column_count: true, record_delimiter: ["\r\n", "\n", "\r"] };
      const actual = ours(csv({ delimiter: ",", skipEmptyRows: false }), utf8(text), at);
      // A quote inside an unquoted field is text, which csv-parse allows only among other liberties.
      const strict = attempt(() => parseCsv(text, settings));
      const lenient = strict === "refused" && actual !== "refused";
      assert.deepEqual(
        actual,
        lenient ? parseCsv(text, { ...settings, relax_quotes: true }) : strict,
      );
      if (lenient) assert.throws(() => parseCsv(text, settings), { code: "INVALID_OPENING_QUOTE" });
    }),
  );
});

test("sse agrees with eventsource-parser", (t) => {
  const name = oneOf("data", "data", "event", "retry", "", "", "other");
  const row = fc.tuple(
    name,
    oneOf("", ":", ": ", ":  "),
    oneOf("", "é", "12", "a:b"),
    oneOf("\n", "\r\n", "\r", "\n\n"),
  );
  const stream = fc.array(row, { maxLength: 10 }).map((rows) => rows.flat().join(""));
  agree(
    t,
    fc.property(damaged(stream, ": \r\nd"), cuts, (damagedText, at) => {
      // The peer holds back a CR at the very end.
      const text = `${damagedText}\n`;
      const expected: unknown[] = [];
      const retries: number[][] = [[], []];
      createParser({
        onEvent: ({ event, data }) =>
          expected.push({ type: event ?? "message", data, lastEventId: "" }),
        onRetry: (ms) => retries[0].push(ms),
      }).feed(text);
      assert.deepEqual(
        ours(sse({ onRetry: (ms) => retries[1].push(ms) }), utf8(text), at),
        expected,
      );
      assert.deepEqual(retries[1], retries[0]);
    }),
  );
});

/** The whole requests that Node's parser finds, and whether it refuses what follows them. */
function askNode(input: Buffer) {
  const { HTTPParser, methods } = createRequire(import.meta.url)("node:_http_common");
  const pairs = (flat: string[]) => flat.flatMap((name, i) => (i % 2 ? [] : [[name, flat[i + 1]]]));
  const events: any[] = [];
  let trailers: string[] = [];
  const parser = new HTTPParser();
  parser.initialize(HTTPParser.REQUEST, {});
  let pending = { headers: [] as string[], target: "" };
  parser[HTTPParser.kOnHeaders] = (headers: string[], target: string) =>
    void (pending = { headers: (trailers = headers), target });
  parser[HTTPParser.kOnHeadersComplete] = (
    major: number,
    minor: number,
    headers: string[],
    method: number,
    target: string,
  ) => {
    const version = `${major}.${minor}`;
    events.push({
      type: "head",
      method: methods[method],
      target: target ?? pending.target,
      version,
      headers: pairs(headers ?? pending.headers),
    });
    trailers = [];
    return 0;
  };
  parser[HTTPParser.kOnBody] = (bytes: Buffer) =>
    void events.push({ type: "body", bytes: Buffer.from(bytes) });
  parser[HTTPParser.kOnMessageComplete] = () =>
    void events.push({ type: "end", trailers: pairs(trailers) });
  const refused = parser.execute(input) instanceof Error || parser.finish() instanceof Error;
  parser.close();
  return { events: joinBodies(events), refused };
}

test("httpRequests agrees with Node's parser", (t) => {
  const header = fc
    .tuple(oneOf("Host", "x-a", "Accept"), oneOf("", " b", "\t c d ", " \xe9"))
    .map(([name, value]) => `${name}:${value}\r\n`);
  const headers = fc.array(header, { maxLength: 3 }).map((all) => all.join(""));
  const content = fc.string({ unit: oneOf(..."ab0\r\n"), minLength: 1, maxLength: 20 });
  const chunk = fc
    .tuple(content, oneOf("", ";a=b", ';a="b c"'))
    .map(([text, extension]) => `${text.length.toString(16)}${extension}\r\n${text}\r\n`);
  const body = fc.oneof(
    fc.constant("\r\n"),
    content.map((text) => `Content-Length: ${text.length}\r\n\r\n${text}`),
    fc
      .tuple(fc.array(chunk, { maxLength: 3 }), headers)
      .map(
        ([all, trailers]) =>
          `Transfer-Encoding: chunked\r\n\r\n${all.join("")}0\r\n${trailers}\r\n`,
      ),
  );
  const request = fc.tuple(
    oneOf("GET", "POST"),
    oneOf(" /", " /a?b=c"),
    oneOf(" HTTP/1.1\r\n"),
    headers,
    body,
  );
  const valid = fc.array(request, { minLength: 1, maxLength: 3 }).map((all) => all.flat().join(""));
  const run = (text: string, at: number[]) => {
    const { values, error } = collect(
      httpRequests(),
      cutAt(new Uint8Array(Buffer.from(text, "latin1")), at),
    );
    return { events: joinBodies(values), refused: error !== undefined };
  };
  agree(
    t,
    fc.property(valid, cuts, (text, at) => {
      assert.deepEqual(run(text, at), askNode(Buffer.from(text, "latin1")));
    }),
  );
  agree(
    t,
    fc.property(damaged(valid, ": \t\r\n1\0"), cuts, (text, at) => {
      // Each may stop where the other goes on, but they never frame the same bytes differently.
      const [mine, theirs] = [run(text, at), askNode(Buffer.from(text, "latin1"))];
      const ends = (events: any[]) => events.findLastIndex(({ type }) => type === "end") + 1;
      const shared = Math.min(ends(mine.events), ends(theirs.events));
      assert.deepEqual(mine.events.slice(0, shared), theirs.events.slice(0, shared));
      // Node knows a fixed list of methods, looks inside targets, and ends HTTP/1.0 after one request.
      const ordinary = mine.events.every(
        ({ type, method, target, version }) =>
          type !== "head" ||
          (/^(GET|POST)$/.test(method) && target[0] === "/" && version === "1.1"),
      );
      const blanks = /^[0-9a-f]+(;.*)?[ \t]|^content-length:.*\t|^transfer-encoding:.*\t/im.test(
        text,
      );
      if (!mine.refused && ordinary && !blanks) assert.equal(theirs.refused, false);
    }),
  );
});
