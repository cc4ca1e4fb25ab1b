// Inputs made from a seed. `scale` multiplies their size; at 1, each is about 2 MB.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const WORDS = "alpha bravo charlie delta echo foxtrot golf hotel india juliett kilo lima".split(
  " ",
);

export function generator(seed) {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (limit) => Math.floor(random() * limit);
  const list = (count, make) => Array.from({ length: Math.ceil(count) }, (_, i) => make(i));
  const words = (count) => list(count, () => WORDS[below(WORDS.length)]).join(" ");
  return { random, below, list, words };
}

function sum(count, depth, random) {
  const { below, list } = random;
  const term = () =>
    depth > 0 && below(4) === 0 ? `(${sum(3, depth - 1, random)})` : `${1 + below(999)}`;
  return list(count, (i) => (i ? ` ${"+-*/"[below(4)]} ` : "") + term()).join("");
}

const MAKERS = {
  /** Indented objects of ids and short names, shaped like citm_catalog.json. */
  catalog(scale, { below, list, words }) {
    const id = () => 100_000_000 + below(3e8);
    const performance = () => ({
      eventId: id(),
      logo: below(2) ? null : `/images/${words(1)}/${id()}`,
      name: `${words(3)} é`,
      prices: list(1 + below(5), () => ({ amount: below(2e5), seatCategoryId: id() })),
      seatCategories: list(1 + below(4), () => ({
        areas: list(1 + below(10), () => ({ areaId: id(), blockIds: [] })),
        seatCategoryId: id(),
      })),
      start: 1.37e12 + below(1e10),
    });
    return JSON.stringify({ performances: list(500 * scale, performance) }, null, 4);
  },
  /** Pairs of long decimals, shaped like canada.json. */
  outline(scale, { random, list }) {
    const point = () => [-50 - random() * 90, 42 + random() * 40];
    return JSON.stringify({ coordinates: list(500 * scale, () => list(100, point)) });
  },
  /** What a language model is asked for: a list of short texts with a few numbers. */
  answer(scale, { below, list, words }) {
    const item = (id) => ({
      id,
      title: words(3),
      text: `${words(12)}.\n${words(8)}`,
      tags: list(3, () => words(1)),
      done: below(2) === 0,
    });
    return JSON.stringify({ summary: words(30), items: list(9000 * scale, item) });
  },
  arithmetic: (scale, random) => sum(40_000 * scale, 4, random),
  sums: (scale, random) => random.list(5000 * scale, () => `${sum(8, 2, random)}\n`).join(""),
  lines: (scale, { below, list, words }) =>
    list(35_000 * scale, () => `${words(3 + below(14))}\n`).join(""),
  ndjson: (scale, { below, list, words }) =>
    list(
      22_000 * scale,
      (id) =>
        `${JSON.stringify({ id, text: words(6), tags: [words(1)], score: below(1e4) / 100 })}\n`,
    ).join(""),
  csv(scale, { below, list, words }) {
    const note = () => (below(8) ? words(3) : `"${words(2)}, ""${words(1)}"""`);
    const row = (id) => [
      id,
      words(1),
      words(2),
      below(1e6) / 100,
      `2026-0${1 + below(9)}-1${below(9)}`,
      note(),
      below(99),
    ];
    return `id,code,name,amount,date,note,count\n${list(30_000 * scale, (id) => `${row(id)}\n`).join("")}`;
  },
  sse: (scale, { below, list, words }) =>
    list(
      22_000 * scale,
      (id) =>
        `${below(4) ? "" : `event: delta\nid: ${id}\n`}data: {"index":${id},"text":"${words(8)}"}\n\n`,
    ).join(""),
  resp(scale, { below, list, words }) {
    const bulk = (text) => `$${text.length}\r\n${text}\r\n`;
    const replies = [
      () => "+OK\r\n",
      () => `:${below(1e6)}\r\n`,
      () => bulk(words(5)),
      () => `*6\r\n${list(6, () => bulk(words(2))).join("")}`,
    ];
    return list(50_000 * scale, () => replies[below(4)]()).join("");
  },
  log: (scale, { below, list, words }) =>
    list(
      11_000 * scale,
      () =>
        `10.${below(256)}.${below(256)}.${below(256)} - - [23/Dec/2026:06:1${below(9)}:2${below(9)} +0000] ` +
        `"GET /${words(1)}/${words(1)}?page=${below(99)} HTTP/1.1" 200 ${below(9e4)} ` +
        `"https://example.test/${words(1)}" "Mozilla/5.0 (X11; Linux x86_64) ${words(3)}"\n`,
    ).join(""),
  http(scale, { below, list, words }) {
    const fields = () =>
      `Host: example.test\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64) ${words(3)}\r\nAccept: text/html,*/*;q=0.8\r\n` +
      `Accept-Encoding: gzip, br\r\nCookie: id=${below(1e9)}; theme=${words(1)}\r\n`;
    const post = (body) =>
      `POST /api HTTP/1.1\r\n${fields()}Content-Length: ${body.length}\r\n\r\n${body}`;
    return list(8000 * scale, () =>
      below(4) ? `GET /${words(1)}?page=${below(99)} HTTP/1.1\r\n${fields()}\r\n` : post(words(20)),
    ).join("");
  },
};

/** What stands in for a generated input when the suite is given a folder of real files. */
export const REAL_FILES = {
  catalog: "json-bench/citm_catalog.json",
  outline: "json-bench/canada.json",
  csv: "csv-real-vega/birdstrikes.csv",
};

export function generate(name, scale) {
  // Through bytes, so that the string is flat, as one read from a file is.
  return Buffer.from(MAKERS[name](scale, generator(name.length))).toString();
}

export function input(name, { data, scale }) {
  return data && REAL_FILES[name]
    ? readFileSync(join(data, REAL_FILES[name]), "utf8")
    : generate(name, scale);
}

export function chunksOf(text, size = 65536) {
  const bytes = Buffer.from(text);
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
}
