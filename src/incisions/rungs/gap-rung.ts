import type { Cut } from "../../core/sequence.js";
import { BLANK, is, skipBlanks } from "../../text/characters.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

const LONGEST_TRAILING_SPACE = 64;

/** Where whitespace is kept, gives the whole gap around an incision to one side of the cut. */
export class GapRung extends Rung {
  constructor(
    private readonly inner: Rung,
    private readonly source: TextSource,
    private readonly keep: "start" | "end",
  ) {
    super(inner.level);
  }

  last(from: number, to: number, floor: number): Cut | undefined {
    return this.find("last", from, to, floor);
  }

  first(from: number, to: number, floor: number): Cut | undefined {
    return this.find("first", from, to, floor);
  }

  private find(which: "first" | "last", from: number, to: number, floor: number): Cut | undefined {
    const cut = this.inner[which](this.lower(from, to), this.upper(from, to), floor);
    if (cut === undefined) return undefined;
    const isStart = this.keep === "start";
    const position = isStart ? this.source.skipBlanksBack(cut.end) : this.skip(cut.end, to);
    return position > from && position <= to ? this.cutAt(position) : undefined;
  }

  private lower(from: number, to: number): number {
    const { source } = this;
    if (this.keep === "start") return this.skip(from, to);
    return is(source.code(from), BLANK)
      ? source.skipBlanksBack(from, Math.max(source.anchor, from - LONGEST_TRAILING_SPACE)) - 1
      : from;
  }

  private upper(from: number, to: number): number {
    if (this.keep === "start") return this.skip(to, to + LONGEST_TRAILING_SPACE);
    return is(this.source.code(to), BLANK) ? this.source.skipBlanksBack(to, from) - 1 : to;
  }

  private skip(position: number, limit: number): number {
    const { text, base } = this.source;
    return base + skipBlanks(text, position - base, limit - base);
  }
}
