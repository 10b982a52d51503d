// The levels that the parsers share. Those below 0 are weaker than a gap between words.

/** The level before a heading. Its depth is subtracted from this. */
export const HEADING = 2e12;
/** The level before a block. Its depth is subtracted, and no text nests deeply enough to reach `LINE`. */
export const BLOCK = 1e12;
/** A line of a fence or a row of a table. */
export const LINE = 10;
/** Between a heading or a lead-in and a fence or table: cut only if that keeps the block whole. */
export const BEFORE_SOLID_BLOCK = LINE + 1;
/** Added where a blank line comes first. A fraction is a preference, and makes no new unit. */
export const FOLLOWS_BLANK = 0.5;
/** A line that should stay with the one before it, such as a closing bracket. */
export const CLINGING_LINE = 5;
/** Between a heading and its text. */
export const AFTER_HEADING = -0.5;
/** The edge of a link, of inline code or of a formula. */
export const INLINE_EDGE = -1;

export function isBetweenBlocks(level: number): boolean {
  return level >= LINE + 1 || level === AFTER_HEADING;
}
