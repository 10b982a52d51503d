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
 * Tokens with their offsets and counts; a position is the index of a token. They are stored in runs
 * of equal ones, so that plain characters need no entry each.
 */
export class TokenRuns extends PlainRuler {
  readonly exact = false;
  /**
   * The running total of the counts, with a point (a knot) where each run starts and one at the
   * end.
   */
  private readonly curve = new SizeCurve([0], [0]);
  private readonly starts: number[] = [];
  private readonly widths: number[] = [];
  /** How many runs before each knot have a count that is only a guess. */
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

  /** Whether enough is known to plan a body at `start`, which looks one more body ahead. */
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

  /** The offset of `position`, within the run that holds `token`. */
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
