import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import test from "ava";
import { type ParseError, pushParser } from "dripfeed";
import { csv, type CsvOptions } from "dripfeed/formats";
import { checkChunking } from "dripfeed/testing";
import fc from "fast-check";
import { collect } from "../support/run.js";
import { runsOf } from "../support/runs.js";
import { table } from "../support/tables.js";

const CLEAN = [
  { name: "Zoë", age: "31" },
  { name: "Li", age: "27" },
];
const SAVED_AS: [string, string, CsvOptions?][] = [
  ["semicolons", "name;age\r\nZoë;31\r\nLi;27\r\n"],
  ["tabs", "name\tage\nZoë\t31\nLi\t27"],
  ["pipes", "name|age\rZoë|31\rLi|27\r"],
  ["a sep= line", "\ufeffsep=:\r\nname:age\r\nZoë:31\r\nLi:27\r\n"],
  ["a quoted sep= line", '"sep=;"\nname;age\nZoë;31\nLi;27\n'],
  ["everything in quotes", '"name";"age"\n"Zoë";"31"\n"Li";"27"\n'],
  ["empty rows", "\n;\nname;age\n\nZoë;31\n;\n  \nLi;27\n;\n\n"],
  ["padding columns", "name,age,,\nZoë,31,,\nLi,27,,\n"],
  ["doubled line breaks", "name,age\r\r\nZoë,31\r\r\nLi,27\r\r\n"],
  [
    "a title that is skipped",
    '"All, by ""age""" list\n\nname;age\nZoë;31\nLi;27\n',
    { skipRows: 1 },
  ],
  ["blanks that are trimmed", 'name, age\n "Zoë" , 31\nLi\t, 27 \n', { trim: true }],
  ["no header", "Zoë,31\nLi,27\n", { header: ["name", "age"] }],
  ["comments", '# a; "b\nname,age\n#1,2\nZoë,31\nLi,27\n# end', { comment: "#" }],
  ["single quotes", "'name','age'\n'Zoë',31\n'Li','27'\n", { quote: "'" }],
];

/** Each takes a guess, which must be told. */
const GUESSED: [string, string, RegExp][] = [
  ["a padded title", "People,\nname,age\nZoë,31\nLi,27\n", /skipRows to 1/],
  ["two padded titles", "People;;\n;2026;\n;;\nname;age;\nZoë;31;\nLi;27;\n", /skipRows to 3/],
  ["a title and an empty row", "People\n\nname;age\nZoë;31\nLi;27\n", /skipRows to 2/],
  ["two lines of title", "\nPeople\nAs of May\n\nname\tage\nZoë\t31\nLi\t27\n", /skipRows to 4/],
  ["a title with a comma", "People, May\n\nname,age\nZoë,31\nLi,27\n", /title/],
  ["a comma in a title above semicolons", "People, May\n\nname;age\nZoë;31\nLi;27\n", /title/],
  ["a blank after each comma", 'name, age\n"Zoë", "31"\nLi, 27\n', /trim/],
  ["a blank in the header alone", "name, age\nZoë,31\nLi,27\n", /trim/],
  ["a header that ends in a comma", "name,age,\nZoë,31\nLi,27\n", /header ends/],
  ["rows that end in a comma", "name,age\nZoë,31,\nLi,27,\n", /rows end/],
  ["Ctrl-Z on a line of its own", "name,age\r\nZoë,31\r\nLi,27\r\n\x1a\r\n", /Ctrl-Z/],
  ["Ctrl-Z after a field", "name,age\nZoë,31\nLi,27\x1a", /Ctrl-Z/],
  ["NULs after a quote", 'name,age\nZoë,31\nLi,"27"\0\0\0', /NUL/],
  ["a second file joined to it", "\ufeffname,age\nZoë,31\n\ufeffname,age\nLi,27\n", /joined/],
];

function withNotices(options: CsvOptions, input: string) {
  const notices: string[] = [];
  const onNotice = ({ message, location }: any) => notices.push(`${location.line}: ${message}`);
  return { ...collect(csv({ ...options, onNotice }), input), notices };
}

