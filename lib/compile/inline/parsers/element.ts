// anyChar:  if (‹half a pair›) ‹bail› value = String.fromCharCode(unit); pos = pos + 1;
// digit:    if (rejected[unit] === 1) ‹miss› value = String.fromCharCode(unit); pos = pos + 1;
import { Kind } from "../../../input/kind.js";
import { assign, code, type Piece } from "../../code.js";
import type { FirstExits, Shape, Site } from "../site.js";

export const plain = <T>(write: Shape<T>["write"]): Shape => ({ size: 1, plain: true, write });

export const consume = (
  { locals }: Site,
  { into }: FirstExits,
  value: string,
  count = 1,
): Piece => [assign(into, value), locals.advance(`${locals.pos} + ${count}`)];

/** Code that goes on with the next element, which in text must be a single unit. */
export function withElement(
  site: Site,
  { bail }: FirstExits,
  use: (element: string) => Piece,
): Piece {
  const { kind, unit } = site.locals;
  if (kind !== Kind.Text) return use(unit);
  return code`if ((${unit} & 0xfc00) === 0xd800) ${bail} ${use(`String.fromCharCode(${unit})`)}`;
}

export const any = plain((_, site, exits) =>
  withElement(site, exits, (element) => consume(site, exits, element)),
);

export const oneOf = plain((self, site, exits) => {
  const { unit } = site.locals;
  return code`if (${unit} > 255) ${exits.bail}
    if (${self.at("@rejectedByClass").variable}[${unit}] === 1) ${site.miss(self, exits)}
    ${consume(site, exits, `String.fromCharCode(${unit})`)}`;
});

export const peek: Shape = {
  size: 1,
  reads: true,
  write: (_, site, exits) => withElement(site, exits, (element) => assign(exits.into, element)),
};

/** The code runs only if there is a next element, so it always misses. */
export const end: Shape = {
  size: 1,
  reads: true,
  write: (self, site, exits) => site.miss(self, exits),
};

export const position: Shape = {
  size: 1,
  write: (_, { state }, { into }) => assign(into, state.offset),
};
