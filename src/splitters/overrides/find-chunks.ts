import type { Chunk } from "../../chunking/chunk.js";
import type { Plan } from "../../chunking/plan.js";
import { LineCounter } from "../../text/lines.js";
import { checkText, invalid } from "../../core/checks.js";
import { TextSource } from "../../text/source.js";

/** How many times over searches that find nothing may read the text, before they stay local. */
const MOST_FAILED_PASSES = 8;
const LOCAL_SEARCH = 4096;

/** Finds strings in a text, in order. */
class Finder {
  private start = -1;
  private end = 0;
  private failures = 0;

  constructor(private readonly text: string) {}

  /** Prefers the text after the last string, unless that skips words and an overlap does not. */
  find(piece: string): number {
    const isLocal = this.failures > MOST_FAILED_PASSES;
    const text = isLocal ? this.text.slice(0, this.end + LOCAL_SEARCH + piece.length) : this.text;
    let start = text.indexOf(piece, this.end);
    if (start < 0) this.failures++;
    if (start < 0 || /[\p{L}\p{N}]/u.test(text.slice(this.end, start))) {
      const from = start < 0 ? this.start : Math.max(this.start + 1, this.end - piece.length + 1);
      const offset = text.slice(Math.max(0, from), this.end + piece.length).lastIndexOf(piece);
      if (offset >= 0) start = Math.max(0, from) + offset;
    }
    if (start >= 0) [this.start, this.end] = [start, start + piece.length];
    return start;
  }
}

/** Our own chunks for `pieces`, if the subclass did no more than leave some out. */
function selectOwn(pieces: string[], own: Chunk[]): Chunk[] | undefined {
  const selected: Chunk[] = [];
  for (const chunk of own) {
    const index = selected.length;
    if (pieces[index] === (chunk.context ?? "") + chunk.text) selected.push({ ...chunk, index });
  }
  return selected.length === pieces.length ? selected : undefined;
}

/**
 * Chunks for the strings that a subclass's `splitText` returned. Unless they are our `own`, they
 * have to be looked up. One that is not in the text has `start` -1 and the lines of the whole text.
 */
export async function chunksOfOverride(
  text: string,
  pieces: string[],
  own: Chunk[],
  plan: Plan,
): Promise<Chunk[]> {
  if (!Array.isArray(pieces)) throw invalid("The result of splitText", "an array", pieces);
  const selected = selectOwn(pieces, own);
  if (selected !== undefined) return selected;
  const finder = new Finder(text);
  const source = new TextSource(text, true);
  const counter = new LineCounter(source);
  const lastLine = new LineCounter(source).lineAt(text.length);
  const chunks: Chunk[] = [];
  for (const [index, piece] of pieces.entries()) {
    const start = finder.find(checkText("A result of splitText", piece));
    const end = start < 0 ? start : start + piece.length;
    const lines =
      start < 0
        ? { from: 1, to: lastLine }
        : { from: counter.lineAt(start), to: counter.lineAt(end) };
    const size = await plan.sizeOf(piece);
    const parts = { text: piece, head: "", body: piece, tail: "" };
    chunks.push({
      ...parts,
      start,
      end,
      bodyStart: start,
      bodyEnd: end,
      lines,
      index,
      size,
      oversized: size > plan.budget.size,
    });
  }
  return chunks;
}
