// The grammar of examples/mqtt, on what a broker sends to a subscriber.
import { createHash } from "node:crypto";
import { load } from "../grammars/load.js";
import { chunksOf, generator } from "../inputs.js";
import { pushAll } from "./formats.js";

async function published(scale) {
  const { generate } = (await import("../peers/mqtt-packet.js")).default;
  const { below, list, words } = generator(3);
  return list(20_000 * scale, (i) =>
    generate({
      cmd: "publish",
      topic: `sensors/${words(1)}/${below(50)}`,
      payload: JSON.stringify({ at: 1.7e9 + i, value: below(1e4) / 100, note: words(below(12)) }),
      qos: below(2),
      messageId: 1 + below(6e4),
    }),
  );
}

const ours = (compiled) => async () => {
  const { packets } = await load("mqtt", compiled);
  return (chunks, take) => pushAll(packets, chunks, take);
};

async function mqttPacket() {
  const { parser } = (await import("../peers/mqtt-packet.js")).default;
  return (chunks, take) => {
    const packets = parser().on("packet", take);
    for (const chunk of chunks) packets.parse(chunk);
  };
}

function digestOf(run, chunks) {
  const hash = createHash("sha1");
  run(chunks, ({ topic, qos, id, messageId, payload }) =>
    hash.update(`${topic} ${qos} ${id ?? messageId}`).update(payload),
  );
  return hash.digest("hex");
}

function workload(name, cut) {
  const prepare =
    (contender, witness) =>
    async ({ scale }) => {
      const packets = await published(scale);
      const [chunks, run, sink] = [cut(packets), await contender(), { last: undefined }];
      return {
        size: packets.length,
        run: () => run(chunks, (packet) => void (sink.last = packet)),
        result: digestOf(run, chunks),
        expected: digestOf(await witness(), chunks),
      };
    };
  const contenders = {
    "compiled grammar": prepare(ours(true), mqttPacket),
    grammar: prepare(ours(false), mqttPacket),
    "mqtt-packet": prepare(mqttPacket, ours(false)),
  };
  return { name, unit: "packet", baseline: "mqtt-packet", contenders };
}

export default [
  workload("protocols/mqtt", (packets) => chunksOf(Buffer.concat(packets))),
  workload("protocols/mqtt, one packet to a chunk", (packets) => packets),
];
