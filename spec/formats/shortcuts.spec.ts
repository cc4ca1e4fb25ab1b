import assert from "node:assert/strict";
import test from "ava";
import * as d from "dripfeed";
import * as formats from "dripfeed/formats";
import fc from "fast-check";
import { cuts } from "../support/damage.js";
import { engineOptions, RECORDS, seenOf } from "../support/records.js";
import { cutAt, utf8 } from "../support/run.js";
import { runsOf } from "../support/runs.js";

const OFF: any = { withoutShortcuts: true };

for (const [name, [inputs, options]] of Object.entries(RECORDS)) {
  test(`${name} does the same with its shortcuts as without`, (t) => {
    const property = fc.property(
      inputs,
      options,
      engineOptions,
      cuts,
      (text, given, limits, at) => {
        const input = utf8(text);
        const expected = seenOf(d, formats, name, given, [input], { ...limits, ...OFF });
        for (const chunks of [[input], cutAt(input, at)])
          assert.deepEqual(seenOf(d, formats, name, given, chunks, limits), expected);
      },
    );
    t.notThrows(() => fc.assert(property, runsOf(22, 150)));
  });
}
