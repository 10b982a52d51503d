import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import { BLANK, CARRIAGE_RETURN, CLASSES, LINE_FEED, isLineBreak } from "../../text/characters.js";
import { isSoftWrap, lineClosesSentence } from "../../text/scanners/sentences.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

export type LineKind = "paragraph" | "closing" | "unwrapped" | "any";

type GapKind = "paragraph" | "closing" | "open" | "any";

/** A longer run of whitespace counts as several gaps, so that a stream need not wait for its end. */
const LONGEST_GAP = 128;
const NEAR_END = 16;

/** The gaps that hold line breaks. `indexOf` finds them far faster than a loop over the text. */
export class LineGaps implements Releasable {
  /** The first line break of each gap. */
  readonly positions: number[] = [];
  /** A gap is only "any" until someone has asked whether it closes a sentence. */
  readonly kinds: GapKind[] = [];
  // The next of each, or a position from which to look for it.
  private nextFeed = 0;
  private nextReturn = 0;

  constructor(private readonly source: TextSource) {}

  extendTo(to: number): void {
    const { text, base, end } = this.source;
    for (;;) {
      const position = Math.min(this.nextFeed, this.nextReturn);
      if (position > to || position >= end) return;
      this.source.spend(LONGEST_GAP);
      let index = position - base;
      if (isLineBreak(text.charCodeAt(index))) index = this.addGap(text, index, base);
      if (this.nextFeed <= base + index) this.nextFeed = this.find("\n", index);
      if (this.nextReturn <= base + index) this.nextReturn = this.find("\r", index);
    }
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
    const { positions } = this;
    if (positions.length < 256 || positions[positions.length >> 1] >= position) return;
    dropFront(indexAbove(positions, position - 1), positions, this.kinds);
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
    this.kinds.push(breaks > 1 ? "paragraph" : "any");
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
    private readonly source: TextSource,
    private readonly gaps: LineGaps,
    private readonly kind: LineKind,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    this.gaps.extendTo(to);
    const { positions } = this.gaps;
    for (let index = this.gaps.indexAbove(to) - 1; index >= 0 && positions[index] > from; index--) {
      if (this.accepts(index)) return this.cutAt(positions[index]);
    }
    return undefined;
  }

  first(from: number, to: number): Cut | undefined {
    this.gaps.extendTo(to);
    const { positions } = this.gaps;
    for (let index = this.gaps.indexAbove(from); index < positions.length; index++) {
      if (positions[index] > to) break;
      if (this.accepts(index)) return this.cutAt(positions[index]);
    }
    return undefined;
  }

  private accepts(index: number): boolean {
    const { kinds, positions } = this.gaps;
    if (this.kind === "any" || kinds[index] === "paragraph") return true;
    if (this.kind === "paragraph") return false;
    const { text, base } = this.source;
    const lineBreak = positions[index] - base;
    if (this.kind === "unwrapped") return !isSoftWrap(text, lineBreak);
    if (kinds[index] === "any")
      kinds[index] = lineClosesSentence(text, lineBreak) ? "closing" : "open";
    return kinds[index] === "closing";
  }
}
