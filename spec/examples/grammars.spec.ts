import test from "ava";
import { parseStream, pushParser, Stream } from "dripfeed";
import { checkChunking } from "dripfeed/testing";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { WebSocket } from "ws";
import accessLog from "../../examples/access-log.js";
import { messages } from "../../examples/content-length.js";
import { lexer } from "../../examples/indented/lexer.js";
import { program } from "../../examples/indented/parser.js";
import { modelOutput } from "../../examples/think-splitter.js";
import { frames } from "../../examples/websocket-frames.js";
import { element } from "../../examples/tags.js";
import { listen } from "../support/process.js";
import { collect, inChunks } from "../support/run.js";

test("the splitter holds back only what might begin a marker", (t) => {
  const seen: string[] = [];
  const pushed = pushParser(modelOutput, {
    onEmit: ({ type, text, language }) => seen.push(`${language ?? type}:${text}`),
  });
  const chunks = ["a < b <th", "ink>hm </t", "able></think>`x` `", "``js\nlet", "\n``", "`<thi"];
  const steps = chunks.map((chunk) => (pushed.write(chunk), seen.splice(0)));
  pushed.end();
  t.deepEqual(
    [...steps, seen],
    [
      ["prose:a < b "],
      ["thought:hm "],
      ["thought:</table>", "prose:`x` "],
      ["js:let"],
      ["js:\n"],
      [],
      ["prose:<thi"],
    ],
  );
  checkChunking(modelOutput, chunks.join(""));
});

test("an access log", (t) => {
  const entry = String.raw`::1 - ann [23/Dec/2026:06:00:00 +0000] "GET /?q=\" HTTP/1.1" 304 - "-" "curl/8"`;
  const { values, error } = collect(accessLog, inChunks(`${entry}\r\n${entry}\nnonsense\n`, 7));
  t.like(values[1], {
    user: "ann",
    request: String.raw`GET /?q=\" HTTP/1.1`,
    status: 304,
    size: 0,
  });
  t.regex(error.message, /^line 3, column 1: .*expected a log entry/);
  t.like(collect(accessLog, entry).values, [{ agent: "curl/8" }]);
});

test("WebSocket frames from the ws package", async (t) => {
  const server = createServer();
  const client = new WebSocket(`ws://127.0.0.1:${await listen(t, server)}`);
  const [{ headers }, socket] = await once(server, "upgrade");
  const key = `${headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const accepted = `Sec-WebSocket-Accept: ${createHash("sha1").update(key).digest("base64")}`;
  socket.write(
    `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n${accepted}\r\n\r\n`,
  );
  await once(client, "open");
  const texts = [0, 125, 126, 65_535, 200_000].map((size) => "aé".repeat(size).slice(0, size));
  for (const text of texts) client.send(Buffer.from(text, "latin1"));
  client.send("fir", { fin: false });
  client.ping("hi");
  client.send("st");
  client.close();
  const seen = [];
  for await (const { final, opcode, payload } of parseStream(frames, socket)) {
    if (opcode === 8) break;
    seen.push([final, opcode, Buffer.from(payload).toString("latin1")]);
  }
  const rest = [
    [false, 1, "fir"],
    [true, 9, "hi"],
    [true, 0, "st"],
  ];
  t.deepEqual(seen, [...texts.map((text) => [true, 2, text]), ...rest]);
});

test("Content-Length counts bytes", (t) => {
  const input =
    'Content-Length: 10\r\nContent-Type: x\r\n\r\n{"é":"a"}content-length:1\r\n\r\n7A: b\r\n\r\n';
  const { values, error } = collect(messages, input);
  t.deepEqual([values, error.reason], [[{ é: "a" }, 7], "a message needs a Content-Length"]);
  checkChunking(messages, input);
});

test("tags are read into a tree, and one that is not closed is named", (t) => {
  const input = '<a x="1" y="">t<b />u</a>';
  t.deepEqual(collect(element, input).values, [
    {
      name: "a",
      attributes: { x: "1", y: "" },
      children: ["t", { name: "b", attributes: {}, children: [] }, "u"],
    },
  ]);
  checkChunking(element, input);
  t.regex(
    collect(element, "<a><b></a>").error.message,
    /<b> is not closed.*opened at line 1, column 4/,
  );
});

test("an indented language has spans, and recovers inside blocks", (t) => {
  const source =
    "x = 1  # one\nwhile x < 10:\n  y = \n  if ? :\n    z = 1\n\n  x = (x + 1) * 2\nend = x";
  for (const size of [1, 99]) {
    const { values, error } = collect(program, Stream.ofText(inChunks(source, size)).pipe(lexer));
    const textOf = ({ start, end }: any) => source.slice(start.offset, end.offset);
    const [lacking, stray, good] = values[1].body;
    t.is(error, undefined);
    t.deepEqual([...values, good].map(textOf), [
      "x = 1",
      "while x < 10:",
      "end = x",
      "x = (x + 1) * 2",
    ]);
    t.deepEqual([textOf(good.value.left), good.start.line, good.start.column], ["x + 1", 7, 3]);
    t.regex(lacking.error.message, /^line 3, column 7: found the end of the line after "="/);
    t.regex(stray.error.message, /^line 4, column 6: unexpected "\?"/);
  }
});
