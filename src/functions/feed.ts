import { splitsLineBreak, splitsSurrogatePair } from "../text/characters.js";
import { isGraphemeBoundary } from "../text/scanners/graphemes.js";
import { BETWEEN_TOKENS, INSIDE_CHARACTER } from "../text/token-windows.js";
import type { TokenSequence } from "../text/token-windows.js";
import { placementsOf } from "./align.js";
import type { Splitter } from "./align.js";

/** A stretch of the input that no token spans: an item, or a paragraph of one. */
export interface Passage {
  text: string;
  offset: number;
  /** The level of the incision before it. */
  level: number;
}

const BATCH = 1024;

/** Adds the tokens of one passage to a sequence. Its methods yield after each batch. */
class Feeder {
  private lastBoundary = 0;
  private isFirst = true;

  constructor(
    private readonly sequence: TokenSequence,
    private readonly passage: Passage,
  ) {}

  /** Code points, each with the given count. */
  *characters(start: number, end: number, count: number, isGuess: boolean): Generator<void> {
    while (start < end) {
      start = this.addCharacters(start, Math.min(end, start + BATCH), count, isGuess);
      yield;
    }
  }

  *tokens(splitter: Splitter): Generator<void> {
    const { text } = this.passage;
    for (const { start, end, count, isBroken } of placementsOf(text, splitter)) {
      if (isBroken) yield* this.characters(start, end, count / (end - start), true);
      else this.add(start, end, count, false);
      if (this.sequence.length % BATCH === 0) yield;
    }
    yield;
  }

  private addCharacters(start: number, limit: number, count: number, isGuess: boolean): number {
    while (start < limit) {
      const length = splitsSurrogatePair(this.passage.text, start + 1) ? 2 : 1;
      this.add(start, start + length, isGuess ? count * length : count, isGuess);
      start += length;
    }
    return start;
  }

  private add(start: number, end: number, count: number, isGuess: boolean): void {
    const { text, offset } = this.passage;
    // CR and LF are two characters here, as they are to llm-splitter.
    const isBoundary =
      isGraphemeBoundary(text, start, this.lastBoundary) || splitsLineBreak(text, start);
    if (isBoundary) this.lastBoundary = start;
    const level = this.isFirst
      ? this.passage.level
      : isBoundary
        ? BETWEEN_TOKENS
        : INSIDE_CHARACTER;
    this.isFirst = false;
    this.sequence.addToken(offset + start, offset + end, level, count, isGuess);
  }
}

export function* feed(
  sequence: TokenSequence,
  passages: Iterable<Passage>,
  splitter: Splitter | undefined,
): Generator<void> {
  for (const passage of passages) {
    const feeder = new Feeder(sequence, passage);
    yield* splitter ? feeder.tokens(splitter) : feeder.characters(0, passage.text.length, 1, false);
  }
}