for (const [form, text, notice] of GUESSED) {
  test(`a file with ${form} gives the clean result, and a notice`, (t) => {
    t.deepEqual(collect(csv({ header: true }), text), { values: CLEAN, error: undefined });
    t.regex(withNotices({ header: true }, text).notices.join(), notice);
    checkChunking(csv({ header: true }), text);
  });
}

for (const [form, text, options] of SAVED_AS) {
  test(`a file with ${form} gives the clean result`, (t) => {
    const parser = csv({ header: true, ...options });
    t.deepEqual(collect(parser, text), { values: CLEAN, error: undefined });
    t.deepEqual(withNotices({ header: true, ...options }, text).notices, []);
    checkChunking(parser, text);
  });
}

const REFUSED: [string, string | Uint8Array, RegExp][] = [
  ["a title", "People\nname,age\nLi,27\n", /line 2.*title.*skipRows/],
  ["a title above semicolons", "People\nname;age\nLi;27\n", /line 2.*title.*skipRows/],
  ["a column with no name", "name,\nLi,27\n", /column 2 has a value but no name/],
  ["a comment", "# people\nname,age\nLi,27\n", /set comment/],
  ["a blank before a quote", 'a,b\n1, "Doe, Jo"\n', /set trim/],
  ["a blank after a quote", 'a,b\n"x" ,1\n', /set trim/],
  ["a backslash before a quote", 'a,b\n1,"say \\"hi\\""\n', /set escape/],
  ["a backslash before a quote and a comma", 'a,b\n1,"3\\",steel"\n', /set escape/],
  ["quotes that are text", 'a\tb\n1\t"Big" Al\n', /set quote to false/],
  ["single quotes", "a,b\n1,'x,y'\n", /set quote/],
  ["a title with a comma", "People, 2026\nname;age;city\nLi;27;Oslo\n", /title.*skipRows/],
  ["a duplicate name", "a,b,a\n1,2,3\n", /duplicate column name, "a"/],
  ["a title or a spaced header", "People, May\nname,age\nLi,27\n", /skipRows.*set trim/],
  ["a short row", "a,b\n1\n", /line 2.*1 field, but the header has 2; [^;]*set ragged$/],
  ["one column of decimal commas", "price\n1,5\n", /set delimiter/],
  ["a long row", "a,b\n1,2,3\n", /3 fields.*ragged/],
  ["an unclosed quote", 'a,b\n1,"x\n2,y\n', /closing quote \(opened at line 2, column 3\)/],
  ["UTF-16 with no mark", Buffer.from("a,b\n1,2\n", "utf16le"), /encoding/],
  ["Cyrillic UTF-16 with no mark", Buffer.from("Имя\n1\n", "utf16le"), /UTF-16/],
  ["a legacy code page", Buffer.from("a,b\n\xe9,2\n", "latin1"), /byte offset 4.*encoding/],
];

for (const [form, input, message] of REFUSED) {
  test(`a file with ${form} is refused, with the cause`, (t) => {
    const { values, error } = collect(csv({ header: true }), input);
    t.deepEqual(values, []);
    t.regex(error.message, message);
  });
}

test("the delimiter is told from commas in text and in numbers", (t) => {
  t.deepEqual(collect(csv(), "1,5;2,5\n").values, [["1,5", "2,5"]]);
  t.deepEqual(collect(csv(), "1,2,3,a;b\n").values, [["1", "2", "3", "a;b"]]);
  t.deepEqual(collect(csv(), '"a;b;c",d\n').values, [["a;b;c", "d"]]);
  t.deepEqual(collect(csv({ header: true }), "a, b, c;d\n1;2\n").values, [
    { "a, b, c": "1", d: "2" },
  ]);
  t.deepEqual(collect(csv({ delimiter: "," }), "a;b\n").values, [["a;b"]]);
  t.deepEqual(collect(csv(), "sep=a,b\n").values, [["sep=a", "b"]]);
});

