import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import {
  BLANK,
  CARRIAGE_RETURN,
  CLASSES,
  FORM_FEED,
  LINE_FEED,
  isLineBreak,
} from "../../text/characters.js";
import { Gap, LONGEST_GAP } from "../../text/scanners/gap.js";
import { partsRows } from "../../text/scanners/rows.js";
import { Breaks, LineEnd, kindOfGap } from "../../text/scanners/line-ends.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

/** In place of a `LineEnd`: every blank line, whatever stands around it. */
export const ANY_BLANK_LINE = -1;

const NEAR_END = 16;

/** The gaps that hold line breaks. `indexOf` finds them far faster than a loop over the text. */
export class LineGaps implements Releasable {
  /** The first line break of each gap. */
  readonly positions: number[] = [];
  private readonly breaks: number[] = [];
  /** The `LineEnd` of each, or 0 until someone asks. */
  private readonly kinds: number[] = [];
  // The next of each, or a position from which to look for it.
  private nextFeed = 0;
  private nextReturn = 0;
  private nextPage = 0;
  private nextOther = 0;

  /** The gaps of the last window, since each rung of the ladder asks for the same one in turn. */
  low = 0;
  high = 0;
  private from = -2;
  private to = -2;

  constructor(private readonly source: TextSource) {}

  /** Sets `low` to the first gap after `from`, and `high` to the first after `to`. */
  select(from: number, to: number): void {
    if (from === this.from && to === this.to) return;
    this.extendTo(to);
    this.high = this.indexAbove(to);
    this.low = this.indexAbove(from);
    this.from = from;
    this.to = to;
  }

  extendTo(to: number): void {
    const { source } = this;
    const { text, base, end } = source;
    for (;;) {
      const position = Math.min(this.nextFeed, this.nextOther);
      if (position > to || position >= end) return;
      source.spend(LONGEST_GAP);
      let index = position - base;
      const code = text.charCodeAt(index);
      if (isLineBreak(code) || code === FORM_FEED) index = this.addGap(text, index, base);
      if (this.nextFeed <= base + index) this.nextFeed = this.find("\n", index);
      if (this.nextOther > base + index) continue;
      if (this.nextReturn <= base + index) this.nextReturn = this.find("\r", index);
      if (this.nextPage <= base + index) this.nextPage = this.find("\f", index);
      this.nextOther = Math.min(this.nextReturn, this.nextPage);
    }
  }

  /** Whether the gap with this index is of this `LineEnd` or a stronger one. */
  reaches(index: number, kind: number): boolean {
    const isBlank = this.breaks[index] !== Breaks.one;
    if (kind === ANY_BLANK_LINE || (kind === LineEnd.paragraph && !isBlank)) return isBlank;
    if (kind === LineEnd.inWord) return true;
    const { text, base } = this.source;
    return (
      (this.kinds[index] ||= kindOfGap(text, this.positions[index] - base, this.breaks[index])) >=
      kind
    );
  }

  /** Whether this cut lies at the line end between two records. */
  partsRows({ end, next }: Cut): boolean {
    this.extendTo(next);
    const index = this.indexAbove(next) - 1;
    if (index < 0 || this.breaks[index] !== Breaks.one) return false;
    const { source } = this;
    const position = this.positions[index];
    if (position < source.skipBlanksBack(end, end - LONGEST_GAP)) return false;
    return (
      this.reaches(index, LineEnd.hard) && partsRows(new Gap(source.text, position - source.base))
    );
  }

  /** Most questions are about the last few gaps, where stepping back beats bisecting. */
  indexAbove(position: number): number {
    const { positions } = this;
    let index = positions.length;
    if (index > NEAR_END && positions[index - NEAR_END] > position)
      return indexAbove(positions, position);
    while (index > 0 && positions[index - 1] > position) index--;
    return index;
  }

  release(position: number): void {
    this.nextFeed = Math.max(this.nextFeed, position);
    this.nextOther = Math.max(this.nextOther, position);
    const { positions } = this;
    if (positions.length < 256 || positions[positions.length >> 1] >= position) return;
    dropFront(indexAbove(positions, position - 1), positions, this.breaks, this.kinds);
    this.to = -2;
  }

  private addGap(text: string, start: number, base: number): number {
    const limit = Math.min(start + LONGEST_GAP, text.length);
    let breaks = 0;
    let blankLine: number = Breaks.blankLine;
    let index = start;
    for (let previous = 0; index < limit; index++) {
      const code = text.charCodeAt(index);
      if ((CLASSES[code] & BLANK) === 0) break;
      if (code === CARRIAGE_RETURN || (code === LINE_FEED && previous !== CARRIAGE_RETURN))
        breaks++;
      else if (code === FORM_FEED) blankLine = Breaks.blankLineAndPage;
      previous = code;
    }
    this.positions.push(base + start);
    this.breaks.push(breaks > 1 ? blankLine : Breaks.one);
    this.kinds.push(0);
    return index;
  }

  private find(character: string, from: number): number {
    const index = this.source.text.indexOf(character, from);
    return index < 0 ? this.source.end : this.source.base + index;
  }
}

export class LineRung extends Rung {
  constructor(
    level: number,
    private readonly gaps: LineGaps,
    private readonly kind: number,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    const { gaps } = this;
    gaps.select(from, to);
    for (let index = gaps.high - 1; index >= gaps.low; index--)
      if (gaps.reaches(index, this.kind)) return this.cutAt(gaps.positions[index]);
    return undefined;
  }

  first(from: number, to: number): Cut | undefined {
    const { gaps } = this;
    gaps.select(from, to);
    for (let index = gaps.low; index < gaps.high; index++)
      if (gaps.reaches(index, this.kind)) return this.cutAt(gaps.positions[index]);
    return undefined;
  }
}
