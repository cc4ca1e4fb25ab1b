import fc from "fast-check";
import { oneOf } from "./damage.js";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escaped = (text: string) =>
  text.replace(/[&<>"\t\n\r]/g, (c) => ESCAPES[c] ?? `&#${c.charCodeAt(0)};`);

/** Events in James Clark's canonical form, in which the W3C's cases give their results. */
export function canonical(events: any[]): string {
  const written = events.map((event) => {
    if (event.type === "text") return escaped(event.text);
    if (event.type === "close") return `</${event.name}>`;
    if (event.type === "instruction") return `<?${event.target} ${event.text}?>`;
    if (event.type !== "open") return "";
    const names = Object.keys(event.attributes).sort();
    return `<${event.name}${names.map((name) => ` ${name}="${escaped(event.attributes[name])}"`).join("")}>`;
  });
  return written.join("");
}

const DOCTYPE = `<!DOCTYPE a [
  <!ELEMENT a (#PCDATA | b)*> <!ELEMENT b ((a, c?)+ | c)> <!NOTATION n PUBLIC 'n'>
  <!ENTITY % more "<!ENTITY late 'l&#38;#38;#60;'>"> %more; <?p d?> <!-- ] -->
  <!ENTITY word "w&#13;\r\n&late;"> <!ENTITY word "second">
  <!ENTITY tree '<c k="&word;">&word;<![CDATA[&#38;]]></c><?p i?>'>
  <!ATTLIST b k NMTOKENS " x  y " m (u | v) #IMPLIED p:n CDATA #FIXED "&word;">
]>`;

const pieces = (...parts: string[]) =>
  fc.array(oneOf(...parts), { maxLength: 4 }).map((all) => all.join(""));
const CHARS = [
  "x",
  " ",
  "\n",
  "\r\n",
  "\r",
  "\t",
  "é",
  "🌲",
  "&amp;",
  "&#10;",
  "&#x1F332;",
  "&word;",
];
const attributes = fc
  .uniqueArray(
    fc.tuple(
      oneOf("k", "m", "p:n", "é", "toString"),
      oneOf("=", "=", " = "),
      pieces(...CHARS, ">", "'"),
    ),
    {
      selector: ([name]) => name,
      maxLength: 3,
    },
  )
  .map((all) => all.map(([name, eq, value]) => ` ${name}${eq}"${value}"`).join(""));

const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fc
    .tuple(
      oneOf("a", "b", "c", "p:d", "ü-1"),
      attributes,
      fc.array(
        fc.oneof(
          { maxDepth: 3 },
          pieces(...CHARS, "] ", ">", "&tree;", "<!-- c -->", "<?p x?y?>", "<![CDATA[<]\r]]]>"),
          tie("element"),
        ),
        { maxLength: 3 },
      ),
      oneOf("", "", "\n"),
    )
    .map(([name, attributes, children, gap]) =>
      children.length === 0
        ? `<${name}${attributes}${gap}/>`
        : `<${name}${attributes}>${children.join("")}</${name}${gap}>`,
    ),
}));

/** Well-formed documents, also with namespaces, that use most of the grammar. */
export const xmlDocuments = fc
  .tuple(
    oneOf("", '<?xml version="1.0" encoding="UTF-8"?>\n'),
    element,
    oneOf("", "\n<!-- e --><?p?>"),
  )
  .map(
    ([declaration, root, after]) =>
      `${declaration}${DOCTYPE}<a xmlns:p="urn:p">${root}</a>${after}`,
  );

export const XML_DEBRIS = "<>&;\"'/=]-?!%# \rx:\x01";
