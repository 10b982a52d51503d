import { ANY_LEVEL, HARD, justAbove } from "./sequence.js";
import type { Budget, Cut, Incisions, Piece, Ruler } from "./sequence.js";

/**
 * The one cut planner; the rule numbers are those of docs/cuts.md.
 *
 * `next` moves on only when it has a whole piece. So a sequence that lacks input, or waits for
 * a measurement, may throw, and its owner calls `next` again later.
 */
export class Planner {
  private readonly size: number;
  private readonly headBudget: number;
  private readonly tailBudget: number;
  private start = -1;
  private startLevel = HARD;
  private previous: Piece | undefined = undefined;
  // One step's look ahead is the next step's first question.
  private lookStart = -1;
  private look: Cut | undefined = undefined;

  constructor(
    private readonly incisions: Incisions,
    private readonly ruler: Ruler,
    private readonly budget: Budget,
  ) {
    this.size = budget.size;
    this.tailBudget = Math.floor(budget.overlap * budget.tailRate);
    this.headBudget = budget.overlap - this.tailBudget;
  }

  /** Where the next body starts. */
  get position(): number {
    if (this.start < 0) this.start = this.incisions.begin();
    return this.start;
  }

  /** The planner asks about nothing before this position any more. */
  get anchor(): number {
    return this.previous === undefined ? this.position : this.previous.start;
  }

  /** The next piece. Its body is empty where a cut falls at its very start. */
  next(): Piece | undefined {
    const start = this.position;
    if (this.incisions.endsAt(start)) return undefined;
    for (;;) {
      let head = this.headBefore(start, start, this.size);
      let cut = this.bareCutIfBest(head, start) ?? this.bestCut(head, start, start, ANY_LEVEL);
      const unitEnd = this.widenToUnit(start, cut);
      if (unitEnd !== undefined) {
        head = this.headBefore(start, unitEnd.end, this.size - this.tailShare(start, unitEnd));
        cut = this.bestCut(head, start, unitEnd.next, unitEnd.level) ?? unitEnd;
      }
      if (cut === undefined) return this.standAlone(start);
      cut = this.absorb(head, start, cut);
      if (cut.end <= start) return this.commit(start, cut, start, 0);
      const end = this.tailEnd(head, start, cut);
      const size = this.ruler.chunkSize(head, start, end);
      if (size <= this.size) return this.commit(head, cut, end, size);
      // The ruler guessed, and now knows better.
    }
  }

  private commit(head: number, cut: Cut, end: number, size: number, isAlone = false): Piece {
    const bodyStart = this.start;
    const piece = {
      start: head,
      bodyStart,
      bodyEnd: Math.max(cut.end, bodyStart),
      end,
      size,
      isAlone,
    };
    if (cut.end > bodyStart) {
      this.previous = piece;
      this.startLevel = cut.level;
    } else {
      this.startLevel = Math.max(this.startLevel, cut.level);
    }
    this.start = cut.next;
    return piece;
  }

  /** Where a body with no overlap would be cut. Only an exact ruler answers this cheaply. */
  private bareCut(body: number): Cut | undefined {
    if (this.lookStart !== body) {
      this.look = this.lastFitting(body, body, body, ANY_LEVEL, this.size, false);
      this.lookStart = body;
    }
    return this.look;
  }

  private bareCutIfBest(head: number, body: number): Cut | undefined {
    const cut = this.ruler.exact ? this.bareCut(body) : undefined;
    if (cut === undefined || cut.end <= body) return undefined;
    const budget = this.size - this.tailBudget;
    return this.ruler.chunkExcess(head, body, cut.end, budget) <= 0 ? cut : undefined;
  }

  /** Rules 1 and 2. A body that ends at a hard incision needs no room for a tail. */
  private bestCut(head: number, body: number, after: number, floor: number): Cut | undefined {
    if (this.tailBudget > 0) {
      const hard = this.lastFitting(head, body, after, HARD, this.size, false);
      if (hard !== undefined) return hard;
    }
    return this.lastFitting(head, body, after, floor, this.size - this.tailBudget, false);
  }

  private lastFitting(
    head: number,
    body: number,
    after: number,
    floor: number,
    budget: number,
    isTail: boolean,
  ): Cut | undefined {
    const { ruler } = this;
    let limit = ruler.chunkReach(head, body, budget);
    if (isTail) limit = Math.min(limit, ruler.reach(after, this.tailBudget));
    while (limit >= after) {
      const cut = this.incisions.lastStrongest(after, limit, floor);
      if (cut === undefined || (cut.end <= after && after > body)) return undefined;
      if (cut.end <= body) return cut;
      let excess = isTail ? ruler.size(after, cut.end) - this.tailBudget : 0;
      if (excess <= 0) excess = ruler.chunkExcess(head, body, cut.end, budget);
      if (excess <= 0) return cut;
      const halfway = Math.ceil((after + cut.end) / 2);
      limit = Math.min(cut.end - 1, Math.max(ruler.reachBack(cut.end, excess), halfway));
    }
    return undefined;
  }

