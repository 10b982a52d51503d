import { skipBlanks, skipBlanksBack } from "./characters.js";

/** How far past a position that `clamp` let through a scanner may read. */
const SCAN_MARGIN = 256;

/** How far around a match a RegExp sees, and so the most that anything looks back. */
export const PATTERN_CONTEXT = 4096;

/** Thrown through the planner when a step has to wait, for input or for a measurement. */
export const SUSPENDED = new Error("A step of the planner was suspended.");

/** The part of a text that is in memory. All positions count from the start of the whole text. */
export class TextSource {
  /** The position of `text[0]`. */
  base = 0;
  /** The position past the last character in memory. */
  end: number;
  /** The start of the oldest chunk that still matters; always a character boundary. */
  anchor = 0;
  /** How far the text must go before a suspended step can get further. */
  wanted = 0;

  constructor(
    public text: string,
    public complete: boolean,
  ) {
    this.end = text.length;
  }

  append(pieces: string[]): void {
    const base = Math.max(this.base, this.anchor - PATTERN_CONTEXT);
    this.text = [this.text.slice(base - this.base), ...pieces].join("");
    this.base = base;
    this.end = base + this.text.length;
  }

  /** `position`, or the end of the text if that comes first. Suspends until it knows which. */
  clamp(position: number): number {
    if (this.complete) return position < this.end ? position : this.end;
    if (position + SCAN_MARGIN <= this.end) return position;
    this.wanted = position + SCAN_MARGIN;
    throw SUSPENDED;
  }

  code(position: number): number {
    return this.text.charCodeAt(position - this.base);
  }

  slice(start: number, end: number): string {
    return this.text.slice(start - this.base, end - this.base);
  }

  skipBlanks(position: number): number {
    return this.clamp(this.base + skipBlanks(this.text, position - this.base));
  }

  skipBlanksBack(position: number, limit: number = this.anchor): number {
    return this.base + skipBlanksBack(this.text, position - this.base, limit - this.base);
  }
}
