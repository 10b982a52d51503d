import type { Cut } from "../core/sequence.js";
import { FENCE_LINE, closesFence } from "../text/fences.js";
import type { TextSource } from "../text/source.js";
import type { OverlapBounds } from "./overlap-bounds.js";
import type { LineGaps } from "./rungs/line-rung.js";

/** How far to each side of the overlap the lines of a fence or a table are read. */
const LONGEST_LINE = 500;
const FENCE_LINES = new RegExp(FENCE_LINE, "gm");
const TABLES = /^[ \t>]*\|.*(?:(?:\r\n?|\n)[ \t>]*\|.*)+/gm;

/**
 * A fence or table, which overlap may hold only whole. An edge that lies outside the text that was
 * read is infinite.
 */
type Solid = [start: number, end: number];

/**
 * The bounds of overlap in a text without a parser, read from the lines around the cut alone, so that
 * a stream finds the same. People give Markdown to every class, so its fences and tables count too.
 */
export class PlainBounds implements OverlapBounds {
  constructor(
    private readonly source: TextSource,
    private readonly gaps: LineGaps,
    /** Whether a title without marks starts a section, as it does on the prose ladder. */
    private readonly guessesTitles: boolean,
  ) {}

  earliestHead(head: number, cut: Cut): number {
    const { source } = this;
    const first = source.skipBlanks(head);
    const body = source.skipBlanks(cut.next);
    const section = this.gaps.titlesWithin(first, body, this.guessesTitles).at(-1);
    if (section !== undefined) return section;
    const broken = this.solidsWithin(first, cut.end).findLast(
      ([start, end]) => start < first && first < end && end <= body,
    );
    return broken?.[1] ?? head;
  }

  latestTail(end: number, cut: Cut): number {
    const last = this.source.skipBlanksBack(end);
    const [section] = this.gaps.titlesWithin(cut.end - 1, last - 1, this.guessesTitles);
    if (section !== undefined) return section;
    const broken = this.solidsWithin(cut.next, last).find(
      ([start, stop]) => cut.end <= start && start < last && last < stop,
    );
    return broken?.[0] ?? end;
  }

  /** The tables and fences that have a line between two positions. */
  private solidsWithin(from: number, to: number): Solid[] {
    const { source } = this;
    const overlap = source.slice(from, to);
    const hasRow = overlap.includes("|");
    const hasFence = overlap.includes("```") || overlap.includes("~~~");
    if (!hasRow && !hasFence) return [];
    // A table is proven only by the rows around the overlap. For a fence, the overlap's own lines
    // are enough.
    const [first, last] = hasRow ? [0, Infinity] : this.gaps.linesAround(from, to);
    const offset = Math.max(first, from - LONGEST_LINE);
    const text = source.slice(offset, Math.min(last, source.clamp(to + LONGEST_LINE)));
    const spanOf = ({ 0: lines, index }: RegExpExecArray): Solid => [
      offset + index + lines.length - lines.trimStart().length,
      offset + index + lines.trimEnd().length,
    ];
    const solids = hasRow ? Array.from(text.matchAll(TABLES), spanOf) : [];
    if (!hasFence) return solids;
    let opening: RegExpExecArray | undefined;
    for (const line of text.matchAll(FENCE_LINES)) {
      const [start, end] = spanOf(line);
      if (end <= from || start >= to) continue;
      if (opening === undefined) {
        // Without a language after it, the line may close a fence just as well as open one.
        if (line[2].trim() === "") solids.push([-Infinity, end], [start, Infinity]);
        else opening = line;
      } else if (closesFence(line, opening)) {
        solids.push([spanOf(opening)[0], end]);
        opening = undefined;
      }
    }
    return opening === undefined ? solids : [...solids, [spanOf(opening)[0], Infinity]];
  }
}
