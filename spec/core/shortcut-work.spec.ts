// That the scans of the formats are used, and that their wrong guesses cost linear time.
import { growthOf, workOf } from "../support/work.js";

import test from "ava";
import * as formats from "dripfeed/formats";
import { collect, inChunks, utf8 } from "../support/run.js";

const ROWS = 'é;"a ""b""";-1.5\r\n'.repeat(400);

/** What real senders write. */
const UNTIDY: Record<string, [any, string]> = {
  lines: [formats.lines(), "é and more\r\n\r\n".repeat(400)],
  sse: [formats.sse(), ": ping\r\n\r\nid: 1\r\nevent: e\r\ndata: é\r\ndata:b\r\n\r\n".repeat(200)],
  csv: [formats.csv(), ROWS],
  "csv with a header": [formats.csv({ header: true }), `a;b;c\r\n${ROWS}`],
  resp: [formats.resp(), "$-1\r\n:-5\r\n*2\r\n$5\r\ncafé\r\n_\r\n".repeat(200)],
  json: [formats.json(), JSON.stringify(Array(400).fill({ a: [-1, null, "é"] }), null, 1)],
  ndjson: [formats.ndjson(), '{"a":[-1,null,"é"]}\r\n'.repeat(200)],
};

for (const [name, [parser, text]] of Object.entries(UNTIDY)) {
  test(`the shortcuts of ${name} save most of the work on untidy input`, (t) => {
    const [on, off] = [false, true].map((withoutShortcuts) =>
      workOf(() =>
        t.falsy(collect(parser, inChunks(utf8(text), 4096), { withoutShortcuts } as any).error),
      ),
    );
    t.true(on < 0.6 * off, `${on / off}`);
  });
}

const MISLEADING: Record<string, (size: number) => string> = {
  "brackets that never close": (n) => "[".repeat(n),
  "an element before each": (n) => "[1,2,".repeat(n),
  "a fault at the bottom": (n) => `${'{"a":['.repeat(n)}?${"]}".repeat(n)}`,
  "arrays that end before a cut": (n) => `[${"[[1],[2],[3]],0,".repeat(n)}1]`,
  "a fault at the end": (n) => `[${"1,".repeat(n)}?,1]`,
  "a comment in each": (n) => `[${'[/*"*/1],'.repeat(n)}1]`,
  "a string that never ends": (n) => `${"[".repeat(n)}"${"\\\\".repeat(n)}`,
};

for (const [name, make] of Object.entries(MISLEADING)) {
  test(`json takes linear time on ${name}`, (t) => {
    for (const options of [{ comments: true }, { path: ["absent"] }]) {
      const growth = growthOf(500, (n) => () => collect(formats.json(options), make(n)));
      t.true(growth < 1.5, `${growth}`);
    }
  });
}

test("csv takes linear time where the delimiter is far off", (t) => {
  const parser = formats.csv({ delimiter: ",", escape: "\\" });
  t.true(
    growthOf(2000, (n) => () => collect(parser, `${"a,b\n".repeat(12)}${"x\n".repeat(n)}`)) < 1.5,
  );
});
