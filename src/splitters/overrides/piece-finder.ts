import { splitsSurrogatePair } from "../../text/characters.js";

/** After this many searches that read the rest of the text in vain, searches stay local. */
const MOST_FAILED_PASSES = 8;
/** How far past the last piece a local search looks. */
const LOCAL_SEARCH = 4096;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

export type Span = [start: number, end: number];

/** Where `piece` ends if it starts at `start` and lacks only some blanks or signs, or -1. */
function looseEnd(text: string, piece: string, start: number): number {
  let position = start;
  for (let index = 0; index < piece.length; position++) {
    if (text[position] === piece[index]) index++;
    else if (position >= text.length || WORD_CHARACTER.test(text[position])) return -1;
  }
  return position;
}

/** Finds the strings of someone else's `splitText` in their text, in order. */
export class PieceFinder {
  private start = -1;
  private end = 0;
  private failures = 0;

  constructor(private readonly text: string) {}

  /**
   * Finds the first copy after the previous piece. If that would skip words, a copy that overlaps
   * the previous piece is preferred.
   */
  find(piece: string): Span | undefined {
    const isLocal = this.failures > MOST_FAILED_PASSES;
    const text = isLocal ? this.text.slice(0, this.end + LOCAL_SEARCH + piece.length) : this.text;
    let start = text.indexOf(piece, this.end);
    if (start < 0) this.failures++;
    if (start < 0 || WORD_CHARACTER.test(text.slice(this.end, start))) {
      const from = start < 0 ? this.start : Math.max(this.start + 1, this.end - piece.length + 1);
      const offset = text.slice(Math.max(0, from), this.end + piece.length).lastIndexOf(piece);
      if (offset >= 0) start = Math.max(0, from) + offset;
    }
    return start < 0 ? undefined : ([this.start, this.end] = [start, start + piece.length]);
  }

  /**
   * Also finds what LangChain's own splitters alter. Its Token splitter breaks characters at the edges
   * of a piece, and its Character splitter drops repeated separators.
   */
  findLoosely(piece: string): Span | undefined {
    const offset = Math.max(0, this.start);
    const near = this.text.slice(offset, this.end + 2 * piece.length + LOCAL_SEARCH);
    const isIntact = near.includes(piece);
    const whole = isIntact ? piece : piece.replace(/^\ufffd{1,8}|\ufffd{1,8}$/g, "");
    if (whole === "") return [this.end, this.end];
    const span =
      isIntact || near.includes(whole) ? undefined : this.findWithGaps(near, offset, whole);
    const [start, end] = span ?? this.find(whole) ?? [];
    if (start === undefined || end === undefined) return undefined;
    // A broken character goes with the piece that has its start.
    const isBroken = piece.endsWith("\ufffd") && !whole.endsWith("\ufffd");
    this.end = end + (!isBroken ? 0 : splitsSurrogatePair(this.text, end + 1) ? 2 : 1);
    return [start, this.end];
  }

  private findWithGaps(near: string, offset: number, piece: string): Span | undefined {
    for (
      let start = near.indexOf(piece[0]);
      start >= 0;
      start = near.indexOf(piece[0], start + 1)
    ) {
      const end = looseEnd(near, piece, start);
      if (end >= 0) return ([this.start, this.end] = [offset + start, offset + end]);
    }
    return undefined;
  }
}
