// Ranks a place by the text after it alone, so that it keeps its rank when other text changes.
import type { TextSource } from "../text/source.js";

const HASHED_LENGTH = 64;
/** The lines of a log may start alike for longer, so the text up to here breaks a tie. */
const TIE_BREAK_LENGTH = 256;

/** FNV-1a over UTF-16 units, with its bits mixed at the end. Changing it would move stored cuts. */
function hashOf(source: TextSource, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = start, limit = source.clamp(end); index < limit; index++)
    hash = Math.imul(hash ^ source.code(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return (hash ^ (hash >>> 13)) >>> 8;
}

export function stableRank(source: TextSource, position: number, breaksTies: boolean): number {
  const end = position + HASHED_LENGTH;
  const fraction = breaksTies ? hashOf(source, end, position + TIE_BREAK_LENGTH) / 2 ** 24 : 0;
  return hashOf(source, position, end) + fraction;
}
