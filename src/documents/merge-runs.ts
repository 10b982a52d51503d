// Which chunks of one text are neighbours, and what their text is together.
import type { Range } from "./metadata-keys.js";

/** A retrieved chunk, with its place in its text. */
export interface Placed {
  /** Its place among the retrieved Documents. */
  rank: number;
  chars: Range;
  body: Range;
  lines: Range | undefined;
  pages: Range | undefined;
  /** The page content without headers or context. */
  text: string;
}

/** Neighbouring chunks, in order. `last` is the one that reaches furthest. */
export interface Run {
  members: Placed[];
  last: Placed;
  text: string;
}

/**
 * The kinds of line break that may fill a gap between these chunks, judging by those inside them.
 */
function lineBreaksOf(chunks: Placed[]): string[] {
  const kinds = new Set(chunks.flatMap(({ text }) => text.match(/\r\n?|\n/g) ?? []));
  if (kinds.has("\r")) return kinds.size === 1 ? ["\r"] : [];
  // If the text also has bare line feeds, a gap of two characters could be " \n" rather than
  // "\r\n".
  return kinds.has("\r\n") && !kinds.has("\n") ? ["\r\n", "\n"] : ["\n"];
}

/**
 * The text between two chunks that do not touch, if it is known exactly. The line numbers tell how
 * many line breaks it holds, and if those make up its whole length, it holds nothing else.
 */
function gapBetween(last: Placed, next: Placed, lineBreaks: string[]): string | undefined {
  if (!last.lines || !next.lines || last.pages?.to !== next.pages?.from) return undefined;
  const count = next.lines.from - last.lines.to;
  const length = next.chars.from - last.chars.to;
  return lineBreaks.find((lineBreak) => count * lineBreak.length === length)?.repeat(count);
}

/** What `next` adds to the text up to the end of `last`, or `undefined` if they are no neighbours. */
function addedText(last: Placed, next: Placed, lineBreaks: string[]): string | undefined {
  if (next.chars.from > last.chars.to) return gapBetween(last, next, lineBreaks)?.concat(next.text);
  // Two different texts can have equal metadata, so the overlapping text must match too.
  const { from } = last.chars;
  const shared = last.text.slice(next.chars.from - from, next.chars.to - from);
  return next.text.startsWith(shared) ? next.text.slice(shared.length) : undefined;
}

/**
 * Sorts chunks with equal metadata into runs of neighbours. Several runs may be open at once, since
 * the chunks can come from several texts.
 */
export function findNeighbours(chunks: Placed[]): Run[] {
  const lineBreaks = lineBreaksOf(chunks);
  const runs: Run[] = [];
  let open: Run[] = [];
  for (const chunk of chunks.sort((first, second) => first.chars.from - second.chars.from)) {
    const additions = open.map(({ last }) => addedText(last, chunk, lineBreaks));
    const index = additions.findIndex((added) => added !== undefined);
    const run = index < 0 ? { members: [], last: chunk, text: "" } : open[index];
    if (index < 0) open.push(runs[runs.push(run) - 1]);
    run.members.push(chunk);
    run.text += additions[index] ?? chunk.text;
    if (chunk.chars.to > run.last.chars.to) run.last = chunk;
    open = open.filter(({ last }) => last.chars.to >= chunk.chars.from);
  }
  return runs;
}
