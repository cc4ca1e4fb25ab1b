/** Generated source text. It knows which labels and parts it uses, so the others can be left out. */
export interface Code {
  readonly text: string;
  readonly uses: readonly string[];
}

export type Piece = Code | string | number | false | undefined | readonly Piece[];

/** `false` and `undefined` stand for nothing. */
export function join(pieces: readonly Piece[], separator = ""): Code {
  const all = pieces.map((piece): Code => {
    if (typeof piece === "object") return "text" in piece ? piece : join(piece);
    return { text: piece === false || piece === undefined ? "" : String(piece), uses: [] };
  });
  return {
    text: all.map(({ text }) => text).join(separator),
    uses: all.flatMap(({ uses }) => uses),
  };
}

export const code = (strings: TemplateStringsArray, ...pieces: Piece[]): Code =>
  join(strings.map((text, i) => [text, pieces[i]]));

/** For a value that has no effect, and so may be left out. */
export const assign = (into: string | undefined, value: Piece): Piece =>
  into && code`${into} = ${value};`;

export const evaluate = (into: string | undefined, call: Piece): Piece =>
  assign(into, call) || code`${call};`;
