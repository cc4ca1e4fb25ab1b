// Sections 3.3 and 4.4: what the DTD declares, and what is done at a reference to it.
import {
  LimitError,
  type Location,
  overLimit,
  parameterized,
  ParseError,
  type Parser,
  parseSync,
  position,
  refuse,
  succeed,
} from "dripfeed";
import { define } from "../common.js";
import { TextBuilder } from "../text-builder.js";
import { type AttlistDecl, type Declaration, dtd, type EntityDecl } from "./dtd.js";
import { type Dialect, shown } from "./syntax.js";
import { tags, type Value } from "./tags.js";
import type { Attributes, XmlOptions } from "./types.js";

const FREE_EXPANSION = 8_388_608;
const MOST_GROWTH = 10;
/** What an element or an attribute counts for beside its text, where it is kept in memory. */
export const NODE_WEIGHT = 16;

export interface Entity extends EntityDecl {
  /** It was declared inside a parameter entity. */
  readonly isIndirect: boolean;
  /** What its text has been parsed to, by each parser that has read it. */
  readings: Map<unknown, readonly unknown[]> | undefined;
}

interface AttributeList {
  readonly isCdata: Map<string, boolean>;
  readonly defaults: [name: string, value: string][];
  hasTokens: boolean;
  /** No less than its defaults count for. */
  weight: number;
}

/** How much entities and defaults have added, which is what `maxExpansion` bounds. */
export class Expansion {
  private added = 0;
  /** The share of that in the tag or the element that is being built. */
  held = 0;

  constructor(private readonly most: number | undefined) {}

  /** Whether `size` more can be added after `inputSize` of input. */
  hasRoomFor(size: number, inputSize: number): boolean {
    return this.added + size <= this.mostAfter(inputSize) && this.held + size <= FREE_EXPANSION;
  }

  private mostAfter(inputSize: number): number {
    return this.most ?? Math.max(FREE_EXPANSION, MOST_GROWTH * inputSize);
  }

  /** Counts `size` characters, and gives the error if that is too many after `inputSize` of input. */
  add(size: number, inputSize: number): Parser<never, unknown> | undefined {
    this.added += size;
    this.held += size;
    const most = this.mostAfter(inputSize);
    // A long input earns a large allowance, which must not all go into one value.
    const isHoarded = this.most === undefined && this.held > FREE_EXPANSION;
    if (this.added <= most && !isHoarded) return undefined;
    return overLimit(
      `entities and defaults add more than ${isHoarded ? FREE_EXPANSION : most} characters; raise maxExpansion`,
    );
  }
}

/** What the prolog of one document has declared. */
export class Declared {
  readonly general = new Map<string, Entity>();
  readonly parameter = new Map<string, Entity>();
  readonly attributes = new Map<string, AttributeList>();
  /** The entities that are being expanded. */
  readonly open = new Set<Entity>();
  readonly inEntities: Dialect;
  /** The greatest weight of an attribute list. */
  heaviest = 0;
  isStandalone = false;
  /** 5.1: an entity that was not read may have overridden the declarations after it. */
  isIgnoring = false;

  constructor(
    readonly options: XmlOptions,
    dialect: Dialect,
    readonly expansion: Expansion,
    readonly maxDepth: number,
  ) {
    this.inEntities = { ...dialect, isReplacement: true };
  }
}

/** Marks an entity as open, and gives its replacement text as `reading` parses that. */
export function enter<Part>(
  { open, maxDepth }: Declared,
  entity: Entity,
  reading: Parser<readonly Part[]>,
): Parser<readonly Part[], unknown> {
  const written = `${entity.isParameter ? "%" : "&"}${shown(entity.name)};`;
  // WFC: No Recursion.
  if (open.has(entity)) return refuse(`the entity ${written} refers to itself`);
  // No input is consumed on the way down, so the engine would take its own limit for left recursion.
  if (4 * open.size >= maxDepth)
    return overLimit(`entities are nested more than ${open.size} deep; raise maxDepth`);
  open.add(entity);
  const readings = (entity.readings ??= new Map());
  try {
    if (!readings.has(reading)) readings.set(reading, parseSync(reading, entity.text!));
    return succeed(readings.get(reading) as readonly Part[]);
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof LimitError)) throw error;
    return (error instanceof ParseError ? refuse : overLimit)(
      `in the text of ${written}, at ${error.message}`,
    );
  }
}

/** Counts what is added against `maxExpansion`. */
const count = /* @__PURE__ */ parameterized(function* ({ expansion }: Declared, size: number) {
  const excess = expansion.add(size, yield* position);
  if (excess) yield* excess;
});

