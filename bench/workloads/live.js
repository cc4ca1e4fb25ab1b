// Input that trickles in: one message to a chunk, small chunks, short parses and untidy senders.
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import * as d from "dripfeed";
import * as formats from "dripfeed/formats";
import { char, takeWhile1 } from "dripfeed/text";
import { load } from "../grammars/load.js";
import { asArrays, asBuffers, asTexts, cutInto, messages } from "../messages.js";
import { peers } from "../peers/formats.js";
import * as live from "../peers/live.js";
import { pushAll } from "./formats.js";

const BIG = 65536;
const SEGMENT = 1460;

const pushing = (parser) => (chunks, take) => pushAll(parser, chunks, take);
const pushed = (format, options) => () => pushing(formats[format](options));
const plain = (name) => async () => pushing((await load("plain", true))[name]);

const awaited = (format, source, options) => () => {
  const parser = formats[format](options);
  return async (chunks, take) => {
    for await (const value of d.parseStream(parser, source(chunks))) take(value);
  };
};

const onTheWeb = () => {
  const parser = formats.sse();
  return (chunks, take) => live.throughWeb(chunks, [d.parseTransformStream(parser)], take);
};

async function observed() {
  const { from } = await import("rxjs");
  const operator = (await import("dripfeed/rxjs")).parseWith(formats.sse());
  return (chunks, take) => void from(chunks).pipe(operator).subscribe(take);
}

function settings() {
  const numbers = d.sepBy1(takeWhile1(/[0-9]/).map(Number), char(","));
  const setting = d.seq(takeWhile1(/[a-z]/), char("="), numbers);
  return (texts, take) => {
    for (const text of texts) take(d.parseSync(setting, text));
  };
}

const forEach = (contender) => async () => {
  const run = await contender();
  return (inputs, take) => inputs.forEach((input) => run(input, take));
};

/** V8 has seen every format, in both classes of chunk, before it is timed on one. */
const afterAllFormats = (contender) => () => {
  const inputs = {
    sse: "deltas",
    resp: "replies",
    csv: "csv",
    json: "answer",
    ndjson: "ndjson",
    lines: "lines",
  };
  for (const [format, name] of Object.entries(inputs)) {
    const chunks = cutInto(
      300,
      name,
      0.2,
    )(1).map((chunk, i) => (i % 2 ? chunk : new Uint8Array(chunk)));
    for (let i = 0; i < 10; i++) pushAll(formats[format](), chunks, () => {});
  }
  return contender();
};

const deltas = asArrays("deltas");
const inThrees = (scale) => {
  const chunks = deltas(scale);
  return Array.from({ length: chunks.length / 5 }, (_, i) => chunks.slice(3 * i, 3 * i + 3));
};
const bothClasses = (scale) =>
  deltas(scale).map((chunk, i) => (i % 2 ? chunk : Buffer.from(chunk)));
const inFours = (scale) => messages("answer", scale * 0.024)[0].match(/[^]{1,4}/g);
const fromReadable = (chunks) => Readable.from(chunks);

const EVENTS = "eventsource-parser";
const known = (name) => [name, peers[name]];
const [eventsource, redis, udsv] = [EVENTS, "redis-parser", "udsv"].map(known);
const [streamparser, jsonExt] = ["@streamparser/json", "@discoveryjs/json-ext"].map(known);
const eventsPushed = [EVENTS, live.eventsPushed];

