import accessLog from "../../access-log.ts?text";
import calculator from "../../calculator/grammar.ts?text";
import settings from "../../settings.ts?text";
import tags from "../../tags.ts?text";
import thinkSplitter from "../../think-splitter.ts?text";
import websocketFrames from "../../websocket-frames.ts?text";
import type { Notation } from "./input.js";

export interface Preset {
  readonly title: string;
  readonly grammar: string;
  readonly notation?: Notation;
  readonly input: string;
  readonly cuts: string;
}

const exporting = (name: string, source: string): string => `${source}\nexport default ${name};\n`;

const format = (name: string, options = ""): string =>
  `import { ${name} } from "dripfeed/formats";\n\nexport default ${name}(${options});\n`;

export const PRESETS: readonly Preset[] = [
  {
    title: "Settings",
    grammar: settings,
    input: "width=80\nheight=2400\ndepth=deep\n",
    cuts: "18 24",
  },
  {
    title: "Calculator",
    grammar: exporting("calculator", calculator),
    input: "(1 + 2) * 345\n2 ^ 10\n7 *\n",
    cuts: "12 20",
  },
  {
    title: "<think> splitter",
    grammar: exporting("modelOutput", thinkSplitter),
    input: "Well. <think>Is 1 < 2?</think>It is:\n```js\n1 < 2\n```",
    cuts: "10 19 26 39",
  },
  {
    title: "Partial JSON",
    grammar: format("partialJson"),
    input: '{"title": "Pancakes", "serves": 12, "steps": ["Whisk", "Fry"]}',
    cuts: "14 33 50",
  },
  {
    title: "WebSocket frames",
    grammar: exporting("frames", websocketFrames),
    notation: "hex",
    input: "01 03 64 72 69\n80 81 01 02 03 04 71\n89 00",
    cuts: "3 9",
  },
  {
    title: "Redis replies",
    grammar: format("resp"),
    notation: "crlf",
    input: "+OK\n*2\n$5\nhello\n:1234\n",
    cuts: "15 23",
  },
  {
    title: "CSV",
    grammar: format("csv", '{ header: true, delimiter: "," }'),
    input: 'name,note\ntea,"hot, ""strong"""\nmilk,cold\n',
    cuts: "18 36",
  },
  {
    title: "XML in small",
    grammar: exporting("element", tags),
    input: '<note to="all">Tea and cake<br/></note>',
    cuts: "12 22 35",
  },
  {
    title: "Access log",
    grammar: accessLog,
    input: '127.0.0.1 - ada [05/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 512 "-" "curl"\n',
    cuts: "24 64",
  },
];