/** The internal entity of this name, or else plain text that stands for it. */
export const resolve = /* @__PURE__ */ parameterized(function* (
  declared: Declared,
  name: string,
  at?: Location,
) {
  const { entities = {}, lenient } = declared.options;
  const entity = declared.general.get(name);
  const given = Object.hasOwn(entities, name) ? entities[name] : undefined;
  // WFC: Entity Declared.
  if (entity?.isIndirect && declared.isStandalone && !lenient) {
    const [outermost] = declared.open;
    const reason = `a standalone document cannot use &${shown(name)};, which a parameter entity declares`;
    if (!outermost?.isParameter) yield* refuse(reason, { at });
  }
  const text = entity?.text ?? given;
  if (text !== undefined) {
    yield* count(declared, text.length);
    return entity?.text === undefined ? text : entity;
  }
  if (lenient) return `&${name};`;
  // WFC: Parsed Entity, Entity Declared, and No External Entity References.
  const problem = entity?.isUnparsed
    ? "is unparsed data"
    : entity
      ? "is external, and is never read"
      : "is not declared";
  return yield* refuse(
    `the entity &${shown(name)}; ${problem}; to give its text, set entities, or to keep the reference, set lenient`,
    { at },
  );
});

const appendValue: (declared: Declared, value: Value, text: TextBuilder) => Parser<void> =
  /* @__PURE__ */ parameterized(function* (declared: Declared, value: Value, text: TextBuilder) {
    for (const part of value) {
      const found = typeof part === "string" ? part : yield* resolve(declared, part.name);
      if (typeof found === "string") text.add(found);
      else {
        yield* appendValue(
          declared,
          yield* enter(declared, found, tags(declared.inEntities).asValue),
          text,
        );
        declared.open.delete(found);
      }
    }
  });

/** 3.3.3: an attribute's value, with its references expanded. */
export function expandedValue(declared: Declared, value: Value): Parser<string> {
  const text = new TextBuilder();
  return appendValue(declared, value, text).map(() => text.text);
}

/** 3.3.3: the value of an attribute of any type but CDATA. */
const asTokens = (value: string): string => value.replace(/ +/g, " ").replace(/^ | $/g, "");

/** 3.3.2 and 3.3.3: applies an element's declarations to its attributes, and gives the size added. */
export function applyDeclarations(
  declared: Declared,
  element: string,
  attributes: Attributes,
): number {
  const list = declared.attributes.get(element);
  if (list === undefined || (list.weight === 0 && !list.hasTokens)) return 0;
  if (list.hasTokens) {
    for (const name of Object.keys(attributes)) {
      if (list.isCdata.get(name) === false && attributes[name].includes(" "))
        define(attributes, name, asTokens(attributes[name]));
    }
  }
  let added = 0;
  for (const [name, value] of list.defaults) {
    if (Object.hasOwn(attributes, name)) continue;
    define(attributes, name, value);
    added += name.length + value.length;
    declared.expansion.held += NODE_WEIGHT;
  }
  return added;
}

const declareAttributes = /* @__PURE__ */ parameterized(function* (
  declared: Declared,
  { element, definitions }: AttlistDecl,
) {
  const list: AttributeList = declared.attributes.get(element) ?? {
    isCdata: new Map(),
    defaults: [],
    hasTokens: false,
    weight: 0,
  };
  declared.attributes.set(element, list);
  for (const { name, isCdata, value } of definitions) {
    const text = value && (yield* expandedValue(declared, value));
    // The first declaration of an attribute is the one that counts.
    if (list.isCdata.has(name)) continue;
    list.isCdata.set(name, isCdata);
    list.hasTokens ||= !isCdata;
    if (text === undefined) continue;
    list.defaults.push([name, isCdata ? text : asTokens(text)]);
    list.weight += name.length + text.length + NODE_WEIGHT;
    declared.heaviest = Math.max(declared.heaviest, list.weight);
  }
});

/** Takes in a declaration, or all those of a parameter entity. */
export const declare: (declared: Declared, found: Declaration) => Parser<void> =
  /* @__PURE__ */ parameterized(function* (declared: Declared, found: Declaration) {
    if (found === undefined || declared.isIgnoring) return;
    if (found.type === "attlist") return yield* declareAttributes(declared, found);
    if (found.type === "entity") {
      const table = found.isParameter ? declared.parameter : declared.general;
      if (!table.has(found.name))
        table.set(found.name, {
          ...found,
          isIndirect: declared.open.size > 0,
          readings: undefined,
        });
      return;
    }
    const entity = declared.parameter.get(found.name);
    if (!entity && declared.isStandalone)
      yield* refuse(`the entity %${shown(found.name)}; is not declared`);
    if (entity?.text === undefined) {
      declared.isIgnoring = !declared.isStandalone;
      return;
    }
    yield* count(declared, entity.text.length);
    for (const inner of yield* enter(declared, entity, dtd(declared.inEntities).asDeclarations))
      yield* declare(declared, inner);
    declared.open.delete(entity);
  });
