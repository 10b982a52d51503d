import { IncisionList } from "./incision-list.js";
import { PlainRuler } from "./plain-ruler.js";
import { ANY_LEVEL, HARD, cutAt, justAbove } from "./sequence.js";
import type { Cut, Incisions } from "./sequence.js";
import { dropFront, indexAbove } from "./sorted.js";

/** Indivisible items whose counts add up. A position is the index of an item. */
export class CountedSequence extends PlainRuler implements Incisions {
  readonly exact = true;
  private readonly list = new IncisionList();
  /** `totals[i]` is the count of everything before item `dropped + i`. */
  private readonly totals = [0];
  private dropped = 0;
  private finished = false;

  get length(): number {
    return this.dropped + this.totals.length - 1;
  }

  /** Appends an item; `level` is that of the incision before it. */
  add(count: number, level: number): void {
    const { totals, length } = this;
    if (length > 0) this.list.add(length, level);
    totals.push(totals[totals.length - 1] + count);
  }

  finish(): void {
    this.finished = true;
  }

  /** Whether enough is known to plan a body at `start`, which looks one more body ahead. */
  covers(start: number, budget: number): boolean {
    return this.finished || (this.length > start && this.size(start, this.length - 1) > 2 * budget);
  }

  /** Forgets the items before `position`, when worthwhile, and returns how many. */
  release(position: number): number {
    this.list.release(position - 1);
    const dropped = dropFront(position - this.dropped, this.totals);
    this.dropped += dropped;
    return dropped;
  }

  begin(): number {
    return 0;
  }

  endsAt(position: number): boolean {
    return this.finished && position >= this.length;
  }

  lastStrongest(from: number, to: number, floor: number): Cut | undefined {
    return this.endWithin(to) ?? this.list.lastStrongest(from, to, floor);
  }

  firstStrongest(from: number, to: number, floor: number): Cut | undefined {
    return this.list.firstStrongest(from, to, floor);
  }

  nearest(from: number, to: number, floor: number): Cut | undefined {
    return this.list.nearest(from, to, floor) ?? this.endWithin(to);
  }

  overlapFloor(): number {
    return ANY_LEVEL;
  }

  outerFloor(level: number): number {
    return justAbove(level);
  }

  size(start: number, end: number): number {
    return this.totals[end - this.dropped] - this.totals[start - this.dropped];
  }

  reach(start: number, budget: number): number {
    return this.dropped + indexAbove(this.totals, this.totals[start - this.dropped] + budget) - 1;
  }

  reachBack(end: number, budget: number): number {
    const target = this.totals[end - this.dropped] - budget;
    const index = indexAbove(this.totals, target);
    return this.dropped + (index > 0 && this.totals[index - 1] === target ? index - 1 : index);
  }

  private endWithin(to: number): Cut | undefined {
    return this.endsAt(to) ? cutAt(this.length, HARD) : undefined;
  }
}
