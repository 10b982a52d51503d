import type { Chunk } from "../../chunking/chunk.js";
import { indexAbove } from "../../core/sorted.js";
import { skipBlanks, skipBlanksBack } from "../../text/characters.js";
import { isRange, locOf } from "../metadata-keys.js";
import type { Metadata, Range } from "../metadata-keys.js";

/** Gives the pages on which a stretch has text. */
export type PageFinder = (start: number, end: number) => Range;

/**
 * Makes a page finder for a text from `joinPages`, or a chunk of one. It gives `undefined` if the
 * text's form feeds do not agree with its `loc.pages`.
 */
export function pageFinderFor(text: string, metadata: Metadata): PageFinder | undefined {
  const { pages } = locOf(metadata);
  if (!isRange(pages)) return undefined;
  const feeds = Array.from(text.matchAll(/\f/g), ({ index }) => index);
  const feedsBefore = (position: number): number => indexAbove(feeds, position - 1);
  // Counted from the end, since a chunk may start with a header, or with the end of a page before.
  const firstPage = pages.to - feedsBefore(skipBlanksBack(text, text.length));
  if (firstPage > pages.from) return undefined;
  return (start, end) => {
    const first = skipBlanks(text, start, end);
    const last = Math.max(first, skipBlanksBack(text, end, start));
    return { from: firstPage + feedsBefore(first), to: firstPage + feedsBefore(last) };
  };
}

/** A chunk that a subclass rewrote has no offsets, and gets the pages of the whole text. */
export function addPages(chunks: Chunk[], text: string, metadata: Metadata): void {
  const pagesOf = pageFinderFor(text, metadata);
  if (pagesOf === undefined) return;
  for (const chunk of chunks)
    chunk.pages = chunk.start < 0 ? pagesOf(0, text.length) : pagesOf(chunk.start, chunk.end);
}
