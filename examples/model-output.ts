// npx tsx examples/model-output.ts
// A server streams JSON as a language model's API does, and a client redraws it while it grows.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { partialJson, sse } from "dripfeed/formats";
import { parseWith } from "dripfeed/rxjs";
import { defer, filter, from, map, switchMap, takeWhile } from "rxjs";

const ANSWER = JSON.stringify({
  title: "Pancakes 🥞",
  serves: 4,
  steps: ["Whisk flour, milk and eggs.", "Let the batter rest.", "Fry until golden."],
});

const server = createServer(async (_, response) => {
  response.setHeader("Content-Type", "text/event-stream");
  response.write('data: {"role":"assistant"}\n\n');
  for (const delta of ANSWER.match(/.{1,5}/g) ?? []) {
    response.write(`data: ${JSON.stringify({ delta })}\n\n`);
    response.write("event: ping\ndata: keep-alive\n\n");
    await sleep(30);
  }
  response.end('data: {"delta":null}\n\ndata: [DONE]\n\n');
});
await once(server.listen(0, "127.0.0.1"), "listening");
const { port } = server.address() as AddressInfo;

function redraw(soFar: unknown): void {
  if (!process.stdout.isTTY) return console.log(JSON.stringify(soFar));
  console.clear();
  console.log(soFar);
}

await defer(() => fetch(`http://127.0.0.1:${port}/`))
  .pipe(
    switchMap((response) => from(response.body!)),
    parseWith(sse()),
    takeWhile(({ data }) => data !== "[DONE]"),
    filter(({ type, data }) => type !== "ping" && data !== ""),
    map(({ data }): unknown => JSON.parse(data).delta),
    filter((delta) => typeof delta === "string"),
    parseWith(partialJson()),
  )
  .forEach(redraw)
  .finally(() => server.close().closeAllConnections());
