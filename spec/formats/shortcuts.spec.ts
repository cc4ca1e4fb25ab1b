import assert from "node:assert/strict";
import test from "ava";
import * as d from "dripfeed";
import * as formats from "dripfeed/formats";
import fc from "fast-check";
import { cuts, damaged, oneOf } from "../support/damage.js";
import { engineOptions, RECORDS, seenOf } from "../support/records.js";
import { collect, cutAt, utf8 } from "../support/run.js";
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

test("json is right wherever it guesses that a long array can be cut", (t) => {
  const items = [
    { id: 1, text: '},{"id"' },
    { id: 2, children: [{ id: 3 }, { id: 4 }] },
    [[1], [2]],
    [3],
  ];
  const lists = fc.array(fc.array(oneOf<unknown>(...items), { minLength: 300, maxLength: 700 }), {
    maxLength: 3,
  });
  const documents = fc
    .tuple(lists, fc.nat(1))
    .map(([all, indent]) => JSON.stringify(all, null, indent));
  const property = fc.property(damaged(documents, '{}[]",:'), cuts, (text, at) => {
    const chunks = cutAt(utf8(text), at);
    assert.deepEqual(
      seenOf(d, formats, "json", {}, chunks, {}),
      seenOf(d, formats, "json", {}, chunks, OFF),
    );
  });
  t.notThrows(() => fc.assert(property, runsOf(8259, 60)));
});

test("json counts the depth of what it hands to JSON.parse", (t) => {
  const deep = `${"[".repeat(3000)}${"]".repeat(3000)}`;
  for (const text of [deep, `[[1],[2],${deep},[3],[4]]`]) {
    for (const parser of [formats.json(), formats.ndjson()])
      t.is(collect(parser, `${text}\n`, { maxDepth: 5000 }).error.name, "LimitError");
  }
});
