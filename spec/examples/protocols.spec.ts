import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "ava";
import { checkChunking } from "dripfeed/testing";
import { packets } from "../../examples/mqtt/packets.js";
import { testWithProgram } from "../support/fixtures.js";
import { forNode, lineReader, listen, root, runNode, start } from "../support/process.js";
import { collect } from "../support/run.js";

const commandFor = (...args: string[]) => [process.execPath, ...forNode(args)].join(" ");

testWithProgram("script")("keys tells a lone ESC from a sequence, in a terminal", async (t) => {
  const terminal = spawn("script", ["-qec", commandFor("examples/keys.ts"), "/dev/null"], {
    cwd: root,
  });
  t.teardown(() => void terminal.kill());
  const next = lineReader(terminal.stdout);
  t.regex(await next(), /Press keys/);
  const keys = {
    "\x1b": "escape",
    "[": "[",
    "\x1b[A": "up",
    "\x1b[3~": "delete",
    "\x1bx": "alt-x",
    "\x1b[": "alt-[",
    é: "é",
    "\x03": "ctrl-c",
  };
  for (const [sent, name] of Object.entries(keys)) {
    terminal.stdin.write(sent);
    t.is(await next(), name);
  }
  t.deepEqual(await once(terminal, "exit"), [0, null]);
});

testWithProgram("mosquitto")("mqtt keeps a mean for each topic of a real broker", async (t) => {
  const probe = createServer();
  const port = String(await listen(t, probe));
  await once(probe.close(), "close");
  // With no configuration it listens on loopback only.
  const broker = spawn("mosquitto", ["-p", port]);
  t.teardown(() => void broker.kill());
  for (const log = lineReader(broker.stderr); !/running/.test(await log()););
  const next = lineReader(start(t, "examples/mqtt/topics.ts", port).stdout);
  t.is(await next(), "subscribed");
  const long = `${" ".repeat(20_000)}3`;
  for (const [topic, value, mean] of [
    ["hall", "20", 20],
    ["café/1", "-1", -1],
    ["hall", "22", 21],
    ["café/1", long, 1],
  ] as const) {
    execFileSync("mosquitto_pub", ["-h", "127.0.0.1", "-p", port, "-t", topic, "-m", value]);
    t.is(await next(), `${topic}: ${mean}`);
  }
});

test("mqtt reads an id, and refuses a topic that is longer than its packet", (t) => {
  const input = Uint8Array.of(0x33, 6, 0, 1, 0x61, 0, 7, 9, 0xd0, 0, 0x30, 3, 0, 5);
  const { values, error } = collect(packets, input);
  t.like(values, [
    { topic: "a", id: 7, qos: 1, retain: true, payload: Uint8Array.of(9) },
    { code: 13 },
  ]);
  t.regex(error.message, /longer than its packet/);
  t.notThrows(() => checkChunking(packets, input));
});

function folderOf(t: any, files: Record<string, number>) {
  const folder = mkdtempSync(join(tmpdir(), "dripfeed-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, size] of Object.entries(files)) {
    mkdirSync(join(folder, name, ".."), { recursive: true });
    writeFileSync(join(folder, name), "");
    truncateSync(join(folder, name), size);
  }
  return folder;
}

testWithProgram("tar")("tar lists what the real one has packed, in each of its formats", (t) => {
  const files = { empty: 0, "é.txt": 5, block: 512, [`${"d".repeat(90)}/${"f".repeat(90)}`]: 513 };
  const folder = folderOf(t, files);
  const listing = Object.entries(files).map(([name, size]) => `${size} ${name}\n`);
  for (const format of ["gnu", "ustar", "pax"]) {
    const archive = execFileSync("tar", [
      "-c",
      `--format=${format}`,
      "-C",
      folder,
      ...Object.keys(files),
    ]);
    t.is(runNode(["examples/tar.ts"], archive).stdout, listing.join(""), format);
    if (format === "gnu")
      t.regex(runNode(["examples/tar.ts"], archive.subarray(0, 1100)).stderr, /436 more bytes/);
  }
});

testWithProgram("tar")("tar skips a body of many times its memory", (t) => {
  const folder = folderOf(t, { large: 600e6, last: 1 });
  const report =
    "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
  const lister = `${commandFor("--import", `"${report}"`, "examples/tar.ts")}`;
  const { stdout } = spawnSync("sh", ["-c", `tar -c -C ${folder} large last | ${lister}`], {
    cwd: root,
    encoding: "utf8",
  });
  const [large, last, kilobytes] = stdout.split("\n");
  t.deepEqual([large, last], ["600000000 large", "1 last"]);
  t.true(Number(kilobytes) < 300_000, kilobytes);
});
