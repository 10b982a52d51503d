import type { Cut } from "../../core/sequence.js";
import { STOP } from "../../text/characters.js";
import { DOUBTFUL, NO_END, SURE } from "../../text/scanners/abbreviations.js";
import type { Certainty } from "../../text/scanners/abbreviations.js";
import { LONGEST_ENDING, firstWith, lastWith } from "../../text/scanners/scanner.js";
import { certaintyOf, endAfter, isInsideQuotation } from "../../text/scanners/sentences.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

/**
 * Searches for sentence ends. One search serves the rungs of all three certainties, since a search
 * that finds no sure end has passed all the doubtful ones.
 */
export class SentenceEnds {
  /** The last search, and what it found. */
  private from = -1;
  private to = -1;
  private step = 0;
  private sure = -1;
  private doubtful = -1;
  private possible = -1;

  constructor(private readonly source: TextSource) {}

  /** The first end in a window if `step` is 1, and the last if it is -1; or -1. */
  find(from: number, to: number, step: number, least: Certainty): number {
    if (from !== this.from || to !== this.to || step !== this.step) this.search(from, to, step);
    return least === SURE ? this.sure : least === DOUBTFUL ? this.doubtful : this.possible;
  }

  private search(from: number, to: number, step: number): void {
    const { text, base } = this.source;
    const lowest = Math.max(0, from - base - LONGEST_ENDING);
    const highest = to - base;
    this.from = from;
    this.to = to;
    this.step = step;
    this.sure = this.doubtful = this.possible = -1;
    for (let stop = step > 0 ? lowest - 1 : highest; ;) {
      stop =
        step > 0 ? firstWith(STOP, text, stop + 1, highest) : lastWith(STOP, text, lowest, stop);
      if (stop < 0) return;
      const end = endAfter(text, stop);
      if (end < 0 || base + end <= from || end > highest) continue;
      const certainty = certaintyOf(text, stop, end);
      if (certainty === NO_END) continue;
      if (this.possible < 0) this.possible = base + end;
      if (this.doubtful < 0 && certainty >= DOUBTFUL) this.doubtful = base + end;
      if (certainty !== SURE || isInsideQuotation(text, end)) continue;
      this.sure = base + end;
      return;
    }
  }
}

export class SentenceRung extends Rung {
  constructor(
    level: number,
    private readonly ends: SentenceEnds,
    private readonly least: Certainty,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    const end = this.ends.find(from, to, -1, this.least);
    return end < 0 ? undefined : this.cutAt(end);
  }

  first(from: number, to: number): Cut | undefined {
    const end = this.ends.find(from, to, 1, this.least);
    return end < 0 ? undefined : this.cutAt(end);
  }
}
