import test from "ava";
import { json, jsonSequence, jsonValue } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import { collect } from "../support/run.js";

const TEXT = '{"id": 1, "rows": [{"id": {"id": 2}}, [], {"name": "a", "id": 3}]}';

test("a function is asked from the outside in, and what it accepts is emitted whole", (t) => {
  const asked: unknown[] = [];
  const path = (steps: (string | number)[]) => (asked.push(steps), steps.at(-1) === "id");
  t.deepEqual(collect(json({ path }), TEXT).values, [1, { id: 2 }, 3]);
  t.deepEqual(asked.map(String), [
    "",
    "id",
    "rows",
    "rows,0",
    "rows,0,id",
    "rows,1",
    "rows,2",
    "rows,2,name",
    "rows,2,id",
  ]);
  t.deepEqual(collect(jsonSequence({ path: () => true }), "1 [2]").values, [1, [2]]);
  checkChunking(json({ path, withPath: true }), TEXT);
});

test("withPath gives the keys and indexes", (t) => {
  for (const format of [json, jsonValue, jsonSequence] as (typeof json)[]) {
    t.deepEqual(collect(format({ path: ["rows", "*", "id"], withPath: true }), TEXT).values, [
      { path: ["rows", 0, "id"], value: { id: 2 } },
      { path: ["rows", 2, "id"], value: 3 },
    ]);
  }
  t.throws(() => json({ withPath: true }), { instanceOf: TypeError, message: /needs .* path/ });
});

test("a step that is no key or index is refused", (t) => {
  for (const step of [true, /row/, ["a"], null, undefined, {}, NaN, () => true]) {
    for (const format of [json, jsonValue, jsonSequence] as any[]) {
      t.throws(() => format({ path: ["a", step] }), {
        instanceOf: TypeError,
        message: /step 2 of the path/,
      });
    }
  }
  t.deepEqual(collect(json({ path: [-1] }), '{"-1": 5}').values, [5]);
});

test("onNotice hears once of a path that matched nothing, and of what was there", (t) => {
  const notices = (format: any, path: unknown, text: string) => {
    const heard: string[] = [];
    const parser = format({ path, onNotice: ({ message }: any) => heard.push(message) });
    collect(parser, '{"rows": [0]}');
    heard.length = 0;
    collect(parser, text);
    return heard;
  };
  const problem = 'nothing stands at the path ["rows", "*"]: in place of step';
  t.deepEqual(notices(json, ["rows", "*"], TEXT), []);
  t.deepEqual(notices(json, ["rows", "*"], '{"error": 1, "why": 2}'), [
    `${problem} 1, the input has "error", "why"`,
  ]);
  t.deepEqual(notices(jsonSequence, ["rows", "*"], '{"a": 1} {"rows": []} 3'), [
    `${problem} 2, the input has nothing`,
  ]);
  t.deepEqual(notices(json, ["rows", "*"], '{"rows": '), []);
  t.regex(notices(jsonValue, () => false, TEXT)[0], /accepted no value/);
});
