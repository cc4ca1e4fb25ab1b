import { createReadStream, fstatSync, openSync } from "node:fs";
import type { Readable } from "node:stream";
import type { Options } from "dripfeed";
import type { Chunks } from "./chunks.js";
import { unpacked } from "./containers.js";
import { withGuessedEncoding } from "./encodings.js";
import { watchedForFence } from "./fence.js";
import { Progress } from "./progress.js";
import type { Reporter } from "./report.js";

/** The file or stdin. */
export class Input {
  /** The parse has asked for more than there is. */
  ended = false;
  private readonly stream: Readable;
  private readonly bytes: Chunks;

  constructor(
    file: string | undefined,
    private readonly reporter: Reporter,
  ) {
    const descriptor = file === undefined ? 0 : openSync(file, "r");
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw new Error(`${file ?? "stdin"} is a directory`);
    this.stream = file === undefined ? process.stdin : createReadStream(file, { fd: descriptor });
    if (stats.isFile() && process.stderr.isTTY && !process.stdout.isTTY) {
      reporter.progress = new Progress(stats.size);
    }
    this.bytes = reporter.progress?.watch(this.stream) ?? this.stream;
  }

  /** `raw`: the grammar may be one for the very things that are otherwise unpacked or refused. */
  async *chunks(
    options: Options,
    raw: boolean,
    onFence?: () => void,
  ): AsyncGenerator<Uint8Array | string> {
    const { input = "text", encoding, fallbackEncoding, malformed, codecFor } = options;
    const plain = raw ? this.bytes : unpacked(this.bytes);
    const bytes = onFence ? watchedForFence(plain, onFence) : plain;
    // Input that declares its encoding needs no guess.
    const guess = input === "text" && !(encoding ?? fallbackEncoding ?? malformed ?? codecFor);
    yield* guess ? withGuessedEncoding(bytes, (message) => this.reporter.notice(message)) : bytes;
    this.ended = true;
  }

  /** A read may be under way, which would keep the process alive. */
  close(): void {
    this.stream.destroy();
  }
}
