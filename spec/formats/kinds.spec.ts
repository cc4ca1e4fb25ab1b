// Every kind of fault in reported.jsonl, tried on every format.
import test from "ava";
import { LimitError, ParseError, pushParser } from "dripfeed";
import {
  csv,
  httpRequests,
  httpResponses,
  json,
  jsonSequence,
  lines,
  ndjson,
  resp,
  sse,
} from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import { joinBodies } from "../support/http.js";
import { type AnyParser, collect, inChunks, utf8 } from "../support/run.js";

interface Sample {
  parser: AnyParser;
  /** Each ends where a value is due. */
  records: string[];
  closing?: string;
  cutShort?: string;
  bad?: string;
  long(filler: string): string;
  binary?: boolean;
}

const SAMPLES: Record<string, Sample> = {
  lines: { parser: lines(), records: ["é🌲\u2028\r", "\nb\n", "\r", "c\r"], long: (x) => `${x}\n` },
  json: {
    parser: json({ path: ["*"] }),
    records: ['[{"é":"🌲\\ud83c\\udf32"}', ",\r\n[-1.5e3]", ',"\u2028"', ",true"],
    closing: "]",
    cutShort: ',{"a":',
    bad: ",{]",
    long: (x) => `["${x}"]`,
  },
  ndjson: {
    parser: ndjson(),
    records: ['{"é":"🌲\u2028"}\r', "\n\n null \n", "[1]\r"],
    cutShort: '{"a":',
    bad: "{]\n",
    long: (x) => `"${x}"\n`,
  },
  jsonSequence: {
    parser: jsonSequence(),
    records: ['{"é":\n"🌲"}', "[1]", '\x1e"a"', "\n12 "],
    cutShort: '{"a":',
    bad: "{]",
    long: (x) => `"${x}"`,
  },
  csv: {
    parser: csv(),
    records: ['é,"🌲\r\n""x"\r', "\n1,\u2028\n", '"",b\r'],
    cutShort: '1,"open',
    bad: '"a"b\n',
    long: (x) => `a,"${x}"\n`,
  },
  "csv with a header": {
    parser: csv({ header: true }),
    records: ["__proto__;b,c\r\né;🌲\r", "\n1;2\n"],
    cutShort: "1",
    bad: "1;2;3\n",
    long: (x) => `a,b\n1,${x}\n`,
  },
  sse: {
    parser: sse(),
    records: ["data: é\r\ndata:🌲\u2028\r\n\r", "\nid: 1\ndata\n\n", "data: x\r\r"],
    long: (x) => `data: ${x}\n\n`,
  },
  resp: {
    parser: resp(),
    records: ["+é🌲\r\n", "$6\r\né🌲\r\n", "*2\r\n:-12\r\n,0.7\r\n", "%1\r\n+__proto__\r\n_\r\n"],
    cutShort: "$5\r\nab",
    bad: "?\r\n",
    long: (x) => `$${x.length}\r\n${x}\r\n`,
    binary: true,
  },
  httpRequests: {
    parser: httpRequests(),
    records: [
      "GET / HTTP/1.1\r\n__proto__: é\r\n\r\n",
      "PUT / HTTP/1.1\r\nContent-Length: 2\r\n\r\né",
    ],
    cutShort: "PUT / HTTP/1.1\r\nContent-",
    bad: "GET /\r\n",
    long: (x) => `GET /${x} HTTP/1.1\r\n\r\n`,
    binary: true,
  },
  httpResponses: {
    parser: httpResponses(),
    records: [
      "HTTP/1.1 204 \r\n\r\n",
      "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\né\r\n0\r\nA: b\r\n\r\n",
    ],
    cutShort: "HTTP/1.1 20",
    bad: "HTTP/2 200\r\n",
    long: (x) => `HTTP/1.1 204 ${x}\r\n\r\n`,
    binary: true,
  },
};

