// Overlap is context for its body. So it stays inside the body's section, and holds no part of a
// solid block, such as a fence or a table, unless the cut itself lies inside that block.
import type { Cut } from "../core/sequence.js";
import { indexAbove } from "../core/sorted.js";
import type { TextSource } from "../text/source.js";
import type { Structure } from "./structure.js";

/** Both methods take a cut, and a place at which its overlap would start or end. */
export interface OverlapBounds {
  /** Gives `head` if a head may start there, and else a later position to search from. */
  earliestHead(head: number, cut: Cut): number;
  /** Gives `end` if a tail may end there, and else an earlier position to search from. */
  latestTail(end: number, cut: Cut): number;
}

/** The bounds in a text whose parser has marked its sections and solid blocks. */
export class ParsedBounds implements OverlapBounds {
  constructor(
    private readonly source: TextSource,
    private readonly structure: Structure,
  ) {}

  earliestHead(head: number, cut: Cut): number {
    const { sectionStarts, solids } = this.structure;
    const first = this.source.skipBlanks(head);
    const section = sectionStarts[indexAbove(sectionStarts, this.source.skipBlanks(cut.next)) - 1];
    if (section > first) return section;
    const solid = this.solidBeside(first, cut);
    return solid < 0 ? head : solids.ends[solid];
  }

  latestTail(end: number, cut: Cut): number {
    const { sectionStarts, solids } = this.structure;
    const last = this.source.skipBlanksBack(end);
    const section = sectionStarts[indexAbove(sectionStarts, cut.end - 1)];
    if (section < last) return section;
    const solid = this.solidBeside(last, cut);
    return solid < 0 ? end : solids.starts[solid];
  }

  /** The index of the solid block around `position`, or -1 if there is none or the cut lies in it too. */
  private solidBeside(position: number, cut: Cut): number {
    const { solids } = this.structure;
    const solid = solids.around(position);
    return solid === solids.around(cut.end) ? -1 : solid;
  }
}
