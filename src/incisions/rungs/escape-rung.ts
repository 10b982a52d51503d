import type { Cut } from "../../core/sequence.js";
import { BACKSLASH, matchesAt } from "../../text/characters.js";
import { joinsPrevious } from "../../text/scanners/graphemes.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

// Matches after an escaped blank line. Before a quotation mark, that is the end of a string and not
// of a paragraph.
const ESCAPED_BLANK_LINE = /(?<=\\n(?:\\r)?\\n)(?!\\[nr]|["'`])/y;

/** The blank lines that a JSON dump spells out: `done.\n\n│Next`. */
export class EscapeRung extends Rung {
  /** No backslash lies between the anchor and here. Most texts have none at all. */
  private clearTo = 0;

  constructor(
    level: number,
    private readonly source: TextSource,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    const first = this.firstCandidate(from);
    for (let position = to; position >= first; position--)
      if (this.isAt(position)) return this.cutAt(position);
    return undefined;
  }

  first(from: number, to: number): Cut | undefined {
    for (let position = this.firstCandidate(from); position <= to; position++)
      if (this.isAt(position)) return this.cutAt(position);
    return undefined;
  }

  private firstCandidate(from: number): number {
    const { text, base, end } = this.source;
    const start = Math.max(base, this.source.anchor - 1);
    if (start > this.clearTo) this.clearTo = start;
    if (this.clearTo < end && this.source.code(this.clearTo) !== BACKSLASH) {
      const index = text.indexOf("\\", this.clearTo - base);
      this.clearTo = index < 0 ? end : base + index;
    }
    return Math.max(from + 1, this.clearTo + 2);
  }

  private isAt(position: number): boolean {
    const { text, base } = this.source;
    if (text.charCodeAt(position - base - 2) !== BACKSLASH) return false;
    return (
      matchesAt(ESCAPED_BLANK_LINE, text, position - base) && !joinsPrevious(text, position - base)
    );
  }
}
