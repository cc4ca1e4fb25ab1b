import { LIVE_TARGETS } from "./workloads/live.js";

const JSON_GRAMMARS = ["grammars/catalog", "grammars/outline"];
const JSON_FORMAT = ["formats/json catalog", "formats/json outline"];

/** Ours, the other, the least speed-up that is aimed for, and the workloads to take the mean over. */
const HEADLINES = [
  ...LIVE_TARGETS,
  ["tail(unchecked(p))", "bare generator loop", 0.4, ["chains/1e7"]],
  ["tail(unchecked(p)), compiled", "bare generator loop", 2, ["chains/1e7"]],
  ["tail(unchecked(p)), compiled", "Camlp5, native", 1, ["chains/1e7"]],
  ["mutual recursion, compiled", "Camlp5, native, mutual", 1, ["chains/1e7"]],
  ["rules", "Chevrotain", 1, JSON_GRAMMARS],
  ["combinators", "Chevrotain", 1.5, JSON_GRAMMARS],
  ["compiled rules", "@mkbabb/parse-that", 2, JSON_GRAMMARS],
  ["piped(), compiled", "Stream#pipe, compiled", 1, ["grammars/calculator"]],
  ["compiled grammar", "mqtt-packet", 1.5, ["protocols/mqtt"]],
  ["dripfeed", "saxes", 1.2, ["xml/feed"]],
  ["dripfeed", "saxes", 1.2, ["xml/mime database"]],
  ["Stream#pipe, compiled", "Chevrotain", 1.2, ["grammars/calculator"]],
  ["Stream#pipe", "Chevrotain", 0.5, ["grammars/calculator"]],
  ["plain grammar, compiled", "eventsource-parser", 0.6, ["formats/sse"]],
  ["plain grammar, compiled", "udsv", 1.1, ["formats/csv"]],
  ["plain grammar, compiled", "redis-parser", 1.2, ["formats/resp"]],
  ["dripfeed", "eventsource-parser", 0.8, ["formats/sse"]],
  ["dripfeed", "udsv", 1.1, ["formats/csv"]],
  ["dripfeed", "redis-parser", 1.3, ["formats/resp"]],
  ["dripfeed", "@discoveryjs/json-ext", 1, JSON_FORMAT],
];

export const TARGETS = [
  ...HEADLINES,
  ["tail(unchecked(p))", "bare loop with one yield each", 0.4, ["chains/1e7"]],
  ["rules", "Parsimmon", 2.5, JSON_GRAMMARS],
  ["dripfeed", "@streamparser/json", 2, JSON_FORMAT],
  ["dripfeed as a Transform", "split2", 1, ["formats/lines"]],
  ["dripfeed", "split by hand", 1, ["formats/lines"]],
  ["dripfeed", "http-parser-js", 1.2, ["formats/httpRequests"]],
  ["partialJson, inPlace", "jsonriver", 1, ["formats/partialJson 32 kB"]],
  ["dripfeed", "busboy", 1, ["formats/multipart one file"]],
  ["dripfeed", "busboy", 1, ["formats/multipart 1,000 files"]],
  ["regex", "moo", 1.5, ["regex/lexer catalog", "regex/lexer ndjson"]],
  ["regexMatch", "line and exec", 0.5, ["regex/access log"]],
  ["for await, lines()", "for await, node:readline", 1, ["streaming/drivers"]],
];

export const isHeadline = (workload, contender) =>
  HEADLINES.some(
    ([ours, other, , workloads]) =>
      workloads.includes(workload) && [ours, other].includes(contender),
  );
