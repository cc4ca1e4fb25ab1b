import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import test, { type ExecutionContext } from "ava";
import { root } from "./process.js";

/** A `test` that is skipped, and says so, where what it needs is absent. */
export function testWith(what: string, present: boolean, { serial = false } = {}) {
  const declare = serial ? test.serial : test;
  return (title: string, run: (t: ExecutionContext) => void | Promise<void>) =>
    present ? declare(title, run) : test.skip(`${title} (skipped: there is no ${what})`, run);
}

export const testWithProgram = (name: string) =>
  testWith(name, spawnSync(name, ["--version"]).error === undefined);

/** A folder that goes when the file's tests are over. In it, "dripfeed" is this package. */
export function scratchFolder(name: string): string {
  mkdirSync(join(root, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(root, ".scratch", `${name}-`));
  test.after.always(() => rmSync(folder, { recursive: true }));
  return folder;
}
