import type { Cut } from "../core/sequence.js";
import { FENCE_LINE, FENCE_STARTS, closesFence } from "../text/fences.js";
import type { TextSource } from "../text/source.js";
import type { OverlapBounds } from "./overlap-bounds.js";
import type { LineGaps } from "./rungs/line-rung.js";

/** How far to each side of the overlap the lines of a fence or a table are read. */
const LONGEST_LINE = 500;
const TABLES = /^[ \t>]*\|.*(?:(?:\r\n?|\n)[ \t>]*\|.*)+/gm;

/**
 * A fence, a table or front matter, which overlap may hold only whole. An edge that lies
 * outside the text that was read is infinite.
 */
type Solid = [start: number, end: number];

/** What lies between the longest head that was asked about and its body. */
interface Findings {
  from: number;
  body: number;
  solids: Solid[];
  /** Where the last title starts, or -1. It is looked for only once a head has passed the solids. */
  section: number | undefined;
}

/**
 * The bounds of overlap in a text without a parser, read from the lines around the cut alone, so that
 * a stream finds the same. People give Markdown to every class, so its fences and tables count too.
 */
export class PlainBounds implements OverlapBounds {
  /** The planner tries ever shorter heads for one body, so the lines are read only for the first. */
  private last: Findings | undefined = undefined;

  constructor(
    private readonly source: TextSource,
    private readonly gaps: LineGaps,
    /** Whether a title without marks starts a section, as it does on the prose ladder. */
    private readonly guessesTitles: boolean,
  ) {}

  earliestHead(head: number, cut: Cut): number {
    const { source, gaps } = this;
    const first = source.skipBlanks(head);
    const body = source.skipBlanks(cut.next);
    // Titles, fences and tables all start and end at line ends.
    if (!gaps.hasLineEnd(first, body)) return head;
    if (this.last?.body !== body || this.last.from > first) {
      const solids = this.solidsWithin(first, cut.end);
      const { keyBlockEnd } = gaps.lines;
      if (first < keyBlockEnd) solids.push([0, keyBlockEnd]);
      this.last = { from: first, body, solids, section: undefined };
    }
    const { last } = this;
    const broken = last.solids.findLast(
      ([start, end]) => start < first && first < end && end <= body,
    );
    if (broken !== undefined) return broken[1];
    last.section ??= gaps.titlesWithin(last.from, body, this.guessesTitles).at(-1) ?? -1;
    return last.section > first ? last.section : head;
  }

  latestTail(end: number, cut: Cut): number {
    const last = this.source.skipBlanksBack(end);
    if (!this.gaps.hasLineEnd(cut.end - 1, last)) return end;
    const [section] = this.gaps.titlesWithin(cut.end - 1, last - 1, this.guessesTitles);
    if (section !== undefined) return section;
    const broken = this.solidsWithin(cut.next, last).find(
      ([start, stop]) => cut.end <= start && start < last && last < stop,
    );
    return broken?.[0] ?? end;
  }

  /** The tables and fences that have a line between two positions. */
  private solidsWithin(from: number, to: number): Solid[] {
    const fences = this.fencesWithin(from, to);
    const { source } = this;
    if (!source.slice(from, to).includes("|")) return fences;
    // A table is proven only by the rows around the overlap.
    const offset = Math.max(0, from - LONGEST_LINE);
    const text = source.slice(offset, source.clamp(to + LONGEST_LINE));
    const tables = Array.from(text.matchAll(TABLES), ({ 0: rows, index }): Solid => [
      offset + index + rows.length - rows.trimStart().length,
      offset + index + rows.trimEnd().length,
    ]);
    return [...tables, ...fences];
  }

  private fencesWithin(from: number, to: number): Solid[] {
    const { source, gaps } = this;
    const { lines } = gaps;
    const limit = source.clamp(to + LONGEST_LINE);
    const known = lines.indexAbove(limit);
    const solids: Solid[] = [];
    let opening: RegExpExecArray | undefined;
    let openingStart = 0;
    for (let index = lines.indexAbove(from); index <= known; index++) {
      if (source.base + lines.startOf(index) < from - LONGEST_LINE) continue;
      const start = source.base + lines.nextOf(index - 1);
      if (start >= to) break;
      if (!FENCE_STARTS.includes(source.text[start - source.base])) continue;
      const end = index < known ? source.base + lines.endOf(index) : source.skipBlanksBack(limit);
      const line = FENCE_LINE.exec(source.slice(start, end));
      if (line === null) continue;
      if (opening === undefined) {
        // Without a language after it, the line may close a fence just as well as open one.
        if (line[2] === "") solids.push([-Infinity, end], [start, Infinity]);
        else [opening, openingStart] = [line, start];
      } else if (closesFence(line, opening)) {
        solids.push([openingStart, end]);
        opening = undefined;
      }
    }
    if (opening !== undefined) solids.push([openingStart, Infinity]);
    return solids;
  }
}
