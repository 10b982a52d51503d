import { BLANK, is, splitsSurrogatePair } from "../text/characters.js";
import type { TextSource } from "../text/source.js";
import type { LengthCalls } from "./length-calls.js";
import type { Measure } from "./measure.js";
import { SizeCurve } from "./size-curve.js";

/** How far the sizes of the parts may be from the size of the whole. */
const ROUNDING = 1.5;
const TOLERANCE_RATE = 0.03;
const MOST_PROBES = 4;
const LONGEST_WORD = 16;
/** Up to this many characters, measuring a string costs no more than refining a guess. */
const CHEAP_LENGTH = 64;
const MOST_GROWTH = 64;

/**
 * Measures with a user's function, sparingly. The text is measured once, in pieces, for a curve
 * that guesses any stretch. Only close calls and final strings are measured whole.
 */
export class FunctionMeasure implements Measure {
  readonly slack: number;
  private readonly tolerance: number;
  private curve = new SizeCurve([0], [0]);
  private curveBeforeStep = this.curve.from(0);
  /** The strings that this step has measured whole. */
  private readonly measured = new Set<string>();
  /** What the function adds to every string, such as start and end tokens. */
  private knownOverhead = -1;

  constructor(
    private readonly source: TextSource,
    private readonly calls: LengthCalls,
    private readonly chunkSize: number,
  ) {
    this.tolerance = chunkSize * TOLERANCE_RATE + ROUNDING;
    this.slack = this.tolerance + ROUNDING;
  }

  get pending(): Promise<void> | undefined {
    return this.calls.pending;
  }

  size(start: number, end: number, prefix: string): number {
    this.measured.add(keyOf(start, end, prefix));
    return this.call(start, end, prefix);
  }

  sizeAgainst(start: number, end: number, prefix: string, budget: number): number {
    if (this.measured.has(keyOf(start, end, prefix))) return this.size(start, end, prefix);
    let guess = this.guess(start, end, prefix);
    if (guess < budget - this.slack) return guess;
    if (end - start <= CHEAP_LENGTH) return this.size(start, end, prefix);
    if (guess > budget + 2 * this.slack) return guess;
    if (guess > budget + ROUNDING) {
      this.pin(start);
      this.pin(end);
      guess = this.guess(start, end, prefix);
      if (guess > budget + ROUNDING) return guess;
    }
    return this.size(start, end, prefix);
  }

  prefixSize(prefix: string): number {
    if (prefix === "") return 0;
    const size = this.call(0, 0, prefix);
    // A prefix that fills a chunk together with the overhead must not seem to leave room for text.
    return size >= this.chunkSize ? size : Math.max(0, size - this.overhead());
  }

  reach(start: number, budget: number): number {
    if (this.curve.doubtAt(this.totalAt(start)) > this.tolerance) this.pin(start);
    const target = this.totalAt(start) + budget;
    const { curve } = this;
    while (curve.lastTotal + ROUNDING < target && this.extend(target - curve.lastTotal));
    for (let probe = 0; probe < MOST_PROBES && curve.doubtAt(target) > this.tolerance; probe++) {
      this.pin(Math.round(curve.positionOf(target)));
    }
    return Math.max(start, Math.floor(curve.positionOf(target) + 1e-6));
  }

  reachBack(end: number, budget: number): number {
    const target = this.totalAt(end) - budget - 1e-6;
    return Math.min(end, Math.ceil(this.curve.positionOf(target)));
  }

  release(position: number): void {
    this.calls.age();
    this.curveBeforeStep = this.curve.from(position);
    this.rewind();
  }

  rewind(): void {
    this.curve = this.curveBeforeStep.from(0);
    this.measured.clear();
  }

  private call(start: number, end: number, prefix: string): number {
    const text = start < end ? prefix + this.source.slice(start, end) : prefix;
    return this.calls.lengthOf(keyOf(start, end, prefix), text);
  }

  private guess(start: number, end: number, prefix: string): number {
    return this.totalAt(end) - this.totalAt(start) + this.prefixSize(prefix) + this.overhead();
  }

  /**
   * Finds what the function adds to every string. A sample's two halves hold that overhead twice
   * and the whole sample once, so it is the difference.
   */
  private overhead(): number {
    if (this.knownOverhead >= 0) return this.knownOverhead;
    const { source } = this;
    const start = source.skipBlanks(0);
    const end = this.wordEnd(source.clamp(start + 2 * LONGEST_WORD), start);
    const middle = this.wordEnd(Math.ceil((start + end) / 2), start);
    if (middle <= start || middle >= end) return (this.knownOverhead = 0);
    const halves = [this.call(start, middle, ""), this.call(middle, end, "")];
    const surplus = halves[0] + halves[1] - this.call(start, end, "");
    return (this.knownOverhead = Math.max(0, Math.min(surplus, ...halves)));
  }

  private netSize(start: number, end: number): number {
    const overhead = this.overhead();
    return this.call(start, end, "") - overhead;
  }

  private totalAt(position: number): number {
    const { curve, source } = this;
    if (position > curve.lastPosition) {
      curve.add(
        position,
        curve.lastTotal + this.netSize(curve.lastPosition, source.clamp(position)),
      );
    }
    return curve.totalAt(position);
  }

  /** Measures about `size` more, going by the latest ratio of size to characters. */
  private extend(size: number): boolean {
    const { positions, totals, lastPosition, lastTotal } = this.curve;
    const span = lastPosition - positions[0];
    const guess = span === 0 ? size : (size * span) / (lastTotal - totals[0]);
    const length = Math.ceil(Math.min(guess, Math.max(size, MOST_GROWTH * span))) + LONGEST_WORD;
    const end = this.wordEnd(this.source.clamp(lastPosition + length), lastPosition);
    this.totalAt(end);
    return end > lastPosition;
  }

  /** Adds a knot near `position`, by measuring the shorter side of its segment. */
  private pin(position: number): void {
    const { curve } = this;
    const index = curve.segmentAt(position);
    const [before, after] = curve.positions.slice(index, index + 2);
    const knot = this.wordEnd(position, before - 1);
    if (!(knot > before && knot < after) || after - before <= LONGEST_WORD) return;
    // A stream may have let go of the text before its anchor.
    const total =
      knot - before <= after - knot && before >= this.source.anchor
        ? curve.totals[index] + this.netSize(before, knot)
        : curve.totals[index + 1] - this.netSize(knot, after);
    curve.add(knot, total);
  }

  /**
   * Moves `position` back to the end of a word, but keeps it above `floor`. The sizes of pieces add
   * up best when no word is cut.
   */
  private wordEnd(position: number, floor: number): number {
    const { source } = this;
    if (position === source.end) return position;
    for (let end = position; end > Math.max(floor, position - LONGEST_WORD); end--) {
      if (is(source.code(end), BLANK) && !is(source.code(end - 1), BLANK)) return end;
    }
    return splitsSurrogatePair(source.text, position - source.base) ? position + 1 : position;
  }
}

function keyOf(start: number, end: number, prefix: string): string {
  return `${start} ${end} ${prefix}`;
}
