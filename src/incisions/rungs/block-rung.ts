import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import type { TextSource } from "../../text/source.js";
import type { Scan } from "../format.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

const BLOCK = 1024;

/** The incisions of a format that reads its text once from the left, and so can stream. */
export class BlockRung extends Rung implements Releasable {
  private readonly positions: number[] = [];
  private scanned = 0;

  constructor(
    level: number,
    private readonly source: TextSource,
    private readonly scan: Scan,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    this.extendTo(to);
    const position = this.positions[indexAbove(this.positions, to) - 1];
    return position > from ? this.cutAt(position) : undefined;
  }

  first(from: number, to: number): Cut | undefined {
    this.extendTo(to);
    const position = this.positions[indexAbove(this.positions, from)];
    return position <= to ? this.cutAt(position) : undefined;
  }

  release(position: number): void {
    this.extendTo(position);
    dropFront(indexAbove(this.positions, position - 1), this.positions);
  }

  private extendTo(to: number): void {
    const { source } = this;
    for (const last = source.clamp(to); this.scanned <= last; this.scanned += BLOCK) {
      source.spend(BLOCK);
      const block = source.slice(this.scanned, source.clamp(this.scanned + BLOCK));
      for (const offset of this.scan(block)) this.positions.push(this.scanned + offset);
    }
  }
}
