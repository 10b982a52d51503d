import type { Cut } from "../core/sequence.js";
import { HOLDS_BLANK_LINE, isLowerCase } from "../text/characters.js";
import { SURE } from "../text/scanners/abbreviations.js";
import { leavesSentenceOpen } from "../text/scanners/wrapping.js";
import type { TextSource } from "../text/source.js";
import { SentenceEnds } from "./rungs/sentence-rung.js";

const HOLDS_LINE_BREAK = /[\r\n]/;

/**
 * Tells whether overlap that starts or ends at a position holds whole sentences. A position stands
 * for all the whitespace around it.
 */
export class SentenceEdges {
  private readonly ends: SentenceEnds;

  constructor(private readonly source: TextSource) {
    this.ends = new SentenceEnds(source);
  }

  /**
   * Whether a sentence may go on over a line end here: `we rowed│\nback`. This needs less proof than
   * a wrap does, since a wrong guess only shortens the overlap. Over a blank line it also needs a
   * stop in the overlap, since blocks in lower case without any are no sentences.
   */
  flowsOverLineEnd(position: number, cut: Cut): boolean {
    const { source } = this;
    const end = source.skipBlanksBack(position);
    const next = source.skipBlanks(position);
    if (!isLowerCase(source.code(next)) || !leavesSentenceOpen(source.code(end - 1))) return false;
    const gap = source.slice(end, next);
    if (!HOLDS_BLANK_LINE.test(gap)) return HOLDS_LINE_BREAK.test(gap);
    return this.ends.find(Math.min(next, cut.next), Math.max(end, cut.end), 1, SURE) >= 0;
  }

  /** Whether a sentence surely ends here, or a line that does not flow on. */
  isAt(position: number, cut: Cut): boolean {
    const { source } = this;
    const end = source.skipBlanksBack(position);
    if (HOLDS_LINE_BREAK.test(source.slice(end, source.skipBlanks(position))))
      return !this.flowsOverLineEnd(position, cut);
    return this.ends.find(end - 1, end, 1, SURE) === end;
  }

  /** The first sure end of a sentence between two positions, or else `to`. */
  firstAfter(from: number, to: number): number {
    const end = this.ends.find(from, to, 1, SURE);
    return end < 0 ? to : end;
  }

  /** The last sure end of a sentence between two positions, or else `from`. */
  lastBefore(from: number, to: number): number {
    const end = this.ends.find(from, to - 1, -1, SURE);
    return end < 0 ? from : end;
  }
}
