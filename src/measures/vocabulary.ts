import { detach } from "../text/characters.js";
import { BytePairs } from "./byte-pairs.js";
import { RankTable } from "./rank-table.js";
import type { Ranks } from "./ranks.js";
import { ENDS_SHIFT, seamTable } from "./seams.js";

// The cache takes 5 MB, and starts afresh when it is full.
const SLOT_BITS = 18;
const POOL_LENGTH = 2 ** 21;
const MOST_WORDS = 2 ** (SLOT_BITS - 1);
/** The most slots that a look-up tries, so that many words with one hash cannot make it slow. */
const MOST_PROBES = 16;
const LONGEST_WORD = 128;
const MOST_IN_LONG_WORDS = 100_000;

/** In every encoding's pattern, this is one piece. */
const PLAIN_WORD = /^ ?[A-Za-z][a-z]*$/;

/**
 * The tokens of ordinary text in one encoding. Words repeat, so the text is read from seam to seam,
 * and only a new word is merged. The cache holds copies of characters, and so keeps no text alive.
 */
export class Vocabulary {
  private readonly pairs: BytePairs;
  private readonly seams = seamTable();
  /** An open hash table of places in the pool. */
  private readonly slots = new Int32Array(2 ** SLOT_BITS);
  /** For each word: its length, its characters, its count of tokens, and the shape of each. */
  private readonly pool = new Uint16Array(POOL_LENGTH);
  /** Where the search for the word that was read last starts. */
  private slot = 0;
  private used = 1;
  private words = 0;
  /**
   * A small cache for long words. They seldom repeat, except for horizontal rules and other runs of
   * one character.
   */
  private longWords = new Map<string, Uint16Array>();
  private longLength = 0;

  constructor(
    ranks: Ranks,
    private readonly pattern: RegExp,
  ) {
    this.pairs = new BytePairs(new RankTable(ranks));
  }

  /** Counts the tokens, and appends their `starts` as `Encoder.addStarts` does. */
  count(text: string, offset = 0, starts?: number[]): number {
    const { pool } = this;
    let count = 0;
    for (let start = 0, end: number; start < text.length; start = end) {
      end = this.wordEnd(text, start);
      if (end - start > LONGEST_WORD) {
        count += this.countLong(text.slice(start, end), offset + start, starts);
        continue;
      }
      const at = this.find(text, start, end);
      count += pool[at];
      if (starts !== undefined) addStarts(pool, at + 1, pool[at], offset + start, starts);
    }
    return count;
  }

  /** Finds the next seam, and leaves the hash of the word up to there in `slot`. */
  private wordEnd(text: string, start: number): number {
    const { seams } = this;
    let hash = text.charCodeAt(start);
    let ends = seams[hash] >> ENDS_SHIFT;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      const bits = seams[code];
      if ((ends & bits) !== 0) break;
      ends = bits >> ENDS_SHIFT;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    this.slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
    return end;
  }

  /** Where the pool holds the count of this word's tokens. */
  private find(text: string, start: number, end: number): number {
    const { slots, pool } = this;
    let { slot } = this;
    for (let probes = 0; slots[slot] !== 0 && probes < MOST_PROBES; probes++) {
      let at = slots[slot];
      if (pool[at++] === end - start) {
        let index = start;
        while (index < end && pool[at] === text.charCodeAt(index)) {
          index++;
          at++;
        }
        if (index === end) return at;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    return this.learn(text.slice(start, end), slot);
  }

  private learn(word: string, slot: number): number {
    const { pool } = this;
    const shapes = this.shapesOf(word);
    if (this.words++ === MOST_WORDS || this.used + word.length + shapes.length + 2 > POOL_LENGTH) {
      this.slots.fill(0);
      [this.used, this.words] = [1, 0];
    }
    let at = (this.slots[slot] = this.used);
    pool[at++] = word.length;
    for (let index = 0; index < word.length; index++) pool[at++] = word.charCodeAt(index);
    pool[at] = shapes.length;
    for (let index = 0; index < shapes.length; index++) pool[at + 1 + index] = shapes[index];
    this.used = at + 1 + shapes.length;
    return at;
  }

  private countLong(word: string, offset: number, starts: number[] | undefined): number {
    let shapes = this.longWords.get(word);
    if (shapes === undefined) {
      shapes = Uint16Array.from(this.shapesOf(word));
      this.longLength += word.length;
      if (this.longLength <= MOST_IN_LONG_WORDS) this.longWords.set(detach(word), shapes);
      else [this.longWords, this.longLength] = [new Map<string, Uint16Array>(), 0];
    }
    if (starts !== undefined) addStarts(shapes, 0, shapes.length, offset, starts);
    return shapes.length;
  }

  private shapesOf(word: string): number[] {
    const shapes: number[] = [];
    if (PLAIN_WORD.test(word)) this.pairs.addShapes(word, shapes);
    else for (const piece of word.match(this.pattern) ?? []) this.pairs.addShapes(piece, shapes);
    return shapes;
  }
}

function addStarts(
  shapes: Uint16Array,
  first: number,
  count: number,
  offset: number,
  starts: number[],
): void {
  for (let index = first, half = 2 * offset; index < first + count; index++) {
    starts.push(half - (shapes[index] & 1));
    half += shapes[index] & ~1;
  }
}
