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
import { LineEnd, isBetweenRows, kindOfGap } from "../../text/scanners/line-ends.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

/** In place of a `LineEnd`: every blank line, whatever stands around it. */
export const ANY_BLANK_LINE = -1;

/** A longer run of whitespace counts as several gaps, so that a stream need not wait for its end. */
const LONGEST_GAP = 128;
const NEAR_END = 16;

/** The gaps that hold line breaks. `indexOf` finds them far faster than a loop over the text. */
export class LineGaps implements Releasable {
  /** The first line break of each gap. */
  readonly positions: number[] = [];
  /** Whether each holds a blank line. */
  private readonly blanks: boolean[] = [];
  /** The `LineEnd` of each, or 0 until someone asks. */
  private readonly kinds: number[] = [];
  // The next of each, or a position from which to look for it.
  private nextFeed = 0;
  private nextReturn = 0;
  private nextPage = 0;

  constructor(private readonly source: TextSource) {}

  extendTo(to: number): void {
    const { text, base, end } = this.source;
    for (;;) {
      const position = Math.min(this.nextFeed, this.nextReturn, this.nextPage);
      if (position > to || position >= end) return;
      this.source.spend(LONGEST_GAP);
      let index = position - base;
      const code = text.charCodeAt(index);
      if (isLineBreak(code) || code === FORM_FEED) index = this.addGap(text, index, base);
      if (this.nextFeed <= base + index) this.nextFeed = this.find("\n", index);
      if (this.nextReturn <= base + index) this.nextReturn = this.find("\r", index);
      if (this.nextPage <= base + index) this.nextPage = this.find("\f", index);
    }
  }

  /** Whether the gap with this index is of this `LineEnd` or a stronger one. */
  reaches(index: number, kind: number): boolean {
    const isBlank = this.blanks[index];
    if (kind === ANY_BLANK_LINE || (kind === LineEnd.paragraph && !isBlank)) return isBlank;
    if (kind === LineEnd.inWord) return true;
    const { text, base } = this.source;
    return (this.kinds[index] ||= kindOfGap(text, this.positions[index] - base, isBlank)) >= kind;
  }

  /** Whether this cut lies at the line end between two records. */
  partsRows({ end, next }: Cut): boolean {
    this.extendTo(next);
    const index = this.indexAbove(next) - 1;
    if (index < 0 || this.blanks[index]) return false;
    const { source } = this;
    const position = this.positions[index];
    if (position < source.skipBlanksBack(end, end - LONGEST_GAP)) return false;
    return this.reaches(index, LineEnd.hard) && isBetweenRows(source.text, position - source.base);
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
    this.nextReturn = Math.max(this.nextReturn, position);
    this.nextPage = Math.max(this.nextPage, position);
    const { positions } = this;
    if (positions.length < 256 || positions[positions.length >> 1] >= position) return;
    dropFront(indexAbove(positions, position - 1), positions, this.blanks, this.kinds);
  }

  private addGap(text: string, start: number, base: number): number {
    const limit = Math.min(start + LONGEST_GAP, text.length);
    let breaks = 0;
    let index = start;
    for (let previous = 0; index < limit; index++) {
      const code = text.charCodeAt(index);
      if ((CLASSES[code] & BLANK) === 0) break;
      if (code === CARRIAGE_RETURN || (code === LINE_FEED && previous !== CARRIAGE_RETURN))
        breaks++;
      previous = code;
    }
    this.positions.push(base + start);
    this.blanks.push(breaks > 1);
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
    this.gaps.extendTo(to);
    const { positions } = this.gaps;
    for (let index = this.gaps.indexAbove(to) - 1; index >= 0 && positions[index] > from; index--) {
      if (this.gaps.reaches(index, this.kind)) return this.cutAt(positions[index]);
    }
    return undefined;
  }

  first(from: number, to: number): Cut | undefined {
    this.gaps.extendTo(to);
    const { positions } = this.gaps;
    for (let index = this.gaps.indexAbove(from); index < positions.length; index++) {
      if (positions[index] > to) break;
      if (this.gaps.reaches(index, this.kind)) return this.cutAt(positions[index]);
    }
    return undefined;
  }
}
