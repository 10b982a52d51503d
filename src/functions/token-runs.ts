import { PlainRuler } from "../core/plain-ruler.js";
import { dropFront, indexAbove } from "../core/sorted.js";
import { SizeCurve } from "../measures/size-curve.js";

/** Guessed counts may be too high by about this share. */
const GUESS_SLACK = 0.15;
/** Guessed counts are fractions, whose sums drift a little. */
const DRIFT = 1e-6;

function generous(budget: number): number {
  return budget * (1 + GUESS_SLACK) + 2;
}

/**
 * The ruler of the function `split`, whose positions are indexes of tokens and not offsets in the
 * text. For each token it knows its offset, its length and how much it counts toward `chunkSize`.
 * The list is run-length encoded: adjacent tokens of the same length and count share one entry, so
 * a thousand ASCII characters take one entry and not a thousand.
 *
 * A count is a guess where the caller's tokens end inside characters, as tiktoken's do in emoji.
 * A chunk with such a count is measured by running the caller's splitter on its text again.
 */
export class TokenRuns extends PlainRuler {
  readonly exact = false;
  /**
   * Prefix sums of the counts. Entry `i` holds the index of the first token of run `i`, and the sum
   * of the counts before that token. The last entry holds the number of tokens and their total.
   */
  private readonly curve = new SizeCurve([0], [0]);
  private readonly starts: number[] = [];
  private readonly widths: number[] = [];
  /** Entry `i` is the number of runs before run `i` whose counts are guesses. */
  private readonly guesses = [0];
  private readonly recounts = new Map<string, number>();

  /** `recount` gives the true count between two offsets. */
  constructor(private readonly recount: (start: number, end: number) => number) {
    super();
  }

  get length(): number {
    return this.curve.lastPosition;
  }

  /** Appends `length` tokens, each `width` long and counting as `count`, from offset `start` on. */
  add(start: number, width: number, length: number, count: number, isGuess: boolean): void {
    const { curve, guesses } = this;
    curve.totals.push(curve.lastTotal + length * count);
    curve.positions.push(curve.lastPosition + length);
    guesses.push(guesses[guesses.length - 1] + (isGuess ? 1 : 0));
    this.starts.push(start);
    this.widths.push(width);
  }

  /**
   * Whether enough tokens have been added to plan the chunk whose body starts at `start`. That takes
   * two budgets' worth, since the planner also looks at the next body before it picks a cut.
   */
  covers(start: number, budget: number): boolean {
    return (
      this.curve.totalAt(this.length - 1) - this.curve.totalAt(start) > 2 * generous(budget) + 1
    );
  }

  offsetsOf(start: number, end: number): [number, number] {
    return [this.offsetIn(start, start), this.offsetIn(end - 1, end)];
  }

  release(position: number): void {
    const { positions, totals } = this.curve;
    dropFront(
      indexAbove(positions, position) - 1,
      positions,
      totals,
      this.starts,
      this.widths,
      this.guesses,
    );
    this.recounts.clear();
  }

  size(start: number, end: number): number {
    if (!this.hasGuesses(start, end))
      return Math.round(this.curve.totalAt(end) - this.curve.totalAt(start));
    const key = `${start} ${end}`;
    const count = this.recounts.get(key) ?? this.recount(...this.offsetsOf(start, end));
    this.recounts.set(key, count);
    return count;
  }

  reach(start: number, budget: number): number {
    return Math.floor(this.curve.positionOf(this.curve.totalAt(start) + budget + DRIFT));
  }

  reachBack(end: number, budget: number): number {
    return Math.ceil(this.curve.positionOf(this.curve.totalAt(end) - budget - DRIFT));
  }

  override chunkReach(head: number, _body: number, budget: number): number {
    const far = this.reach(head, generous(budget));
    return this.hasGuesses(head, far) ? far : this.reach(head, budget);
  }

  /**
   * Turns the token index `position` into an offset in the text, by the run that holds `token`. The
   * splitter may drop text between runs, so one run's end and the next one's start can differ.
   */
  private offsetIn(token: number, position: number): number {
    const run = this.curve.segmentAt(token);
    return this.starts[run] + (position - this.curve.positions[run]) * this.widths[run];
  }

  private hasGuesses(start: number, end: number): boolean {
    const { curve, guesses } = this;
    return (
      guesses[guesses.length - 1] > guesses[0] &&
      guesses[curve.segmentAt(end - 1) + 1] > guesses[curve.segmentAt(start)]
    );
  }
}
