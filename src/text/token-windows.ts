import { CountedSequence } from "../core/counted-sequence.js";
import { Planner } from "../core/planner.js";
import type { Budget, Cut } from "../core/sequence.js";

export const INSIDE_CHARACTER = 0;
export const BETWEEN_TOKENS = 1;
export const BETWEEN_PARAGRAPHS = 2;

/** Guessed counts may be too high by about this share. */
const GUESS_SLACK = 0.15;

export interface Window {
  start: number;
  end: number;
  oversized: boolean;
}

/** Tokens with their offsets, for the planner. A position is the index of a token. */
export class TokenSequence extends CountedSequence {
  override readonly exact = false;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** How many tokens before each have a count that is only a guess. */
  private readonly guesses = [0];
  private first = 0;
  private readonly recounts = new Map<string, number>();

  /** `recount` gives the true count between two offsets. */
  constructor(private readonly recount: (start: number, end: number) => number) {
    super();
  }

  addToken(start: number, end: number, level: number, count = 1, isGuess = false): void {
    this.add(count, level);
    this.starts.push(start);
    this.ends.push(end);
    this.guesses.push(this.guesses[this.guesses.length - 1] + (isGuess ? 1 : 0));
  }

  offsetsOf(start: number, end: number): [number, number] {
    return [this.starts[start - this.first], this.ends[end - 1 - this.first]];
  }

  override release(position: number): number {
    const dropped = super.release(position);
    for (const array of [this.starts, this.ends, this.guesses]) array.splice(0, dropped);
    this.first += dropped;
    this.recounts.clear();
    return dropped;
  }

  /** Overlap is a number of tokens, wherever paragraphs end. */
  override firstStrongest(from: number, to: number): Cut | undefined {
    if (from < 0) return { end: 0, next: 0, level: BETWEEN_PARAGRAPHS };
    return this.nearest(from, to, BETWEEN_TOKENS);
  }

  override size(start: number, end: number): number {
    if (!this.hasGuesses(start, end)) return Math.round(super.size(start, end));
    const key = `${start} ${end}`;
    const count = this.recounts.get(key) ?? this.recount(...this.offsetsOf(start, end));
    this.recounts.set(key, count);
    return count;
  }

  // Guessed counts are fractions, whose sums drift a little.
  override reach(start: number, budget: number): number {
    return super.reach(start, budget + 1e-6);
  }

  override reachBack(end: number, budget: number): number {
    return super.reachBack(end, budget + 1e-6);
  }

  override chunkReach(head: number, _body: number, budget: number): number {
    const generous = this.reach(head, generousBudget(budget));
    return this.hasGuesses(head, generous) ? generous : this.reach(head, budget);
  }

  private hasGuesses(start: number, end: number): boolean {
    return this.guesses[end - this.first] > this.guesses[start - this.first];
  }
}

function generousBudget(budget: number): number {
  return budget * (1 + GUESS_SLACK) + 2;
}

/** The windows of a sequence. Each step of `feed` adds some tokens to it. */
export function* windowsOf(
  sequence: TokenSequence,
  feed: Iterator<void>,
  budget: Budget,
): Generator<Window> {
  const planner = new Planner(sequence, sequence, { ...budget, mayRepeatWholeChunk: true });
  for (;;) {
    while (!sequence.covers(planner.position, generousBudget(budget.size) + 1)) {
      if (feed.next().done === true) sequence.finish();
    }
    const piece = planner.next();
    if (piece === undefined) return;
    const [start, end] = sequence.offsetsOf(piece.start, piece.end);
    sequence.release(planner.anchor);
    yield { start, end, oversized: piece.size > budget.size };
  }
}
