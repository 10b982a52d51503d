import { dropFront, indexAbove } from "../core/sorted.js";
import { splitsSurrogatePair } from "../text/characters.js";
import { isSeam } from "./seams.js";
import type { TextSource } from "../text/source.js";
import type { Encoder } from "./encoder.js";

const BLOCK = 4096;
const WORK_PER_BLOCK = 64 * BLOCK;

/** Where the tokens of a text start. It encodes the text once, block by block, as it is needed. */
export class TokenIndex {
  /**
   * Where each token starts, as twice its offset (see `Encoder.addStarts`). The last entry is the
   * end of the text that has been encoded so far.
   */
  readonly halves = [0];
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
    return indexAbove(this.halves, 2 * position) - 1;
  }

  /** The entry with this index, or the nearest that there is. */
  halvesOf(index: number): number {
    const { halves } = this;
    while (halves.length <= index && this.encodeBlock());
    return halves[Math.max(0, Math.min(index, halves.length - 1))];
  }

  /** The exact count between two seams, or -1 if it is not known. */
  countBetween(start: number, end: number): number {
    const count = this.indexAt(end) - this.indexAt(start);
    return indexAbove(this.roughEnds, start) === indexAbove(this.roughEnds, end) ? count : -1;
  }

  release(position: number): void {
    dropFront(indexAbove(this.halves, 2 * position) - 1, this.halves);
    dropFront(indexAbove(this.roughEnds, position), this.roughEnds);
  }

  private encodeBlock(): boolean {
    const { source, encoder, halves, encoded: start } = this;
    if (source.complete && start === source.end) return false;
    source.spend(WORK_PER_BLOCK);
    const end = this.blockEnd(start);
    halves.pop();
    encoder.addStarts(source.slice(start, end), start, halves);
    halves.push(2 * end);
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
