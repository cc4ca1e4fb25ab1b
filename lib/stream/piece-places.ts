import { excerptAt } from "../engine/diagnosis.js";
import type { State } from "../engine/state.js";
import type { Excerpt } from "../errors/excerpt.js";
import type { Location } from "../errors/location.js";
import { Kind } from "../input/kind.js";
import type { Origin, Window } from "../input/window.js";
import { Placed, Placer } from "./placer.js";

/** A string that the lexer has emitted. */
interface Piece {
  /** Its offset in the joined text. */
  readonly from: number;
  readonly text: string;
  readonly start: Location;
  /** How far from `start` its characters are taken to stand in the input one after another. */
  readonly reach: number;
  /** The last place in it that was asked for. */
  known: Location;
}

// So much of a piece is compared with the input. The window always keeps more.
const COMPARED = 64;
const LINE_BREAK = /\r\n|[\r\n]/;

/** Where the text that follows `passed` stands, if that begins at `start`. */
function after({ offset, line, column }: Location, passed: string): Location {
  offset += passed.length;
  if (line === undefined) return { offset };
  const lines = passed.split(LINE_BREAK);
  const indent = lines.length > 1 ? 1 : column!;
  return { offset, line: line + lines.length - 1, column: indent + lines.at(-1)!.length };
}

/** Where the characters of joined pieces stood in the input that they were made from. */
export class PiecePlaces implements Origin {
  readonly placer: Placer;
  readonly source: Window;
  private pieces: Piece[] = [];
  private length = 0;

  constructor(private readonly lexed: State) {
    this.placer = new Placer(lexed);
    this.source = lexed.origin?.source ?? lexed;
    this.addEnd();
  }

  /** Takes what the lexer has delivered, and gives the piece. */
  add(delivered: unknown): unknown {
    const { placer, lexed } = this;
    const placed = delivered instanceof Placed ? delivered : placer.place(delivered, undefined);
    const { token } = placed;
    if (typeof token === "string" && token !== "") {
      const start = this.startOf(placed, token);
      const reach = lexed.origin ? 0 : Math.max(placed.end - start.offset, 0);
      this.pieces.push({ from: this.length, text: token, start, reach, known: start });
      this.length += token.length;
    }
    placer.deliveredTo = placed.end;
    return token;
  }

  addEnd(): void {
    const start = this.lexed.locate(this.lexed.offset);
    this.pieces.push({ from: this.length, text: "", start, reach: 0, known: start });
  }

  releasing(): void {
    this.placer.releasing();
  }

  locate(index: number): Location {
    return this.locateIn(this.pieceAt(index), index);
  }

  locateEnd(index: number): Location {
    return this.locateIn(this.pieceAt(index), index + 1);
  }

  excerpt(index: number, width: number): Excerpt | undefined {
    const { offset } = this.locate(index);
    return offset > this.source.arrived ? undefined : excerptAt(this.source, offset, width);
  }

  text(): undefined {}

  forget(index: number): void {
    const count = this.indexOfPiece(index);
    if (2 * count >= this.pieces.length) this.pieces = this.pieces.slice(count);
  }

  /** Leaves the lexer's input where the parser has failed: where its last piece ended depends on the chunks. */
  putBack(index: number): void {
    const { lexed } = this;
    const { offset } = this.locate(index);
    if (!lexed.origin && offset >= lexed.kept && offset < lexed.offset) lexed.moveTo(offset);
  }

  /** A piece that the lexer has just read stands there. Any other stands where its reading began. */
  private startOf(placed: Placed, text: string): Location {
    const { lexed: s, placer } = this;
    const { from, wordEnd: end } = placed;
    if (placed.at || s.origin || s.kind !== Kind.Text) return placer.describe(placed).start;
    const [start, tail] = [end - text.length, text.slice(-COMPARED)];
    const isNear = start > from && placed.end - end <= COMPARED && end - tail.length >= s.kept;
    if (!isNear || s.textBetween(end - tail.length, end) !== tail) return placer.locate(from);
    if (start >= s.kept) return s.locate(start);
    const { line, column } = s.locate(end);
    return LINE_BREAK.test(text)
      ? placer.locate(from)
      : { offset: start, line, column: column! - text.length };
  }

  private locateIn(piece: Piece, index: number): Location {
    const { text, start, known } = piece;
    const to = Math.max(Math.min(index - piece.from, piece.reach), 0);
    const passed = known.offset - start.offset;
    // Going on from the last place keeps a run of requests linear. It must not stand inside a CRLF.
    const goesOn = passed <= to && text[passed - 1] !== "\r";
    return (piece.known = goesOn
      ? after(known, text.slice(passed, to))
      : after(start, text.slice(0, to)));
  }

  private pieceAt(index: number): Piece {
    return this.pieces[this.indexOfPiece(index)];
  }

  /** That of the last one that begins at or before `index`, or else 0. */
  private indexOfPiece(index: number): number {
    let [low, high] = [0, this.pieces.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.pieces[middle].from <= index) low = middle;
      else high = middle;
    }
    return low;
  }
}
