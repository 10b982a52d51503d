import { dropFront, indexAbove } from "../core/sorted.js";
import { splitsSurrogatePair } from "../text/characters.js";
import { isSeam } from "./seams.js";
import type { TextSource } from "../text/source.js";
import type { Encoder } from "./encoder.js";

const BLOCK = 4096;
const WORK_PER_BLOCK = 64 * BLOCK;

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
