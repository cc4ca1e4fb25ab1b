// The shape of XML in a few lines: a rule that nests, and an error that names its opener.
// For real documents there is `xml` in dripfeed/formats.
import {
  accept,
  between,
  choice,
  location,
  many,
  must,
  notFollowedBy,
  type Parser,
  preceded,
  rule,
  seq,
} from "dripfeed";
import { char, spaces, string, takeWhile, takeWhile1 } from "dripfeed/text";

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: (Element | string)[];
}

const word = takeWhile1(/[\w:.-]/, "a name");
const text = takeWhile1(/[^<]/, "text");
const attribute = seq(word, between(string('="'), takeWhile(/[^"]/), seq(char('"'), spaces)));

export const element: Parser<Element> = rule("element", function* () {
  const opened = yield* location;
  const name = yield* between(char("<"), word, spaces);
  const attributes = Object.fromEntries(yield* many(attribute));
  if (yield* accept(string("/>"))) return { name, attributes, children: [] };
  yield* char(">");
  const children = yield* many(preceded(notFollowedBy(string("</")), choice(text, element)));
  yield* must(string(`</${name}>`), `<${name}> is not closed`, { opened });
  return { name, attributes, children };
});
