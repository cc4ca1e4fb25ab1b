// The peers of the live workloads. Each gives a function of the input and of a callback for values.
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";

const STREAMING = { stream: true };

export async function* arriving(chunks) {
  for (const chunk of chunks) yield chunk;
}

export async function throughWeb(chunks, transforms, take) {
  let next = 0;
  const pull = (controller) =>
    next < chunks.length ? controller.enqueue(chunks[next++]) : controller.close();
  const last = transforms.reduce((from, to) => from.pipeThrough(to), new ReadableStream({ pull }));
  const reader = last.getReader();
  for (let step = await reader.read(); !step.done; step = await reader.read()) take(step.value);
}

export async function eventsPushed() {
  const { createParser } = await import("eventsource-parser");
  return (chunks, take) => {
    const [decoder, parser] = [new TextDecoder(), createParser({ onEvent: take })];
    for (const chunk of chunks) parser.feed(decoder.decode(chunk, STREAMING));
    return [decoder, parser];
  };
}

export async function eventsAwaited() {
  const { createParser } = await import("eventsource-parser");
  async function* eventsOf(source) {
    const decoder = new TextDecoder();
    let ready = [];
    const parser = createParser({ onEvent: (event) => ready.push(event) });
    for await (const chunk of source) {
      parser.feed(decoder.decode(chunk, STREAMING));
      for (let i = 0; i < ready.length; i++) yield ready[i];
      ready = [];
    }
  }
  return async (chunks, take) => {
    for await (const event of eventsOf(arriving(chunks))) take(event);
  };
}

export async function eventsOnTheWeb() {
  const { EventSourceParserStream } = await import("eventsource-parser/stream");
  return (chunks, take) =>
    throughWeb(chunks, [new TextDecoderStream(), new EventSourceParserStream()], take);
}

export async function eventsObserved() {
  const { from, Observable } = await import("rxjs");
  const { createParser } = await import("eventsource-parser");
  const operator = (source) =>
    new Observable((subscriber) => {
      const decoder = new TextDecoder();
      const parser = createParser({ onEvent: (event) => subscriber.next(event) });
      return source.subscribe({
        next: (chunk) => parser.feed(decoder.decode(chunk, STREAMING)),
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
  return (chunks, take) => void from(chunks).pipe(operator).subscribe(take);
}

export const readline = (convert) => () => async (chunks, take) => {
  const lines = createInterface({ input: Readable.from(chunks), crlfDelay: Infinity });
  for await (const line of lines) take(convert(line));
};

export async function jsonriver() {
  const { parse } = await import("jsonriver");
  return async (deltas, take) => {
    for await (const value of parse(arriving(deltas))) take(value);
  };
}

export async function udsvObjects() {
  const { inferSchema, initParser } = await import("udsv");
  return (chunks, take) => {
    const decoder = new StringDecoder();
    let parser;
    for (const chunk of chunks) {
      const text = decoder.write(chunk);
      parser ??= initParser(inferSchema(text));
      parser.chunk(text, parser.stringObjs, (row) => void take(row));
    }
    parser.end();
  };
}

export async function parsimmonSettings() {
  const { default: P } = await import("parsimmon");
  const numbers = P.sepBy1(P.regexp(/[0-9]+/).map(Number), P.string(","));
  const setting = P.seq(P.regexp(/[a-z]+/), P.string("="), numbers);
  return (texts, take) => {
    for (const text of texts) take(setting.tryParse(text));
  };
}
