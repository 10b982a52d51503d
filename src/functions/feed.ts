import { splitsLineBreak, splitsSurrogatePair } from "../text/characters.js";
import { FIRST_COMBINING_MARK, isGraphemeBoundary } from "../text/scanners/graphemes.js";
import type { TokenIncisions } from "./token-windows.js";
import { placementsOf } from "./align.js";
import type { Splitter } from "./align.js";

/** A stretch of the input that no token spans: an item, or a paragraph of one. */
export interface Passage {
  text: string;
  offset: number;
  isParagraph: boolean;
}

const BATCH = 1024;

/** Adds the tokens of one passage. Its generators yield after each batch. */
class Feeder {
  private lastBoundary = 0;

  constructor(
    private readonly incisions: TokenIncisions,
    private readonly text: string,
    private readonly offset: number,
  ) {}

  /**
   * Adds a stretch as code points. Each counts as one token, unless `guess` gives a count for each
   * UTF-16 unit.
   */
  *characters(start: number, end: number, guess?: number): Generator<void> {
    while (start < end) {
      const limit = Math.min(end, start + BATCH);
      while (start < limit) start = this.addRun(start, limit, guess);
      yield;
    }
  }

  *tokens(splitter: Splitter): Generator<void> {
    const { runs } = this.incisions;
    for (const { start, end, count, isBroken } of placementsOf(this.text, splitter)) {
      if (isBroken) {
        yield* this.characters(start, end, count / (end - start));
        continue;
      }
      this.markIfInside(start, runs.length);
      runs.add(this.offset + start, end - start, 1, count, false);
      if (runs.length % BATCH === 0) yield;
    }
    yield;
  }

  /** Adds the code points of one width from `start` on, and gives where they end. */
  private addRun(start: number, limit: number, guess: number | undefined): number {
    const { text } = this;
    const { runs } = this.incisions;
    const width = splitsSurrogatePair(text, start + 1) ? 2 : 1;
    let end = start;
    let followsLatin = false;
    for (; end < limit; end += width) {
      const isLatin = text.charCodeAt(end) < FIRST_COMBINING_MARK;
      if (!isLatin || !followsLatin) {
        if (splitsSurrogatePair(text, end + 1) !== (width === 2)) break;
        this.markIfInside(end, runs.length + (end - start) / width);
      }
      followsLatin = isLatin;
    }
    runs.add(
      this.offset + start,
      width,
      (end - start) / width,
      guess === undefined ? 1 : guess * width,
      guess !== undefined,
    );
    return end;
  }

  private markIfInside(index: number, position: number): void {
    // CR and LF are two characters here, as they are to llm-splitter.
    if (
      isGraphemeBoundary(this.text, index, this.lastBoundary) ||
      splitsLineBreak(this.text, index)
    )
      this.lastBoundary = index;
    else this.incisions.markInsideCharacter(position);
  }
}

export function* feed(
  incisions: TokenIncisions,
  passages: Iterable<Passage>,
  splitter: Splitter | undefined,
): Generator<void> {
  for (const { text, offset, isParagraph } of passages) {
    if (isParagraph) incisions.markParagraph(incisions.runs.length);
    const feeder = new Feeder(incisions, text, offset);
    yield* splitter ? feeder.tokens(splitter) : feeder.characters(0, text.length);
  }
}