for (const [name, { parser, records, closing = "", cutShort, bad, long, binary }] of Object.entries(
  SAMPLES,
)) {
  const body = records.join("");
  const good = collect(parser, utf8(body + closing));

  test(`${name}: no cut changes a result`, (t) => {
    t.is(good.error, undefined);
    for (const ending of [closing, cutShort ?? "", bad ?? ""]) {
      checkChunking(parser, utf8(body + ending), { normalize: joinBodies });
      checkChunking(parser, body + ending, { normalize: joinBodies });
    }
  });

  test(`${name}: a value is delivered with its last byte`, (t) => {
    const values: any[] = [];
    const pushed = pushParser<any, any, any>(parser as any, {
      onEmit: (value) => values.push(value),
    });
    for (const [index, record] of records.entries()) {
      for (const byte of inChunks(utf8(record), 1)) pushed.write(byte);
      t.is(values.filter((value) => !["head", "body"].includes(value?.type)).length, index + 1);
    }
  });

  test(`${name}: a source may reuse its buffer`, (t) => {
    const reusing = function* () {
      const buffer = new Uint8Array(3);
      for (const chunk of inChunks(utf8(body + closing), 3))
        yield (buffer.set(chunk), buffer.subarray(0, chunk.length));
    };
    const notViews = (values: any[]) => values.filter((value) => value?.type !== "body");
    t.deepEqual(notViews(collect(parser, reusing()).values), notViews(good.values));
  });

  test(`${name}: a token past the limit stops the parse at any chunk size`, (t) => {
    for (const size of [1, 100, 1e6]) {
      const { error } = collect(parser, inChunks(utf8(long("k".repeat(500))), size), {
        maxBuffered: 200,
      });
      t.true(error instanceof LimitError);
    }
  });

  test(`${name}: the limit is on a record and not on a chunk`, (t) => {
    const many = name === "json" ? `[${"1,".repeat(999)}1]` : body + records.at(-1)!.repeat(200);
    t.is(collect(parser, utf8(many), { maxBuffered: 200 }).error, undefined);
  });

  if (bad) {
    test(`${name}: bad and cut-short input are errors, after the values before them`, (t) => {
      for (const ending of [bad, cutShort]) {
        const { values, error } = collect(parser, utf8(body + ending));
        t.true(error instanceof ParseError);
        t.deepEqual(values, good.values);
      }
    });
  }

  if (!binary) {
    test(`${name}: one byte-order mark is dropped, in any form`, (t) => {
      const marked = `\ufeff${body}${closing}`;
      const utf16 = Buffer.from(marked, "utf16le");
      for (const input of [marked, utf8(marked), utf16, Buffer.from(utf16).swap16()]) {
        t.deepEqual(collect(parser, inChunks(input, 1)), good);
      }
    });
  }
}

test("NULs before a line of NDJSON are passed over, and are not held", (t) => {
  const chunks = [...Array(50).fill("\0".repeat(100)), '{"n": 1}\n\0\0 2\n\0\n'];
  const read = collect(ndjson({ maxSize: 20 }), chunks, { maxBuffered: 200 });
  t.deepEqual(read, { values: [{ n: 1 }, 2], error: undefined });
});

test("onId hears of each id at the end of its event", (t) => {
  const text = "id: 7\ndata: a\n\nid: 8\n: c\n\ndata: b\n\nid: \0\n\nid\n\nid: 9\n";
  for (const ending of ["\n", "\r\n", "\r"]) {
    for (const size of [1, 1000]) {
      for (const flushAtEnd of [false, true]) {
        const ids: string[] = [];
        const chunks = inChunks(utf8(text.replaceAll("\n", ending)), size);
        const { values } = collect(sse({ flushAtEnd, onId: (id) => ids.push(id) }), chunks);
        t.deepEqual(
          values.map(({ lastEventId }) => lastEventId),
          ["7", "8"],
        );
        t.deepEqual(ids, ["7", "8", "", ...(flushAtEnd ? ["9"] : [])]);
      }
    }
  }
});