/** The input, our side, the peer's name and side, and the least ratio that is aimed for. */
const LIVE = {
  "sse-push": [deltas, pushed("sse"), eventsPushed, 0.85],
  "sse-push-node": [deltas, pushed("sse"), eventsource],
  "sse-await": [deltas, awaited("sse", live.arriving), [EVENTS, live.eventsAwaited], 0.85],
  "sse-rxjs": [deltas, observed, [EVENTS, live.eventsObserved], 0.7],
  "sse-web": [deltas, onTheWeb, [EVENTS, live.eventsOnTheWeb], 1.5],
  "resp-push": [asBuffers("replies"), pushed("resp"), redis, 0.75],
  "plain-sse-push": [deltas, plain("sse"), eventsPushed, 0.45],
  "plain-resp-push": [asBuffers("replies"), plain("resp"), redis, 0.5],
  "lines-await": [
    cutInto(BIG, "lines", 0.6),
    awaited("lines", fromReadable),
    ["readline", live.readline((line) => line)],
    1.3,
  ],
  "ndjson-await": [
    cutInto(BIG, "ndjson", 0.5),
    awaited("ndjson", fromReadable),
    ["readline", live.readline(JSON.parse)],
    1,
  ],
  "partial-json": [
    inFours,
    awaited("partialJson", live.arriving, { inPlace: true }),
    ["jsonriver", live.jsonriver],
    0.75,
  ],
  "json-16": [cutInto(16, "answer", 0.12), pushed("json"), streamparser, 0.45],
  "json-256": [cutInto(256, "answer", 0.24), pushed("json"), streamparser, 1],
  setup: [asTexts("settings"), settings, ["Parsimmon", live.parsimmonSettings], 2.2],
  "sse-short": [inThrees, forEach(pushed("sse")), [EVENTS, forEach(live.eventsPushed)], 0.6],
  "sse-64k": [cutInto(BIG, "sse"), pushed("sse"), eventsource, 0.9],
  "csv-64k": [cutInto(BIG, "csv"), pushed("csv"), udsv, 1.3],
  "resp-64k": [cutInto(BIG, "replies", 2), pushed("resp"), redis, 2],
  "json-64k": [cutInto(BIG, "answer"), pushed("json"), jsonExt, 1.3],
  "sse-untidy": [cutInto(BIG, "untidyEvents"), pushed("sse"), eventsource, 0.8],
  "csv-untidy": [cutInto(BIG, "untidyTable"), pushed("csv"), udsv, 1.1],
  "csv-header": [
    cutInto(BIG, "csv"),
    pushed("csv", { header: true }),
    ["udsv", live.udsvObjects],
    1.1,
  ],
  "resp-untidy": [cutInto(BIG, "untidyReplies"), pushed("resp"), redis, 1.3],
  "resp-accented": [cutInto(BIG, "accentedReplies"), pushed("resp"), redis, 1.3],
  "plain-resp-untidy": [cutInto(BIG, "untidyReplies"), plain("resp"), redis],
  "sse-segments": [cutInto(SEGMENT, "sse"), pushed("sse"), eventsource],
  "csv-segments": [cutInto(SEGMENT, "csv"), pushed("csv"), udsv],
  "resp-segments": [cutInto(SEGMENT, "replies", 2), pushed("resp"), redis],
  "sse-push-mixed": [bothClasses, afterAllFormats(pushed("sse")), eventsPushed],
  "resp-push-mixed": [asBuffers("replies"), afterAllFormats(pushed("resp")), redis],
  "csv-64k-mixed": [cutInto(BIG, "csv"), afterAllFormats(pushed("csv")), udsv],
};

/** What can be compared of the values. The two sides of partial JSON differ in all but the last. */
async function digestOf(name, run, input) {
  const show = (value) =>
    JSON.stringify(
      name.includes("sse") ? [value.type ?? value.event ?? "message", value.data] : value,
    );
  const hash = createHash("sha1");
  let last;
  await run(input, (value) => {
    if (name !== "partial-json") hash.update(show(value));
    last = value;
  });
  return hash.update(show(last)).digest("hex");
}

function workload([name, [makeInput, ours, [peerName, peer]]]) {
  const prepare =
    (contender, witness) =>
    async ({ scale }) => {
      const input = makeInput(scale);
      const run = await contender();
      // Keeping the last value stops V8 from leaving any unbuilt.
      const sink = { last: undefined };
      const keep = (value) => void (sink.last = value);
      return {
        size: input.length,
        run: () => run(input, keep),
        result: await digestOf(name, run, input),
        expected: await digestOf(name, await witness(), input),
      };
    };
  const contenders = { dripfeed: prepare(ours, peer), [peerName]: prepare(peer, ours) };
  return { name: `live/${name}`, unit: "chunk", baseline: peerName, contenders };
}

/** The bytes of heap for each of many parsers that wait after three events. */
const weighed =
  (contender) =>
  async ({ scale }) => {
    const [chunks, start, ignore] = [deltas(1).slice(0, 3), await contender(), () => {}];
    const heap = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
    for (let i = 0; i < 2000 * scale; i++) start(chunks, ignore);
    const all = new Array(10_000 * scale).fill(undefined);
    const before = heap();
    for (let i = 0; i < all.length; i++) all[i] = start(chunks, ignore);
    return { figure: (heap() - before) / all.length };
  };

function waiting() {
  const events = formats.sse();
  return (chunks, onEmit) => {
    const parser = d.pushParser(events, { onEmit });
    for (const chunk of chunks) parser.write(chunk);
    return parser;
  };
}

export const LIVE_TARGETS = Object.entries(LIVE)
  .filter(([, [, , , least]]) => least)
  .map(([name, [, , [peer], least]]) => ["dripfeed", peer, least, [`live/${name}`]]);

export default [
  ...Object.entries(LIVE).map(workload),
  {
    name: "live/waiting",
    figure: "bytes for each parser",
    rounds: 1,
    contenders: { dripfeed: weighed(waiting), [EVENTS]: weighed(live.eventsPushed) },
  },
];
