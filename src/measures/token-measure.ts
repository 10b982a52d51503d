import type { TextSource } from "../text/source.js";
import type { Encoder } from "./encoder.js";
import type { Measure } from "./measure.js";
import { isSeam } from "./seams.js";
import { TokenIndex } from "./token-index.js";

/** Trimming and cutting can leave a chunk's edges with a few tokens fewer than they had. */
export const EDGE_SLACK = 3;

/** Counts exactly what a stretch would encode to alone, but encodes only its two edges again. */
export class TokenMeasure implements Measure {
  readonly tokens: TokenIndex;
  // The planner often asks about one stretch twice in a row.
  private last = { start: -1, end: -1, prefix: "", size: 0 };

  constructor(
    private readonly source: TextSource,
    private readonly encoder: Encoder,
    readonly slack: number,
  ) {
    this.tokens = new TokenIndex(source, encoder);
  }

  size(start: number, end: number, prefix: string): number {
    const { last } = this;
    if (last.start === start && last.end === end && last.prefix === prefix) return last.size;
    this.last = { start, end, prefix, size: this.count(start, end, prefix) };
    return this.last.size;
  }

  sizeAgainst(start: number, end: number, prefix: string): number {
    return this.size(start, end, prefix);
  }

  prefixSize(prefix: string): number {
    return prefix === "" ? 0 : this.encoder.count(prefix);
  }

  reach(start: number, budget: number): number {
    return Math.floor(this.tokens.halvesOf(this.tokens.indexAt(start) + budget) / 2);
  }

  reachBack(end: number, budget: number): number {
    const { tokens } = this;
    const index = tokens.indexAt(end);
    return Math.ceil(
      tokens.halvesOf(index + (tokens.halves[index] < 2 * end ? 1 : 0) - budget) / 2,
    );
  }

  release(position: number): void {
    this.tokens.release(position);
  }

  private count(start: number, end: number, prefix: string): number {
    if (!this.encoder.hasSeams) return this.prefixSize(prefix + this.source.slice(start, end));
    let first = prefix === "" ? start : start + 1;
    while (first < end && !this.isSeamAt(first)) first++;
    let last = end;
    while (last > first && !this.isSeamAt(last)) last--;
    const inner = first < last ? this.tokens.countBetween(first, last) : -1;
    const { source } = this;
    if (inner < 0) return this.prefixSize(prefix + source.slice(start, end));
    const leading = this.prefixSize(prefix + source.slice(start, first));
    return leading + inner + this.prefixSize(source.slice(last, end));
  }

  private isSeamAt(position: number): boolean {
    const { source } = this;
    return (
      position > 0 &&
      position < source.end &&
      isSeam(source.code(position - 1), source.code(position))
    );
  }
}
