// The fast paths of the requests that run others. The slots that each hands over are the parameters
// of `resume` in its class.
import {
  assign,
  evaluate,
  type Exits,
  type HandOver,
  only,
  type Part,
  type Shape,
  type Site,
} from "./site.js";
import { unlessRejected } from "./terminals.js";

type Unsized = Omit<Shape, "size">;

export interface Combinator {
  /** How many of its first arguments are parsers. */
  readonly parsers: number;
  /** Which of them runs first, unless the first does. */
  readonly first?: number;
  /** It runs them again and again. */
  readonly loops?: boolean;
  shape(...parts: Shape[]): Unsized | undefined;
}

const resumable = (
  write: (self: Part, site: Site, exits: Exits, handOver: HandOver) => string,
): Unsized => ({
  write: (self, site, exits) =>
    site.resumable(self, exits, (handOver) => write(self, site, exits, handOver)),
});

const optional = (first: Shape, asBoolean: boolean): Unsized =>
  resumable((self, site, exits, handOver) =>
    site.block("matched", (matched) => {
      const into = asBoolean ? undefined : exits.into;
      return site.block(
        "missed",
        (
          missed,
        ) => `${first.write(self.at("first"), site, { ...exits, into, missed, failed: handOver() })}
          ${only(asBoolean, assign(exits.into, "true"))} ${matched}`,
        () => assign(exits.into, asBoolean ? "false" : `${self}.fallback`),
      );
    }),
  );

const choice = (...options: Shape[]): Unsized => ({
  plain: options.every(({ plain }) => plain),
  ...resumable((self, site, exits, handOver) =>
    site.block("chosen", (chosen) => {
      const attempt = (i: number, missed: string | undefined): string =>
        options[i].write(self.at("options", i), site, { ...exits, missed, failed: handOver(i) });
      const from = (i: number): string =>
        i === options.length - 1
          ? attempt(i, exits.missed)
          : site.block(
              "next",
              (next) => attempt(i, next) + chosen,
              () => from(i + 1),
            );
      return from(0);
    }),
  ),
});

const sequence = (first: Shape, ...others: Shape[]): Unsized =>
  resumable((self, site, exits, handOver) => {
    const start = site.local("start");
    const values = [first, ...others].map(() => exits.into && site.local("value"));
    const soFar = (count: number): string =>
      exits.into ? `[${values.slice(0, count).join(", ")}]` : "[]";
    const to = (i: number): Omit<Exits, "bail"> => ({
      into: values[i],
      failed: handOver(start, i, soFar(i)),
    });
    return `${start} = ${site.offset}; ${first.write(self.at("first"), site, { ...exits, ...to(0) })}
      ${others.map((part, i) => site.request(part, self.at("parts", i + 1), to(i + 1))).join("")}
      ${assign(exits.into, soFar(values.length))}`;
  });

const between = (open: Shape, body: Shape, close: Shape): Unsized =>
  resumable((self, site, exits, handOver) => {
    const [start, opener, kept] = ["start", "opener", "kept"].map((hint) => site.local(hint));
    return `${start} = ${site.offset};
      ${open.write(self.at("first"), site, { ...exits, into: undefined, failed: handOver(start, 0, start) })}
      ${opener} = ${open.size === 1 && open.plain ? start : `${site.reading.s}.evidence.wordSince(${start}, ${site.offset})`};
      ${site.request(body, self.at("body"), { into: exits.into && kept, failed: handOver(start, 1, opener) })}
      ${site.request(close, self.at("close"), { failed: handOver(start, 2, opener, kept) })}
      ${assign(exits.into, kept)}`;
  });

/** A loop's object refuses a round that has matched and consumed nothing. */
const unlessEmpty = (round: Shape, site: Site, from: string, failed: string): string =>
  only(!round.plain, `if (${site.offset} === ${from}) { ${site.reading.settle} ${failed} }`);

/** An expression that does what `appended` does. */
const append = (list: string, value: string): string =>
  `${list}.length > 1 ? ${list}.push(${value}) : ${list} = ${list}.length === 0 ? [${value}] : [${list}[0], ${value}]`;

const many = (item: Shape, atLeastOne: boolean): Unsized =>
  resumable((self, site, exits, handOver) => {
    const { s, settle } = site.reading;
    const [from, value, values] = ["from", "value", "values"].map((hint) => site.local(hint));
    const failed = handOver(from, values);
    const none = only(
      atLeastOne,
      `if (${values}.length === 0) { ${settle} ${s}.status = 1; ${failed} }`,
    );
    const rounds = (over: string): string => `for (${values} = []; ; ${append(values, value)}) {
      ${from} = ${site.offset};
      ${site.request(item, self.at("first"), { into: value, missed: `{ ${none} ${over} }`, failed })}
      ${unlessEmpty(item, site, from, failed)}
    }`;
    return (
      only(atLeastOne, unlessRejected(self, site, exits)) +
      site.block("over", rounds) +
      assign(exits.into, values)
    );
  });

