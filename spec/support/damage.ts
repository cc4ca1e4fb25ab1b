import fc from "fast-check";

export const cuts = fc.array(fc.nat(), { maxLength: 6 });
export const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);

/** The text, often with a few characters taken out or put in. */
export function damaged(text: fc.Arbitrary<string>, debris: string) {
  const edit = fc.tuple(fc.nat(), fc.nat(1), oneOf("", ...debris));
  return fc.tuple(text, fc.array(edit, { maxLength: 2 })).map(([original, edits]) => {
    const characters = [...original];
    for (const [at, removed, added] of edits)
      characters.splice(at % (characters.length + 1), removed, added);
    return characters.join("");
  });
}
