import { dropFront, indexAbove } from "../core/sorted.js";
import {
  ASCII_LETTER,
  BLANK,
  DIGIT,
  PAUSE,
  SPACE,
  STOP,
  is,
  splitsSurrogatePair,
} from "../text/characters.js";
import type { TextSource } from "../text/source.js";
import type { Encoder } from "./encoder.js";

const BLOCK = 4096;
const WORK_PER_BLOCK = 128 * BLOCK;
const NEXT_LINE = 0x85;

/** These may go on after a letter: contractions, and special tokens such as `<|fim_prefix|>`. */
const WORD_JOINERS = [..."'|_"].map((character) => character.charCodeAt(0));

/**
 * Whether every encoding ends a token between these two characters, and encodes each side as it
 * would alone. All of them first split a text into words, numbers and runs of other characters.
 */
export function isSeam(before: number, after: number): boolean {
  if (after === SPACE) return !is(before, BLANK) && before !== NEXT_LINE;
  if (is(before, DIGIT)) return after < 0x80 && !is(after, DIGIT);
  if (!is(before, ASCII_LETTER) && !(before >= 0x4e00 && before <= 0x9fa5)) return false;
  if (after >= 0x80) return is(after, STOP | PAUSE);
  return !is(after, ASCII_LETTER) && !WORD_JOINERS.includes(after);
}

/** Where the tokens of a text start. It encodes the text once, block by block, as it is needed. */
export class TokenIndex {
  /** The last entry is where encoding has got to. A start inside a character is not whole. */
  readonly offsets = [0];
  /** Block ends that are no seams, across which counts do not add up. */
  private readonly roughEnds: number[] = [];
  private encoded = 0;

  constructor(
    private readonly source: TextSource,
    private readonly encoder: Encoder,
  ) {}

  /** The index of the last offset that is at most `position`. */
  indexAt(position: number): number {
    while (this.encoded < position && this.encodeBlock());
    return indexAbove(this.offsets, position) - 1;
  }

  /** The offset with this index, or the nearest that there is. */
  offsetOf(index: number): number {
    const { offsets } = this;
    while (offsets.length <= index && this.encodeBlock());
    return offsets[Math.max(0, Math.min(index, offsets.length - 1))];
  }

  /** The exact count between two seams, or -1 if it is not known. */
  countBetween(start: number, end: number): number {
    const count = this.indexAt(end) - this.indexAt(start);
    return indexAbove(this.roughEnds, start) === indexAbove(this.roughEnds, end) ? count : -1;
  }

  release(position: number): void {
    dropFront(indexAbove(this.offsets, position) - 1, this.offsets);
    dropFront(indexAbove(this.roughEnds, position), this.roughEnds);
  }

  private encodeBlock(): boolean {
    const { source, encoder, offsets, encoded: start } = this;
    if (source.complete && start === source.end) return false;
    source.spend(WORK_PER_BLOCK);
    const end = this.blockEnd(start);
    offsets.pop();
    encoder.addStarts(source.slice(start, end), start, offsets);
    offsets.push(end);
    this.encoded = end;
    return true;
  }

  private blockEnd(start: number): number {
    const { source } = this;
    const limit = source.clamp(start + BLOCK);
    if (limit === source.end) return limit;
    for (let end = limit; end > start + BLOCK / 2; end--) {
      if (isSeam(source.code(end - 1), source.code(end))) return end;
    }
    const end = splitsSurrogatePair(source.text, limit - source.base) ? limit - 1 : limit;
    this.roughEnds.push(end);
    return end;
  }
}
