// npx tsx examples/keys.ts: names each key that is pressed, until Ctrl-C.
import { choice, each, optional, parseStream, preceded, rule, untilIdle } from "dripfeed";
import { anyChar, char, takeWhile } from "dripfeed/text";

const NAMES: Record<string, string | undefined> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  F: "end",
  H: "home",
  P: "F1",
  "2~": "insert",
  "3~": "delete",
  "5~": "page up",
  "6~": "page down",
};

/** ECMA-48, 5.4: a control sequence, after its ESC. Terminals send some keys with O for the [. */
const sequence = rule("sequence", function* () {
  const introducer = yield* char(/[[O]/);
  const code = (yield* takeWhile(/[ -?]/)) + (yield* optional(char(/[@-~]/), ""));
  return code === "" ? `alt-${introducer}` : (NAMES[code] ?? `sequence ${code}`);
});

const withAlt = char(/[ -~]/).map((letter) => `alt-${letter}`);
const afterEscape = optional(choice(sequence, withAlt), "escape");

const key = choice(
  // A terminal sends all of a sequence at once, so an ESC that silence follows is the key itself.
  preceded(char("\x1b"), untilIdle(afterEscape, 50)),
  anyChar.map((c) => (c < " " ? `ctrl-${String.fromCharCode(c.charCodeAt(0) + 96)}` : c)),
);

if (process.stdin.isTTY) process.stdin.setRawMode(true);
console.log("Press keys. Ctrl-C ends.");
for await (const name of parseStream(each(key), process.stdin, { malformed: "replace" })) {
  console.log(name);
  if (name === "ctrl-c") break;
}
