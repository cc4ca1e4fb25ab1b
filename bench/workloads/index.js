import calculator from "./calculator.js";
import chains from "./chains.js";
import deltas from "./deltas.js";
import formats from "./formats.js";
import grammars from "./grammars.js";
import live from "./live.js";
import protocols from "./protocols.js";
import regex from "./regex.js";
import streaming from "./streaming.js";
import uploads from "./uploads.js";
import xml from "./xml.js";

/**
 * A workload has a `name` and `contenders`. Each of those prepares either `{ run, size, expected }`,
 * to be timed per `unit` against the `baseline`, or a `{ figure }` that it has measured itself.
 */
export const workloads = [
  ...live,
  ...chains,
  ...grammars,
  ...calculator,
  ...formats,
  ...deltas,
  ...uploads,
  ...protocols,
  ...xml,
  ...regex,
  ...streaming,
];
