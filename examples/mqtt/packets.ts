// The packets that an MQTT 3.1.1 broker sends to a subscriber.
import { each, refuse, rule, withDefaults } from "dripfeed";
import { bits, skip, take, u16be, u8, utf8, varint } from "dripfeed/bytes";

export type Packet =
  | { type: "connack"; returnCode: number }
  | { type: "suback"; id: number; returnCodes: number[] }
  | {
      type: "publish";
      topic: string;
      payload: Uint8Array;
      qos: number;
      retain: boolean;
      id?: number;
    }
  | { type: "other"; code: number };

const [CONNACK, PUBLISH, SUBACK] = [2, 3, 9];

/** 2.2: the first byte of the fixed header. */
const control = bits({ code: 4, dup: 1, qos: 2, retain: 1 });

const packet = rule("packet", function* () {
  const { code, qos, retain } = yield* control;
  const length = yield* varint;
  switch (code) {
    // 3.2
    case CONNACK:
      if (length !== 2) yield* refuse("a CONNACK has two bytes");
      yield* skip(1);
      return { type: "connack", returnCode: yield* u8 } as Packet;
    // 3.3
    case PUBLISH: {
      if (qos === 3) yield* refuse("there is no QoS 3");
      const topicLength = yield* u16be;
      const payloadLength = length - 2 - topicLength - (qos > 0 ? 2 : 0);
      if (payloadLength < 0) yield* refuse("the topic is longer than its packet");
      const topic = yield* utf8(topicLength);
      const id = qos > 0 ? yield* u16be : undefined;
      const payload = yield* take(payloadLength);
      return { type: "publish", topic, payload, qos, retain: retain === 1, id } as Packet;
    }
    // 3.9
    case SUBACK:
      if (length < 3) yield* refuse("a SUBACK has an id and a return code");
      return {
        type: "suback",
        id: yield* u16be,
        returnCodes: [...(yield* take(length - 2))],
      } as Packet;
    default:
      yield* skip(length);
      return { type: "other", code } as Packet;
  }
});

export const packets = withDefaults(each(packet), { input: "bytes" });
