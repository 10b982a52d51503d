import { NO_RANK, writeUtf8 } from "./rank-table.js";
import type { RankTable } from "./rank-table.js";

/** Buffers of this size serve all but the longest pieces, which get their own. */
const USUAL_BYTES = 1024;

/**
 * Byte pair encoding, for the boundaries of tokens alone. A tokenizer would give ids, and takes
 * several times as long on the long pieces of Chinese text.
 */
export class BytePairs {
  private readonly bytes: Uint8Array;
  /** For the first byte of each part, where the next part and the one before it start. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** The rank of each part together with the next. */
  private readonly ranks: Int32Array;
  /**
   * A tournament tree over `ranks`: each node holds the leftmost part with the lowest rank below
   * it, so the root holds the next pair to merge.
   */
  private readonly winners: Int32Array;

  constructor(
    private readonly table: RankTable,
    capacity = USUAL_BYTES,
  ) {
    this.bytes = new Uint8Array(capacity);
    [this.next, this.previous, this.ranks] = [0, 1, 2].map(() => new Int32Array(capacity + 1));
    this.winners = new Int32Array(2 * capacity);
  }

  /** Appends, for each token, twice its length in UTF-16 units, plus one if it starts inside a character. */
  addShapes(piece: string, shapes: number[]): void {
    const { bytes, next } = this;
    if (3 * piece.length > bytes.length)
      return new BytePairs(this.table, 2 ** Math.ceil(Math.log2(3 * piece.length))).addShapes(
        piece,
        shapes,
      );
    const length = writeUtf8(piece, bytes, 0);
    if (this.table.rankOf(bytes, 0, length) !== NO_RANK) return void shapes.push(2 * piece.length);
    this.merge(length);
    for (let start = 0; start < length; start = next[start]) {
      let shape = (bytes[start] & 0xc0) === 0x80 ? 1 : 0;
      for (let index = start; index < next[start]; index++)
        shape += bytes[index] >= 0xf0 ? 4 : (bytes[index] & 0xc0) === 0x80 ? 0 : 2;
      shapes.push(shape);
    }
  }

  private merge(length: number): void {
    const { table, bytes, next, previous, ranks, winners } = this;
    const leaves = 1 << (32 - Math.clz32(length - 1));
    for (let part = 0; part < leaves; part++) {
      next[part] = part + 1;
      previous[part] = part - 1;
      ranks[part] = part + 2 <= length ? table.rankOf(bytes, part, part + 2) : NO_RANK;
      winners[leaves + part] = part;
    }
    for (let node = leaves - 1; node > 0; node--) this.play(node);
    for (let part = winners[1]; ranks[part] !== NO_RANK; part = winners[1]) {
      const gone = next[part];
      const after = (next[part] = next[gone]);
      const before = previous[part];
      previous[after] = part;
      ranks[gone] = NO_RANK;
      ranks[part] = after < length ? table.rankOf(bytes, part, next[after]) : NO_RANK;
      if (before >= 0) ranks[before] = table.rankOf(bytes, before, after);
      this.replay(leaves + Math.max(before, 0), leaves + gone);
    }
  }

  /**
   * Recomputes the tree's nodes above the leaves from `first` to `last`, which lie at most two
   * tokens apart.
   */
  private replay(first: number, last: number): void {
    for (first >>= 1, last >>= 1; first > 0; first >>= 1, last >>= 1)
      for (let node = first; node <= last; node++) this.play(node);
  }

  private play(node: number): void {
    const { ranks, winners } = this;
    const left = winners[2 * node];
    const right = winners[2 * node + 1];
    winners[node] = ranks[right] < ranks[left] ? right : left;
  }
}
