import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import type { TextSource } from "../../text/source.js";
import { SAMPLE_LENGTH, SCAN_LOOKAHEAD } from "../format.js";
import type { CreateScan, Scan, ScanResults } from "../format.js";
import { Timeline } from "../timeline.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

const STEP = 1024;

/** Runs the scan of a format that reads its text once from the left, and so can stream. */
export class ScanIndex implements Releasable {
  readonly results: ScanResults = { groups: [], blocks: [], context: new Timeline("") };
  private readonly scan: Scan;
  private scanned = 0;

  constructor(
    private readonly source: TextSource,
    createScan: CreateScan,
  ) {
    this.scan = createScan(source.slice(0, SAMPLE_LENGTH), this.results);
  }

  contextAt(position: number): string {
    this.extendTo(position);
    return this.results.context.at(position);
  }

  release(position: number): void {
    this.extendTo(position);
    for (const positions of [this.results.groups, this.results.blocks])
      dropFront(indexAbove(positions, position - 1), positions);
  }

  /** Scans far enough that the results up to `position` are final. */
  extendTo(position: number): void {
    const { source } = this;
    const last = source.clamp(position + SCAN_LOOKAHEAD);
    for (; this.scanned <= last; this.scanned += STEP) {
      source.spend(STEP);
      const block = source.slice(this.scanned, source.clamp(this.scanned + STEP));
      // The last line may lack its line end.
      this.scan(block.length < STEP ? `${block}\n` : block, this.scanned);
    }
  }
}

/** One of the lists of incisions that a scan finds. */
export class BlockRung extends Rung {
  constructor(
    level: number,
    private readonly index: ScanIndex,
    private readonly positions: number[],
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    this.index.extendTo(to);
    const position = this.positions[indexAbove(this.positions, to) - 1];
    return position > from ? this.cutAt(position) : undefined;
  }

  first(from: number, to: number): Cut | undefined {
    this.index.extendTo(to);
    const position = this.positions[indexAbove(this.positions, from)];
    return position <= to ? this.cutAt(position) : undefined;
  }
}