  /** The first incision of `floor` or more past `after`, if a body with no overlap reaches it. */
  private unitEnd(body: number, after: number, floor: number): Cut | undefined {
    const { ruler, size } = this;
    const cut = this.incisions.nearest(after, ruler.chunkReach(body, body, size), floor);
    if (cut === undefined || cut.end <= body) return cut;
    return ruler.chunkExcess(body, body, cut.end, size) <= 0 ? cut : undefined;
  }

  /** Rule 6: the end of the largest unit that starts here, fits, and would be broken by `cut`. */
  private widenToUnit(start: number, cut: Cut | undefined): Cut | undefined {
    if (this.ruler.exact && cut !== undefined && cut.level >= (this.bareCut(start) ?? cut).level)
      return undefined;
    let widest = cut ?? this.unitEnd(start, start, ANY_LEVEL);
    while (widest !== undefined && widest.level < this.startLevel) {
      const wider = this.unitEnd(start, widest.next, justAbove(widest.level));
      if (wider === undefined) break;
      widest = wider;
    }
    return widest === cut ? undefined : widest;
  }

  private nextUnitFits({ next, level }: Cut): boolean {
    const end = this.ruler.exact ? this.bareCut(next) : this.unitEnd(next, next, level);
    return end !== undefined && end.level >= level;
  }

  /** Rules 3 and 7: where the next unit must be cut anyway, this body may take its start. */
  private absorb(head: number, start: number, first: Cut): Cut {
    const { ruler } = this;
    let cut = first;
    // A lead-in that can take nothing of its unit here is better off starting the next body.
    let beforeLeadIn: Cut | undefined;
    while (cut.level !== HARD && !this.nextUnitFits(cut)) {
      const further = this.bestCut(head, start, cut.next, ANY_LEVEL);
      if (further === undefined) return beforeLeadIn ?? cut;
      const isScrap = cut.end <= start || ruler.isLeadIn(cut) || ruler.isSmall(start, cut.end);
      if (further.level !== HARD) {
        // A scrap may move the next cut, but not into a smaller unit that would have stayed whole.
        const rivalFloor = isScrap ? this.incisions.outerFloor(further.level) : further.level;
        if (this.unitEnd(cut.next, further.next, rivalFloor) !== undefined)
          return beforeLeadIn ?? cut;
      }
      if (!ruler.isLeadIn(further)) beforeLeadIn = undefined;
      else if (!isScrap) beforeLeadIn = cut;
      cut = further;
    }
    return cut;
  }

  /** Rule 4. */
  private standAlone(start: number): Piece {
    for (let width = 1; ; width *= 2) {
      const cut = this.incisions.nearest(start, start + width, ANY_LEVEL);
      if (cut === undefined) continue;
      const end = Math.max(cut.end, start);
      return this.commit(start, cut, end, this.ruler.aloneSize(start, end), true);
    }
  }

  /** The tail's part of the room that a large unit leaves. */
  private tailShare(start: number, cut: Cut): number {
    if (this.tailBudget === 0 || cut.level === HARD || cut.end <= start) return 0;
    const room = -this.ruler.chunkExcess(start, start, cut.end, this.size);
    return Math.min(this.tailBudget, Math.floor(room * this.budget.tailRate));
  }

  /** Rule 8: where the head starts, if the chunk up to `end` has to stay within `budget`. */
  private headBefore(body: number, end: number, budget: number): number {
    const { previous, ruler, headBudget } = this;
    if (headBudget === 0 || previous === undefined || this.startLevel === HARD) return body;
    const { overlap } = this.budget;
    const hasTail = previous.end > previous.bodyEnd;
    const floor = this.incisions.overlapFloor(this.startLevel);

    let earliest = ruler.reachBack(previous.bodyEnd, headBudget);
    if (hasTail) earliest = Math.max(earliest, ruler.reachBack(previous.end, overlap));
    if (end > body) earliest = Math.max(earliest, ruler.reachBack(end, budget));
    earliest = Math.max(earliest, previous.start + (this.budget.mayRepeatWholeChunk ? 0 : 1));

    while (earliest < previous.bodyEnd) {
      const head = this.incisions.firstStrongest(earliest - 1, previous.bodyEnd - 1, floor)?.next;
      if (head === undefined || head >= previous.bodyEnd) break;
      let excess = ruler.size(head, previous.bodyEnd) - headBudget;
      if (excess <= 0 && hasTail) excess = ruler.size(head, previous.end) - overlap;
      if (excess <= 0 && end > body) excess = ruler.chunkExcess(head, body, end, budget);
      if (excess <= 0) return head;
      earliest = Math.max(head + 1, ruler.reach(head, excess));
    }
    return body;
  }

  private tailEnd(head: number, body: number, cut: Cut): number {
    if (this.tailBudget === 0 || cut.level === HARD) return cut.end;
    const floor = this.incisions.overlapFloor(cut.level);
    return (this.lastFitting(head, body, cut.next, floor, this.size, true) ?? cut).end;
  }
}
