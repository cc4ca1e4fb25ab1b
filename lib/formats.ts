export { csv } from "./formats/csv/csv.js";
export type { CsvOptions } from "./formats/csv/options.js";
export {
  type HttpEvent,
  type HttpOptions,
  httpRequests,
  type HttpResponseOptions,
  httpResponses,
} from "./formats/http/http.js";
export type { HttpFields, HttpRequestHead, HttpResponseHead } from "./formats/http/syntax.js";
export { json, type JsonOptions, jsonSequence, jsonValue } from "./formats/json/json.js";
export { lines, type LinesOptions } from "./formats/lines/lines.js";
export type { MultipartHead } from "./formats/multipart/head.js";
export {
  multipart,
  type MultipartEvent,
  type MultipartOptions,
} from "./formats/multipart/multipart.js";
export { partialJson, type PartialJsonOptions } from "./formats/json/partial.js";
export { ndjson, type NdjsonOptions } from "./formats/json/ndjson.js";
export { resp, type RespOptions } from "./formats/resp/resp.js";
export { RespError, RespPush, type RespValue } from "./formats/resp/values.js";
export { type ServerSentEvent, sse, type SseOptions } from "./formats/sse/sse.js";
export type { XmlElement, XmlEvent, XmlOptions } from "./formats/xml/types.js";
export { xml } from "./formats/xml/xml.js";
