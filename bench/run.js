import { execSync, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { drawChains } from "./chart.js";
import { compileGrammars } from "./grammars/load.js";
import { REAL_FILES } from "./inputs.js";
import { print, printTargets, summarize } from "./report.js";
import { isHeadline } from "./targets.js";
import { workloads } from "./workloads/index.js";

const USAGE = `npm run bench -- [pattern] [flags]

With neither a pattern nor --all, it runs the live workloads, the chains and the headline ratios.

  pattern        a RegExp for the workloads to run, such as live/ or formats/csv
  --all          run every workload
  --only PATTERN a RegExp for the contenders to run
  --rounds N     the most samples of each contender (default: 9)
  --data FOLDER  read real files from it: ${Object.values(REAL_FILES).join(", ")}
  --json FILE    write the results
  --chart FILE   draw the chains as SVG
  --quick        check every contender on a small input; the times mean nothing`;

const [text, toggle] = [{ type: "string" }, { type: "boolean" }];
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    all: toggle,
    only: text,
    rounds: text,
    data: text,
    json: text,
    chart: text,
    quick: toggle,
    help: toggle,
  },
});
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const settings = {
  scale: flags.quick ? 0.02 : 1,
  // In milliseconds.
  warming: 500,
  slice: flags.quick ? 0 : 50,
  data: flags.data && resolve(flags.data),
};

/** Gives a function that takes a sample, and one that ends the process. */
async function start(workload, contender) {
  const job = JSON.stringify({ workload: workload.name, contender, settings });
  const child = fork(here("contender.js"), [job], { execArgv: ["--expose-gc"] });
  child.on("exit", (code) => code && process.exit(code));
  await once(child, "message");
  return {
    sample: async () => (child.send("sample"), (await once(child, "message"))[0]),
    stop: () => child.kill(),
  };
}

const everything = flags.all || flags.quick || flags.chart || positionals.length > 0;

function contendersOf({ name: workload, contenders }) {
  return Object.keys(contenders).filter((name) =>
    flags.only
      ? new RegExp(flags.only).test(name)
      : everything || workload === "chains/1e7" || isHeadline(workload, name),
  );
}

async function runWorkload(workload) {
  const names = contendersOf(workload);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const rounds = flags.quick ? 1 : Math.min(Number(flags.rounds ?? 9), workload.rounds ?? Infinity);
  const running = {};
  // The machine's speed changes within a second, so only samples taken close together compare.
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      running[name] ??= await start(workload, name);
      samples[name].push(await running[name].sample());
      if (round === rounds - 1) running[name].stop();
    }
  }
  const result = summarize(workload, samples);
  print(result);
  return result;
}

const chosen = workloads.filter(
  (workload) =>
    new RegExp(positionals[0] ?? "").test(workload.name) && contendersOf(workload).length > 0,
);
if (flags.help || chosen.length === 0) {
  console.log(`${USAGE}\n\nWorkloads:\n${workloads.map(({ name }) => `  ${name}`).join("\n")}`);
  process.exit(flags.help ? 0 : 2);
}
if (!existsSync(here("peers/node_modules")))
  execSync("npm ci --ignore-scripts --loglevel=error", { cwd: here("peers"), stdio: "inherit" });
await compileGrammars();

const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`;
console.log(machine);
const results = [];
for (const workload of chosen) results.push(await runWorkload(workload));
if (!flags.quick) printTargets(results);
if (flags.json) writeFileSync(flags.json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
if (flags.chart) writeFileSync(flags.chart, drawChains(results));
