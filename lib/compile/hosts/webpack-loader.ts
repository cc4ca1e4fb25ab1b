import { type PluginOptions, transform } from "./transform.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly _module?: { readonly type: string };
  getOptions(): PluginOptions;
  callback(error: null, code: string | Buffer, map: unknown): void;
}

const COMMON_JS =
  "an earlier loader has made the file CommonJS, so all its rules stay generators: have it keep ES modules";

/** Has webpack hand over bytes, so that a video whose name ends in .ts is not taken for text. */
export const raw = true;

/** What `webpackPlugin` adds to a build. webpack takes a loader only as a file of its own. */
export default function load(
  this: LoaderContext,
  content: Buffer,
  map: object | string | null | undefined,
): void {
  const { resourcePath, _module: module } = this;
  // A script that is imported as an asset has to keep its text.
  if (module?.type.startsWith("javascript/") === false) return this.callback(null, content, map);
  const source = content.toString();
  const options = this.getOptions();
  const earlierMap = typeof map === "string" ? (JSON.parse(map) as object) : (map ?? undefined);
  const compiled = transform(source, resourcePath, options, { earlierMap });
  if (
    !compiled &&
    /\brequire\(["']dripfeed["']\)/.test(source) &&
    /\.(?:rule|parameterized)\)\(/.test(source)
  ) {
    options.onSkip?.({ name: "anonymous", reason: COMMON_JS, line: 1, column: 1 }, resourcePath);
  }
  this.callback(null, compiled?.code ?? content, compiled?.map ?? map);
}
