// The WHATWG HTML standard, 9.2: server-sent events.
import { accept, each, end, parameterized, rule, withDefaults, type Parser } from "dripfeed";
import { char, shortcut, skipBom, takeWhile } from "dripfeed/text";
import { checked, DEFAULT_MAX_SIZE, lineBreak, lineFeed, restOfLine, sized } from "../common.js";
import { TextBuilder } from "../text-builder.js";
import { scanEvent } from "./scan.js";

/** What `sse` emits. */
export interface ServerSentEvent {
  /** `"message"` unless the event names another. */
  readonly type: string;
  readonly data: string;
  /** The last `id` that was given, in this event or an earlier one. */
  readonly lastEventId: string;
}

/** The options of `sse`. */
export interface SseOptions {
  /** Delivers a last event that no blank line ends. The standard has it dropped. */
  readonly flushAtEnd?: boolean;
  /** Hears of each `retry` field: the milliseconds to wait before connecting again. */
  readonly onRetry?: (milliseconds: number) => void;
  /** Hears of each `id` at the end of its event, with or without data: the one to reconnect with. */
  readonly onId?: (id: string) => void;
  /** Hears of each comment, without its colon and the one space after that. */
  readonly onComment?: (comment: string) => void;
  /** Hears of each line that is no known field. The standard has it ignored. */
  readonly onUnknown?: (line: string) => void;
  /** The most characters in one event. The default is 64 Mi. */
  readonly maxSize?: number;
}

/** What one parse keeps from event to event. */
export interface EventStream {
  readonly options: SseOptions;
  lastEventId: string;
}

/** 9.2.5: `field`, or `comment`, which is a field with no name. */
const field = /* @__PURE__ */ rule(function* () {
  const name = yield* takeWhile(/[^:\r\n]/);
  const colon = yield* accept(char(":"));
  const space = colon && (yield* accept(char(" ")));
  return { name, separator: space ? ": " : colon ? ":" : "", value: yield* restOfLine };
});

/** After a CR, an LF is read as one more of these, which dispatches nothing. */
const blankLine = /* @__PURE__ */ char(/[\r\n]/);

/** 9.2.6: the lines of an event and its dispatch. A line that begins no event gives `null`. */
const event = /* @__PURE__ */ parameterized("event", function* (stream: EventStream) {
  const { flushAtEnd, onRetry, onId, onComment, onUnknown } = stream.options;
  let type = "";
  let hasNewId = false;
  let data: TextBuilder | undefined;

  while (!(yield* accept(blankLine))) {
    if (yield* accept(end)) {
      if (flushAtEnd) break;
      return null;
    }
    const { name, separator, value } = yield* field;
    const terminator = yield* lineBreak;
    const isWhole = terminator !== undefined || flushAtEnd;
    switch (name) {
      case "event":
        type = value;
        break;
      case "data":
        if (data) data.add(`\n${value}`);
        else data = new TextBuilder(value);
        break;
      case "id":
        if (value.includes("\0")) break;
        stream.lastEventId = value;
        hasNewId = Boolean(onId);
        break;
      case "retry":
        if (isWhole && /^[0-9]+$/.test(value)) onRetry?.(Number(value));
        break;
      case "":
        if (isWhole) onComment?.(value);
        break;
      default:
        onUnknown?.(name + separator + value);
    }
    // Comments that keep a connection alive must not add up against `maxSize`.
    if (!data && type === "" && !hasNewId) return null;
    if (terminator === "\r") yield* lineFeed;
  }
  if (hasNewId) onId?.(stream.lastEventId);
  return data
    ? { type: type || "message", data: data.text, lastEventId: stream.lastEventId }
    : null;
});

/** 9.2.5: `stream`, after its byte-order mark. */
function eventsOf(stream: EventStream): Parser<void, string, ServerSentEvent> {
  const bounded = sized(event(stream), stream.options.maxSize ?? DEFAULT_MAX_SIZE);
  const next = shortcut(bounded, (view) => scanEvent(view, stream)).map((found) => {
    // A scan may have no effects, so it is here that the id of its event is remembered.
    if (found !== null) stream.lastEventId = found.lastEventId;
    return found;
  });
  return each(next, { omit: null });
}

/** Emits the events of a `text/event-stream`. Malformed UTF-8 is replaced, as the standard says. */
export function sse(options: SseOptions = {}): Parser<void, string, ServerSentEvent> {
  const { flushAtEnd, onRetry, onId, onComment, onUnknown, maxSize } = checked(options, "sse");
  const settled = { flushAtEnd, onRetry, onId, onComment, onUnknown, maxSize };
  const events = skipBom.chain(() => eventsOf({ options: settled, lastEventId: "" }));
  return withDefaults(events, { malformed: "replace" });
}
