// What a head or a tail may hold at a cut (rules 8 and 9 of docs/cuts.md).
import type { Cut } from "../core/sequence.js";
import type { Format } from "./format.js";
import type { Rungs } from "./ladder.js";
import { PARSER_BAND, WEAK_BAND } from "./levels.js";
import type { OverlapBounds } from "./overlap-bounds.js";
import { Paragraphs } from "./paragraphs.js";
import { SentenceEdges } from "./sentence-edges.js";

export interface OverlapRules {
  settings: { overlapAcrossParagraphs: boolean };
  overlapsWholePieces: boolean;
}

export class Overlap implements OverlapBounds {
  private readonly paragraphs: Paragraphs;
  private readonly edges: SentenceEdges;
  /** Code has no sentences. Its bounds keep definitions whole instead. */
  private readonly isProse: boolean;

  constructor(
    private readonly rungs: Rungs,
    format: Format | undefined,
    private readonly bounds: OverlapBounds | undefined,
    private readonly rules: OverlapRules,
  ) {
    this.paragraphs = new Paragraphs(rungs, format);
    this.edges = new SentenceEdges(rungs.source);
    this.isProse = format?.hasPaths !== true;
  }

  /** The weakest level at which overlap may start or end, next to this cut. */
  floorAt(cut: Cut): number {
    const { ownLevel, blockLevel, rowLevel, sureSentenceLevel, wordLevel, lineGaps } = this.rungs;
    const { level } = cut;
    const paragraphLevel = this.paragraphs.levelAt(cut);
    if (paragraphLevel !== undefined && !this.rules.settings.overlapAcrossParagraphs)
      return paragraphLevel;
    if (blockLevel !== undefined && level >= blockLevel) return blockLevel;
    if (ownLevel !== undefined && level >= ownLevel) {
      if (this.rules.overlapsWholePieces) return ownLevel;
    } else if (rowLevel !== undefined && level >= rowLevel && lineGaps?.partsRecords(cut)) {
      return rowLevel;
    }
    // A parser may see one block, such as indented text, where a reader sees several paragraphs.
    const holdsSentences =
      this.isProse &&
      (paragraphLevel !== undefined || (level >= PARSER_BAND && this.paragraphs.endsBlock(cut)));
    return Math.min(level, holdsSentences ? (sureSentenceLevel ?? wordLevel) : wordLevel);
  }

  earliestHead(head: number, cut: Cut): number {
    if (this.breaksSentence(head, cut)) return this.edges.firstAfter(head, cut.end);
    return this.bounds?.earliestHead(head, cut) ?? head;
  }

  latestTail(end: number, cut: Cut): number {
    if (this.breaksSentence(end, cut)) return this.edges.lastBefore(cut.next, end);
    return this.bounds?.latestTail(end, cut) ?? end;
  }

  /**
   * Whether the far edge of overlap would lie inside a sentence of another paragraph. The floor does
   * not rule that out for two kinds of incision that rank above a sentence end: a line end that
   * was not proven to be a wrap, and a weak separator of the caller's, such as " ".
   */
  private breaksSentence(edge: number, cut: Cut): boolean {
    const { edges, paragraphs } = this;
    const { ownLevel, blockLevel } = this.rungs;
    if (!this.isProse || blockLevel !== undefined || cut.level <= WEAK_BAND) return false;
    if (ownLevel === undefined || cut.level < ownLevel || cut.level >= PARSER_BAND)
      return edges.flowsOverLineEnd(edge, cut) && paragraphs.endsBlock(cut);
    // The pieces of the very separator that is cut are whole units, as they are in LangChain.
    return this.floorAt(cut) < cut.level && paragraphs.endsBlock(cut) && !edges.isAt(edge, cut);
  }
}
