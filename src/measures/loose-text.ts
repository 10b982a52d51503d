import { indexAbove } from "../core/sorted.js";

/**
 * For each token that could not be placed, the search for the next one reaches this much further,
 * up to `LONGEST_SEARCH`.
 */
const LENGTH_PER_MISS = 32;
const LONGEST_SEARCH = 512;

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("ς", "σ")
    .replace(/[\p{M}\p{Cc}\p{Cf}\s▁]/gu, "");
}

/** A text as BERT's tokenizer and its like see it: without case, accents or spaces. */
export class LooseText {
  private folded = "";
  /** For each unit of `folded`, where its character starts in the text, and where it ends. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** Where the last piece ended, in the text and in `folded`: one character may be several pieces. */
  private last = { end: -1, index: 0 };

  constructor(text: string) {
    let position = 0;
    for (const character of text) {
      const isPlain = character > " " && character < "\x7f";
      const folded = isPlain ? character.toLowerCase() : character === " " ? "" : fold(character);
      for (let count = 0; count < folded.length; count++) {
        this.starts.push(position);
        this.ends.push(position + character.length);
      }
      this.folded += folded;
      position += character.length;
    }
  }

  /**
   * Finds a decoded token in the text. A match further on than `position` counts only if the `next`
   * token follows it.
   */
  find(
    token: string,
    next: string,
    position: number,
    missed: number,
  ): { start: number; end: number } | undefined {
    const [piece, following] = [token, next].map((text) => fold(text.replace(/^##(?=.)/, "")));
    if (piece === "") return undefined;
    const from = position === this.last.end ? this.last.index : indexAbove(this.ends, position);
    const reach =
      Math.min((missed + 1) * LENGTH_PER_MISS, LONGEST_SEARCH) + token.length + next.length;
    const offset = this.folded.startsWith(piece, from)
      ? 0
      : this.folded.slice(from, from + reach).indexOf(piece + following);
    if (offset < 0) return undefined;
    const index = from + offset + piece.length;
    this.last = { end: this.ends[index - 1], index };
    return { start: Math.max(position, this.starts[from + offset]), end: this.last.end };
  }
}