const skipMany = (item: Shape): Unsized =>
  resumable((self, site, exits, handOver) => {
    const { s } = site.reading;
    const [from, start, word] = ["from", "start", "word"].map((hint) => site.local(hint));
    const failed = handOver(from, start, word);
    const rounds = (over: string): string => `for (;;) {
      ${from} = ${site.offset};
      ${site.request(item, self.at("first"), { missed: over, failed })} ${unlessEmpty(item, site, from, failed)}
      ${s}.evidence.skipped(${start}, ${site.offset}, ${word});
    }`;
    return `${word} = ${s}.evidence.lastWord(${start} = ${site.offset}); ${site.block("over", rounds)}
      ${s}.evidence.skipped(${start}, ${site.offset}, ${word}); ${assign(exits.into, "void 0")}`;
  });

/** The stages are those of `Separated`: 0 the first operand, 1 a separator, 2 a later operand. */
const separated = (operand: Shape, separator: Shape, folds: boolean): Unsized =>
  resumable((self, site, exits, handOver) => {
    const [stage, from, value, joint, all] = ["stage", "from", "value", "joint", "all"].map(
      (hint) => site.local(hint),
    );
    const failed = handOver(stage, from, all, joint);
    const add = folds
      ? `${site.reading.settle} ${all} = ${self}.add(${all}, ${joint}, ${value});`
      : `${append(all, value)};`;
    const rounds = (
      over: string,
    ): string => `for (${stage} = 0, ${from} = ${site.offset}; ; ${stage} = 2) {
      ${site.request(operand, self.at("first"), { into: value, failed })}
      if (${stage} === 0) ${all} = ${folds ? `${self}.begin(${value})` : `[${value}]`};
      else { ${unlessEmpty(separator, site, from, failed)} ${add} }
      ${from} = ${site.offset};
      ${site.request(separator, self.at("separator"), { into: only(folds, joint), missed: over, failed: handOver(1, from, all) })}
    }`;
    const finish = only(folds, `${site.reading.settle} ${all} = ${self}.finish(${all});`);
    return site.block("over", rounds) + finish + assign(exits.into, all);
  });

export const mapped = (first: Shape): Unsized =>
  resumable((self, site, exits, handOver) => {
    const value = site.local("value");
    return `${first.write(self.at("first"), site, { ...exits, into: value, failed: handOver() })}
      ${only(!first.plain, site.reading.settle)} ${evaluate(exits.into, `${self.at("transform")}(${value})`)}`;
  });

const must = (first: Shape): Unsized =>
  resumable((self, site, exits, handOver) =>
    first.write(self.at("first"), site, { ...exits, missed: undefined, failed: handOver() }),
  );

/** Around what is plain, a label only changes what a miss is noted as. */
function label(first: Shape): Unsized | undefined {
  if (!first.plain) return undefined;
  return {
    plain: true,
    write: (self, site, exits) =>
      first.write(self.at("first"), site, { ...exits, label: exits.label ?? self }),
  };
}

/** Around a run, a limit only moves the fence. */
function limit(first: Shape): Unsized | undefined {
  const write: Shape["write"] = (self, site, exits) => {
    const { s, pos } = site.reading;
    const [fence, size] = [site.local("fence"), self.at("size")];
    return `${fence} = (${size} < ${s}.fence - ${pos} ? ${pos} + ${size} + 1 : ${s}.fence) | 0;
      ${first.write(self.at("first"), site, { ...exits, fence })}`;
  };
  return first.isRun ? { write } : undefined;
}

const unchecked = (first: Shape): Unsized => ({
  write: (self, site, exits) => first.write(self.at("first"), site, exits),
});

const list: Combinator = {
  parsers: 2,
  loops: true,
  shape: (item, separator) => separated(item, separator, false),
};
const fold: Combinator = {
  first: 1,
  parsers: 2,
  loops: true,
  shape: (operator, operand) => separated(operand, operator, true),
};

export const COMBINATORS: Record<string, Combinator | undefined> = {
  accept: { parsers: 1, shape: (first) => ({ ...optional(first, true), boolean: true }) },
  optional: { parsers: 1, shape: (first) => optional(first, false) },
  choice: { parsers: Infinity, shape: choice },
  seq: { parsers: Infinity, shape: sequence },
  between: { parsers: 3, shape: between },
  many: { parsers: 1, loops: true, shape: (item) => many(item, false) },
  many1: { parsers: 1, loops: true, shape: (item) => many(item, true) },
  skipMany: { parsers: 1, loops: true, shape: skipMany },
  sepBy: list,
  sepBy1: list,
  sepEndBy: list,
  leftAssoc: fold,
  rightAssoc: fold,
  must: { parsers: 1, shape: must },
  label: { parsers: 1, shape: label },
  limit: { parsers: 1, shape: limit },
  unchecked: { parsers: 1, shape: unchecked },
};
