import { cutAt } from "../../core/sequence.js";
import type { Cut } from "../../core/sequence.js";
import type { Scanner } from "../../text/scanners/scanner.js";
import type { TextSource } from "../../text/source.js";

/**
 * One step of the ladder: a source of incisions. It answers for those with `next > from` and
 * `end <= to`, before any whitespace is trimmed.
 */
export abstract class Rung {
  /** `level` is the highest that it gives. */
  constructor(readonly level: number) {}

  abstract last(from: number, to: number, floor: number): Cut | undefined;
  abstract first(from: number, to: number, floor: number): Cut | undefined;

  /** Differs from `first`, the first of the strongest, only on a rung of several levels. */
  nearest(from: number, to: number, floor: number): Cut | undefined {
    return this.first(from, to, floor);
  }

  protected cutAt(position: number): Cut {
    return cutAt(position, this.level);
  }
}

/**
 * An index over the text. A stream calls `release` before it drops the text before `position`, so
 * the index must read that text now.
 */
export interface Releasable {
  release(position: number): void;
}

export class ScannerRung extends Rung {
  constructor(
    level: number,
    private readonly source: TextSource,
    private readonly scanner: Scanner,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    const { text, base, anchor } = this.source;
    const found = this.scanner.last(text, from - base, to - base, anchor - base);
    return found < 0 ? undefined : this.cutAt(base + found);
  }

  first(from: number, to: number): Cut | undefined {
    const { text, base, anchor } = this.source;
    const found = this.scanner.first(text, from - base, to - base, anchor - base);
    return found < 0 ? undefined : this.cutAt(base + found);
  }
}

/** Several rungs of one level. */
export class TiedRung extends Rung {
  constructor(private readonly rungs: Rung[]) {
    super(rungs[0].level);
  }

  last(from: number, to: number, floor: number): Cut | undefined {
    let best: Cut | undefined;
    for (const rung of this.rungs) {
      const cut = rung.last(from, to, floor);
      if (cut !== undefined && (best === undefined || cut.next > best.next)) best = cut;
    }
    return best;
  }

  first(from: number, to: number, floor: number): Cut | undefined {
    let best: Cut | undefined;
    for (const rung of this.rungs) {
      const cut = rung.first(from, to, floor);
      if (cut !== undefined && (best === undefined || cut.end < best.end)) best = cut;
    }
    return best;
  }
}
