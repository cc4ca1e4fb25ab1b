import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { ExecutionContext } from "ava";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** In the copies that scripts/test.ts makes, every file is JavaScript already. */
export const forNode = (args: string[]) =>
  import.meta.url.endsWith(".ts")
    ? ["--import=tsx", ...args]
    : args.map((arg) => arg.replace(/^((?:\.\/)?(?:lib|examples)\/.*)\.ts$/, "$1.js"));

/** Starts Node on the project's sources, and kills it when the test is over. */
export function start(t: ExecutionContext, ...args: string[]) {
  const child = spawn(process.execPath, forNode(args), { cwd: root });
  t.teardown(() => void child.kill());
  return child;
}

export function runNode(args: string[], input?: string | Uint8Array) {
  return spawnSync(process.execPath, forNode(args), { cwd: root, input, encoding: "utf8" });
}

export function lineReader(input: Readable): () => Promise<string> {
  const lines = createInterface({ input })[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

export async function listen(t: ExecutionContext, server: Server): Promise<number> {
  server.on("connection", (socket) => t.teardown(() => void socket.destroy()));
  t.teardown(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}
