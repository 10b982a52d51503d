import type { Ranks, Tokenizer } from "./ranks.js";

/** The keys of the tokenizer's cache are substrings, which keep whole buffers of a stream alive. */
const CACHE_LIFE_IN_CHARACTERS = 8_000_000;

/** V8 copies a substring up to this length, so it keeps nothing alive. */
const LONGEST_EDGE = 12;
const MOST_EDGES = 20_000;

function shapeOfBytes(bytes: readonly number[]): number {
  let length = 0;
  for (const byte of bytes) length += byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
  return 2 * length + ((bytes[0] & 0xc0) === 0x80 ? 1 : 0);
}

/** The tokens of ordinary text in one encoding. */
export class Vocabulary {
  /** For each token, twice its length in UTF-16 units, plus one if it starts inside a character. */
  private readonly shapes: Uint16Array;
  /** The edges of chunks repeat, and starting the tokenizer costs more than they do. */
  private readonly edgeCounts = new Map<string, number>();
  private encodedSinceClear = 0;

  constructor(
    private readonly tokenizer: Tokenizer,
    ranks: Ranks,
  ) {
    this.shapes = new Uint16Array(ranks.length);
    ranks.forEach((rank, token) => {
      this.shapes[token] = typeof rank === "string" ? 2 * rank.length : shapeOfBytes(rank);
    });
  }

  count(text: string): number {
    const { edgeCounts } = this;
    if (text.length > LONGEST_EDGE) return this.encode(text).length;
    if (edgeCounts.size > MOST_EDGES) edgeCounts.clear();
    if (!edgeCounts.has(text)) edgeCounts.set(text, this.encode(text).length);
    return edgeCounts.get(text) as number;
  }

  addStarts(text: string, offset: number, starts: number[]): void {
    for (const token of this.encode(text)) {
      const shape = this.shapes[token];
      starts.push((shape & 1) === 0 ? offset : offset - 0.5);
      offset += shape >> 1;
    }
  }

  private encode(text: string): number[] {
    this.encodedSinceClear += text.length;
    if (this.encodedSinceClear > CACHE_LIFE_IN_CHARACTERS) {
      this.tokenizer.clearMergeCache();
      this.encodedSinceClear = 0;
    }
    return this.tokenizer.encode(text, { disallowedSpecial: new Set() });
  }
}
