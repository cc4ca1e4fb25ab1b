// Inputs for the live workloads, most of them lists of messages. `scale` multiplies their number.
import { chunksOf, generate, generator } from "./inputs.js";

const bulk = (text) => `$${Buffer.byteLength(text)}\r\n${text}\r\n`;

const MAKERS = {
  /** A model's deltas, of about 150 bytes. One in four has a name and an id, and one in 16 an accent. */
  deltas: (scale, { below, list, words }) =>
    list(5000 * scale, (i) => {
      const delta = { content: words(3) + (below(16) ? "" : " é…") };
      const data = {
        id: "c-8f3a91c2",
        object: "completion.chunk",
        created: 1.7e9 + i,
        choices: [{ index: 0, delta }],
      };
      return `${below(4) ? "" : `event: delta\nid: ${i}\n`}data: ${JSON.stringify(data)}\n\n`;
    }),
  /** With CRLF, comments, accents and second lines of data. */
  untidyEvents: (scale, { below, list, words }) =>
    list(22_000 * scale, (id) =>
      [
        below(8) ? "" : ": ping\r\n\r\n",
        below(4) ? "" : `event: delta\r\nid: ${id}\r\n`,
        `data: {"index":${id},"text":"${words(8)}${below(8) ? "" : " café…"}"}\r\n`,
        below(4) ? "\r\n" : "data: more\r\n\r\n",
      ].join(""),
    ),
  replies(scale, { below, list, words }) {
    const kinds = [
      () => "+OK\r\n",
      () => `:${below(1e6)}\r\n`,
      () => bulk(words(5)),
      () => `*6\r\n${list(6, () => bulk(words(2))).join("")}`,
    ];
    return list(10_000 * scale, () => kinds[below(4)]());
  },
  untidyReplies: (scale, { below, list }) =>
    list(
      20_000 * scale,
      () => ["$-1\r\n", `:-${below(1000)}\r\n`, bulk("café"), "+OK\r\n", bulk("hello")][below(5)],
    ),
  /** Strings of up to a dozen words, a third of them with an accent. */
  accentedReplies: (scale, { below, list, words }) =>
    list(20_000 * scale, () => bulk(words(1 + below(12)) + (below(3) ? "" : " café"))),
  /** With semicolons, CRLF and accents. */
  untidyTable: (scale) => [
    generate("csv", scale).replaceAll(",", ";").replaceAll("\n", "\r\n").replaceAll("echo", "écho"),
  ],
  settings: (scale, { below, list, words }) =>
    list(5000 * scale, () => `${words(1)}=${list(1 + below(2), () => below(1000))}`),
  answer(scale, { below, list, words }) {
    const item = (id) => ({
      id,
      title: words(3),
      text: `${words(12)}.\n${words(8)}`,
      tags: list(3, () => words(1)),
      score: below(1e4) / 100,
      done: below(2) === 0,
    });
    return [JSON.stringify({ summary: words(30), items: list(5000 * scale, item) })];
  },
};

export const messages = (name, scale) =>
  MAKERS[name]?.(scale, generator(1)) ?? [generate(name, scale)];

// Each of these gives a function of the scale.
export const asTexts = (name) => (scale) =>
  messages(name, scale).map((text) => Buffer.from(text).toString());
export const asArrays = (name) => (scale) =>
  messages(name, scale).map((text) => new TextEncoder().encode(text));
export const asBuffers = (name) => (scale) =>
  messages(name, scale).map((text) => Buffer.from(text));
export const cutInto =
  (size, name, share = 1) =>
  (scale) =>
    chunksOf(messages(name, scale * share).join(""), size);
