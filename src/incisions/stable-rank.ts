import type { TextSource } from "../text/source.js";

const HASHED_LENGTH = 64;

/**
 * Ranks a place by the text after it alone, so that it keeps its rank when other text changes.
 * Stored chunks depend on this hash: FNV-1a over UTF-16 units, with its bits mixed at the end.
 */
export function stableRank(source: TextSource, position: number): number {
  const end = source.clamp(position + HASHED_LENGTH);
  let hash = 0x811c9dc5 | 0;
  for (let index = position; index < end; index++)
    hash = Math.imul(hash ^ source.code(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return (hash ^ (hash >>> 13)) >>> 2;
}
