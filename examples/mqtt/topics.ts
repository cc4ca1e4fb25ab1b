// npx tsx examples/mqtt/topics.ts [port]: the running mean of the numbers under each topic of a
// broker on this machine. Publish one with: mosquitto_pub -t hall -m 21
import { connect } from "node:net";
import { observe } from "dripfeed/rxjs";
import { filter, groupBy, mergeMap, scan, share } from "rxjs";
import { packets } from "./packets.js";

const field = (text: string): number[] => [0, text.length, ...Buffer.from(text)];
const framed = (first: number, body: number[]): Buffer =>
  Buffer.from([first, body.length, ...body]);

const socket = connect(Number(process.argv[2] ?? 1883), "127.0.0.1");
// 3.1: CONNECT, with a clean session and no keep-alive. 3.8: SUBSCRIBE to every topic, at QoS 0.
socket.write(framed(0x10, [...field("MQTT"), 4, 2, 0, 0, ...field("")]));
socket.write(framed(0x82, [0, 1, ...field("#"), 0]));

const received = observe(packets, socket).pipe(share());

received.subscribe((packet) => {
  if (packet.type === "suback") console.log("subscribed");
  if (packet.type === "connack" && packet.returnCode > 0)
    console.error(`refused: ${packet.returnCode}`);
});

received
  .pipe(
    filter((packet) => packet.type === "publish"),
    groupBy(({ topic }) => topic),
    mergeMap((messages) =>
      messages.pipe(
        scan(
          ({ sum, count }, { topic, payload }) => ({
            topic,
            sum: sum + Number(Buffer.from(payload).toString()),
            count: count + 1,
          }),
          { topic: "", sum: 0, count: 0 },
        ),
      ),
    ),
  )
  .subscribe(({ topic, sum, count }) => console.log(`${topic}: ${sum / count}`));
