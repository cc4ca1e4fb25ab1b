export { Parser as HtmlParser } from "htmlparser2";
export { default as sax } from "sax";
export { SaxesParser } from "saxes";
