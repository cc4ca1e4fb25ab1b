// What language models write around a JSON value, which `lenient` passes over.
import {
  accept,
  end,
  followedBy,
  optional,
  parameterized,
  type Parser,
  refuse,
  rule,
  skipMany,
} from "dripfeed";
import { anyChar, peekChar, regex, skipWhile, string, takeSomeUntil } from "dripfeed/text";
import { once } from "../common.js";

/** How a value is set apart from the prose. One in the middle of a line may be a mere example. */
type Setting = "fence" | "line" | "sentence";

const ANOTHER = "another JSON value follows the first; to read several, use jsonSequence";
const CLOSED_EARLY =
  "more JSON follows the end of the value, so a bracket or a quote before this is out of place";

const comes = (pattern: RegExp): Parser<boolean> => accept(followedBy(regex(pattern)));

const words = /* @__PURE__ */ once(() => {
  const literal = String.raw`(?:true|false|null|NaN|Infinity)\b`;
  const value = String.raw`(?:[-\d"{[]|${literal})`;
  return {
    // Inside a line, `{name}`, `[1]` and `[a remark]` are prose.
    opensInSentence: comes(
      new RegExp(String.raw`\{(?:\}|\s*(?:["'\n]|\w+:))|\[(?:\]|\s*${value})`),
    ),
    opensLine: comes(new RegExp(String.raw`\{|\[\s*(?:[^\s\p{L}]|${literal}|$)`, "u")),
    citation: comes(/\[\d{1,3}\]/),
    scalarLine: comes(
      new RegExp(String.raw`"|(?:-?\d[-+.\deE]*|-?${literal})[ \t]*(?:[\r\n/\x60]|$)`),
    ),
    member: comes(new RegExp(String.raw`"[^"\r\n]{0,100}" ?:\s*${value}`)),
    commaOfJson: comes(new RegExp(String.raw`,\s*(?:[^\s\p{L}]|${literal}|\w+:|$)`, "u")),
  };
});

/** Passes over everything up to `closer`, and gives whether that came. */
const through = (closer: string): Parser<boolean> =>
  skipMany(takeSomeUntil(closer)).chain(() => accept(string(closer)));

/** At a backtick: whether a fence opens for JSON. A block in another language is passed over. */
const opensFence = /* @__PURE__ */ rule(function* () {
  const ticks = yield* regex(/`+/);
  if (ticks.length < 3) return false;
  yield* skipWhile(/[ \t]/);
  if (yield* accept(regex(/json[c5]?/i))) return true;
  if ((yield* words().scalarLine) || !(yield* accept(regex(/[a-z][\w+#-]*/i)))) return true;
  yield* skipWhile(/\s/);
  if (yield* comes(/[[\s]*\{\s*"/)) return true;
  yield* through(ticks);
  return false;
});

/** Whether an object or an array begins here. */
const opensValue = /* @__PURE__ */ parameterized(function* (startsLine: boolean) {
  if (startsLine) return yield* words().opensLine;
  return !(yield* words().citation) && (yield* words().opensInSentence);
});

/** Stops at the first character of the value, or at the blanks before it in a fence. */
export const proseBefore = /* @__PURE__ */ rule("prose", function* () {
  for (let [startsLine, isFirst] = [true, true]; ;) {
    const next = yield* peekChar;
    if (next === undefined) return yield* refuse("the input ends with no JSON value in it");
    const thought = next === "<" && (yield* optional(regex(/<(?:think(?:ing)?|reasoning)>/)));
    if (thought) {
      if (!(yield* through(thought.replace("<", "</")))) {
        yield* refuse(`the input ends inside ${thought}, before any JSON value`);
      }
      yield* skipWhile(/\s/);
      startsLine = true;
      continue;
    }
    if (isFirst && (yield* words().scalarLine)) return "line" as Setting;
    if (yield* opensValue(startsLine)) return (startsLine ? "line" : "sentence") as Setting;
    if (next !== "`") yield* anyChar;
    else if (yield* opensFence) return "fence" as Setting;
    isFirst = false;
    startsLine = next === "\n" || next === "\r";
    yield* startsLine ? skipWhile(/\s/) : skipWhile(/[^\r\n<[{`]/);
  }
});

/** Text on the line of a string that is the whole value is more likely the rest of that string. */
export const afterString = /* @__PURE__ */ rule(function* () {
  if (yield* comes(/[ \t]*[^\s`/]/)) yield* refuse(CLOSED_EARLY);
});

/** Runs to the end of the input, and refuses whatever looks like a part of the answer. */
export const proseAfter = /* @__PURE__ */ parameterized("prose", function* (setting: Setting) {
  if (setting === "fence" && !(yield* accept(end))) yield* regex(/`{3,}/, "a code fence");
  if ((yield* words().commaOfJson) || (yield* comes(/:/))) yield* refuse(CLOSED_EARLY);
  for (let [startsLine, depth] = [true, 0]; ;) {
    yield* startsLine ? skipWhile(/\s/) : skipWhile(/[^\r\n"[\]{}`]/);
    const next = yield* peekChar;
    if (next === undefined) return;
    const isLink = startsLine && (yield* comes(/\[\d{1,3}\][:( ] ?[^\s[{]/));
    if ((startsLine || setting === "sentence") && !isLink && (yield* opensValue(startsLine))) {
      yield* refuse(ANOTHER);
    }
    if (next === "{" || next === "[") depth++;
    else if (next === "}" || next === "]") depth--;
    if (depth < 0 || (depth === 0 && (yield* words().member))) yield* refuse(CLOSED_EARLY);
    if (next !== "`") yield* anyChar;
    startsLine = next === "`" ? yield* opensFence : next === "\n" || next === "\r";
  }
});
