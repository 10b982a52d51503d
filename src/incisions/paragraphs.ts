import type { Cut } from "../core/sequence.js";
import { BLANK_LINE } from "../text/characters.js";
import type { Format } from "./format.js";
import type { Rungs } from "./ladder.js";
import { PARSER_BAND } from "./levels.js";

const HOLDS_BLANK_LINE = new RegExp(BLANK_LINE);
/** How far on each side of a cut a blank line is looked for. */
const BLANK_LINE_REACH = 128;

/** The rule of `overlapAcrossParagraphs: false`. */
export class Paragraphs {
  constructor(
    private readonly rungs: Rungs,
    private readonly format: Format | undefined,
  ) {}

  /** The weakest level at which overlap may start or end, or `undefined` for a cut inside a paragraph. */
  overlapFloor(cut: Cut): number | undefined {
    const { paragraphLevel, lineGaps } = this.rungs;
    if (cut.level >= PARSER_BAND) {
      const isInBlock = this.format?.isBetweenBlocks?.(cut.level - PARSER_BAND) === false;
      return isInBlock ? undefined : Math.floor(cut.level);
    }
    if (paragraphLevel === undefined) return this.liesAtBlankLine(cut) ? cut.level : undefined;
    if (cut.level < paragraphLevel && !lineGaps?.partsParagraphs(cut)) return undefined;
    return Math.min(cut.level, paragraphLevel);
  }

  /**
   * Whether a cut at one of the caller's separators happens to lie at a blank line, and so between
   * paragraphs.
   */
  private liesAtBlankLine({ end, next }: Cut): boolean {
    const { source } = this.rungs;
    const start = source.skipBlanksBack(end, Math.max(source.anchor, end - BLANK_LINE_REACH));
    return HOLDS_BLANK_LINE.test(
      source.slice(start, Math.min(source.skipBlanks(next), start + 2 * BLANK_LINE_REACH)),
    );
  }
}
