// The frames of a WebSocket connection: RFC 6455, section 5.2.
import { each, fail, rule, withDefaults } from "dripfeed";
import { bits, take, u16be, u64be } from "dripfeed/bytes";

const start = bits({ final: 1, reserved: 3, opcode: 4, masked: 1, size: 7 });

const frame = rule("frame", function* () {
  const { final, reserved, opcode, masked, size } = yield* start;
  if (reserved) yield* fail("a reserved bit is set, but no extension was agreed");
  let length = size;
  if (length === 126) length = yield* u16be;
  else if (length === 127) length = Number(yield* u64be);
  const mask = masked ? yield* take(4) : undefined;
  const payload = yield* take(length);
  return {
    final: final === 1,
    opcode,
    payload: mask ? payload.map((byte, i) => byte ^ mask[i % 4]) : payload,
  };
});

export const frames = withDefaults(each(frame), { input: "bytes" });
