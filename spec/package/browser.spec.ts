import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import test from "ava";
import { build } from "esbuild";
import { openPage, testWithChromium } from "../support/browser.js";
import { listen, root } from "../support/process.js";

const PAGE = `<script type="module">
  import { each, parseStream, parseTransformStream } from "/dist/index.js";
  import { line } from "/dist/text.js";
  import { csv, sse } from "/dist/formats.js";

  window.run = async () => {
    const events = [];
    for await (const { data } of parseStream(sse(), (await fetch("/events")).body)) if (events.push(data) === 2) break;

    const rows = [];
    for await (const row of new Response("a;é\\n1;2").body.pipeThrough(parseTransformStream(csv()))) rows.push(row);

    const observed = [];
    const endless = new Observable((subscriber) => {
      subscriber.addTeardown(() => observed.push("released"));
      subscriber.next("one\\ntw");
      setTimeout(() => subscriber.next("o\\n"));
    });
    for await (const text of parseStream(each(line), endless)) if (observed.push(text) === 2) break;
    return { events, rows, observed };
  };
</script>`;

const title = "in Chromium, the built package reads a fetch body and a platform Observable";
testWithChromium(title, async (t) => {
  let hungUp!: () => void;
  const cancelled = new Promise<void>((resolve) => (hungUp = resolve));
  const server = createServer(async ({ url }, response) => {
    if (url === "/events")
      return response
        .setHeader("Content-Type", "text/event-stream")
        .on("close", hungUp)
        .write("data: é\n\ndata: 2\n\n");
    const script = /^\/dist\/[\w-]+\.js$/.test(url!);
    response.setHeader("Content-Type", `text/${script ? "javascript" : "html"}; charset=utf-8`);
    response.end(script ? await readFile(join(root, url!)) : PAGE);
  });
  const page = await openPage(t);
  await page.goto(`http://127.0.0.1:${await listen(t, server)}/`);
  t.deepEqual(await page.evaluate("run()"), {
    events: ["é", "2"],
    rows: [
      ["a", "é"],
      ["1", "2"],
    ],
    observed: ["one", "two", "released"],
  });
  await cancelled;
});

async function bundle(contents: string): Promise<string> {
  const options = {
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    platform: "browser",
    tsconfigRaw: {},
    logLevel: "error",
  } as const;
  // Bundling for the browser fails on any import of a Node module.
  return (await build({ ...options, stdin: { contents, resolveDir: join(root, "dist") } }))
    .outputFiles[0].text;
}

test("a browser bundle holds only what it uses", async (t) => {
  const small = await bundle(`
    import { each, parseStream, rule } from "dripfeed";
    import { char, identifier, natural } from "dripfeed/text";
    const setting = rule(function* () { const name = yield* identifier; yield* char("="); return [name, yield* natural]; });
    export const read = (body) => parseStream(each(setting), body);`);
  const withLines = await bundle('export { lines } from "dripfeed/formats";');
  for (const unused of [
    /HTTP\//,
    /RESP/,
    /JSON value/,
    /sep=/,
    /lastEventId/,
    /a lookahead holds/,
    /untilIdle needs/,
    /calls of piped/,
    /add up to/,
    /than 64 bits/,
  ])
    t.notRegex(small + withLines, unused);
  t.log(`a small grammar: ${gzipSync(small).length} bytes gzipped`);
  t.true(gzipSync(small).length < 27_000);
});

// These keep the weights from growing unnoticed. docs/performance.md has the aims, which are lower.
for (const [format, most] of Object.entries({ sse: 32_000, json: 44_000, csv: 51_000 })) {
  test(`a browser bundle of ${format}() weighs less than ${most} bytes`, async (t) => {
    const { length } = gzipSync(
      await bundle(`import { parseStream } from "dripfeed"; import { ${format} } from "dripfeed/formats";
        export const read = (body) => parseStream(${format}(), body);`),
    );
    t.log(`${length} bytes gzipped`);
    t.true(length < most);
  });
}