test("empty rows can be kept, and a quoted empty field is never one", (t) => {
  t.deepEqual(collect(csv({ skipEmptyRows: false }), "a,b\n\n,\n").values, [
    ["a", "b"],
    [""],
    ["", ""],
  ]);
  t.deepEqual(collect(csv(), 'a\n""\n').values, [["a"], [""]]);
});

test("onError hears of each bad row", (t) => {
  const errors: ParseError[] = [];
  const parser = csv({ header: true, onError: (error) => errors.push(error) });
  t.deepEqual(collect(parser, 'a,b\n1\n"x"y,"p\nq"\n3,4\n5,"').values, [{ a: "3", b: "4" }]);
  t.deepEqual(
    errors.map(({ location }) => location.line),
    [2, 3, 6],
  );
});

test("a column may be called __proto__", (t) => {
  t.deepEqual(Object.entries(collect(csv({ header: true }), "__proto__,b\n1,2").values[0]), [
    ["__proto__", "1"],
    ["b", "2"],
  ]);
});

test("bad options are refused at once", (t) => {
  for (const options of [
    { delimiter: "" },
    { delimiter: '"' },
    { skipRows: -1 },
    { quote: "" },
    { quote: ",", delimiter: "," },
    { escape: "ab" },
    { comment: "" },
    { maxSize: -1 },
    { header: ["a", "a"] },
  ]) {
    t.throws(() => csv(options), { instanceOf: TypeError });
  }
});

test("the delimiter is the one that fits the rows", (t) => {
  for (const rows of [
    [
      ["1", "Hi, Bo, Al"],
      ["2", "Bye"],
    ],
    [
      ["1", "red|green|blue"],
      ["2", "red"],
    ],
    [
      ["1", "a|b|c"],
      ["2", "d|e|f"],
      ["3", "g|h|i"],
      ["4", "j|k|l"],
      ["5", "m"],
    ],
  ]) {
    for (const delimiter of rows[0][1].includes(",") ? "\t;|" : ",\t;") {
      const text = rows.map((row) => row.join(delimiter)).join("\n");
      t.deepEqual(withNotices({}, text), { values: rows, error: undefined, notices: [] });
    }
  }
  t.regex(withNotices({}, "1,a|b\n2,c|d\n").notices[0], /^1: "," is taken.*"\|" fits as well/);
});

test("a row waits only while its delimiter is in doubt", (t) => {
  const delivered = (text: string, options?: CsvOptions) => {
    let count = 0;
    pushParser(csv(options), { onEmit: () => count++ }).write(text);
    return count;
  };
  t.deepEqual(
    ["a,b\r", "tea;3,50\n", "a\n", "a;b,c\n"].map((text) => delivered(text)),
    [1, 1, 1, 0],
  );
  t.is(delivered("a;b,c\n1;2\n"), 2);
  t.is(delivered("a;b,c\n".repeat(10)), 10);
  t.is(delivered("a,b\nx,y\r", { header: true }), 1);
  t.is(delivered("temperature\n21.5\n", { header: true }), 1);
});

test("rows that contradict the delimiter are told of, and two that agree are an error", (t) => {
  const remark = withNotices({}, "a,b\nnote; see below\n1,2\n");
  t.deepEqual([remark.values.length, remark.error], [3, undefined]);
  t.regex(remark.notices[0], /^2: this row has ";"/);
  t.regex(collect(csv(), "Sales, May\nname;price\ntea;3,50\n").error.message, /line 3.*skipRows/);
  t.is(collect(csv(), 'a,b\n"x;y"\n"z;w"\n').error, undefined);
  t.is(collect(csv({ delimiter: "," }), "a,b\nx;y\nz;w\n").error, undefined);
});

