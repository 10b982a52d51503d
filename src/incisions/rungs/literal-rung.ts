import type { Cut } from "../../core/sequence.js";
import type { Keep } from "../separators.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

const LONGEST_LITERAL = 64;

/**
 * Whether a string can be searched for with `indexOf` and `lastIndexOf` alike. It must not overlap
 * itself, as "aba" does, or the matches would depend on where the search starts.
 */
export function isPlainLiteral(literal: string): boolean {
  if (literal.length > LONGEST_LITERAL || /[\n\r\ud800-\udfff]/.test(literal)) return false;
  for (let length = 1; length < literal.length; length++) {
    if (literal.endsWith(literal.slice(0, length))) return false;
  }
  return true;
}

/** A string separator that is looked for only in the window, so a frequent one costs little. */
export class LiteralRung extends Rung {
  private readonly endShift: number;
  private readonly nextShift: number;

  constructor(
    level: number,
    private readonly source: TextSource,
    private readonly literal: string,
    keep: Keep,
  ) {
    super(level);
    this.endShift = keep === "end" ? literal.length : 0;
    this.nextShift = keep === "start" ? 0 : literal.length;
  }

  last(from: number, to: number): Cut | undefined {
    return this.find("lastIndexOf", from, to);
  }

  first(from: number, to: number): Cut | undefined {
    return this.find("indexOf", from, to);
  }

  private find(search: "indexOf" | "lastIndexOf", from: number, to: number): Cut | undefined {
    const { literal, endShift, nextShift } = this;
    const start = Math.max(0, from + 1 - nextShift);
    const end = this.source.clamp(to) - endShift + literal.length;
    const index = end > start ? this.source.slice(start, end)[search](literal) : -1;
    if (index < 0) return undefined;
    return { end: start + index + endShift, next: start + index + nextShift, level: this.level };
  }
}