test("what could be a header stays one", (t) => {
  const read = (text: string) => collect(csv({ header: true }), text);
  t.deepEqual(read("a,b\n\nx,y\n").values, [{ a: "x", b: "y" }]);
  t.deepEqual(read("a,,\nx,,\n").values, [{ a: "x" }]);
  t.deepEqual(read(",a\nx,y\n").values, [{ "": "x", a: "y" }]);
  t.deepEqual(read("a\n\nx\ny\n").values, [{ a: "x" }, { a: "y" }]);
  t.regex(withNotices({ header: true }, "A,B\n\nname,age\nLi,27\n").notices[0], /may be a title/);
});

test("ragged pads short rows and keys surplus fields by column", (t) => {
  t.deepEqual(collect(csv({ header: true, ragged: true }), "a,b,_5\n1\n1,2,3,4,5\n").values, [
    { a: "1", b: "", _5: "" },
    { a: "1", b: "2", _5: "3", _4: "4", __5: "5" },
  ]);
});

test("quote and escape", (t) => {
  t.deepEqual(collect(csv({ quote: false }), '"a\t"b" c\n').values, [['"a', '"b" c']]);
  const escaped = csv({ escape: "\\" });
  const text = String.raw`"3\",x\\",a\,b,C:\dir,"""",c` + "\\\r\nd\\";
  t.deepEqual(collect(escaped, text).values, [['3",x\\', "a,b", "C:\\dir", '"', "c\r\nd\\"]]);
  checkChunking(escaped, text);
});

test("a quoted field that swallows rows is told of, and an address is not", (t) => {
  t.regex(withNotices({}, 'a\tb\n1\t"Open\n2\tshut"\n').notices[0], /^2: .*set quote to false/);
  t.deepEqual(withNotices({}, 'a,b\n1,"High St\nLeeds, UK"\n').notices, []);
});

test("NULs that are no padding stay", (t) => {
  t.deepEqual(collect(csv(), 'ab,c\0\nd,"e\0"').values, [
    ["ab", "c\0"],
    ["d", "e\0"],
  ]);
});

test("a table that is written by the rules is read rightly, or not in silence", (t) => {
  const cell = fc.constantFrom("a", "Doe, Jo", "3,50", "x|y|z", "p;q", "12", '5"', "l\nm", "é");
  const tables = fc
    .integer({ min: 2, max: 4 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 2 }));
  const property = fc.property(tables, fc.constantFrom(..."\t;,|"), (rows, delimiter) => {
    const written = (text: string) =>
      text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    const text = rows.map((row) => `${row.map(written).join(delimiter)}\n`).join("");
    const { values, error, notices } = withNotices({}, text);
    return JSON.stringify(values) === JSON.stringify(rows) || Boolean(error ?? notices[0]);
  });
  t.notThrows(() => fc.assert(property, runsOf(4180, 670)));
});

test("lists in the fields do not outvote a delimiter that fits every row", (t) => {
  const text = "sizes,weights\n1;2;3,4;5;6\n7;8;9,1;2;3\n";
  t.deepEqual(collect(csv({ header: true }), text).values, [
    { sizes: "1;2;3", weights: "4;5;6" },
    { sizes: "7;8;9", weights: "1;2;3" },
  ]);
  t.regex(collect(csv(), "Sales, May\ntea;3,50\nmilk;1,20\n").error.message, /skipRows/);
});

test("tables that a release read rightly still are", (t) => {
  // For each release, one bit for each table says whether it gave the rows that were meant.
  const frozen = JSON.parse(readFileSync(new URL("csv-released.json", import.meta.url), "utf8"));
  const verdicts = Object.values<string>(frozen).map((bits) => Buffer.from(bits, "base64"));
  const lost = [];
  for (let number = 0; number < 8 * verdicts[0].length; number++) {
    if (!verdicts.some((bits) => bits[number >> 3] & (1 << (number & 7)))) continue;
    const { text, options, meant } = table(number);
    if (!isDeepStrictEqual(collect(csv(options), text), { values: meant, error: undefined }))
      lost.push(number);
  }
  // These have short rows and no header, and another delimiter splits their first rows more evenly.
  // 2becdc2 went by the first row and 0dd6769 by the fit, so no reading can agree with both.
  t.deepEqual(lost, [406, 2134, 3531, 5646, 7177]);
});
