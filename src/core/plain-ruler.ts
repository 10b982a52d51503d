import type { Ruler } from "./sequence.js";

/** A ruler for chunks that are no more than their items, with nothing in front. */
export abstract class PlainRuler implements Ruler {
  abstract readonly exact: boolean;
  abstract size(start: number, end: number): number;
  abstract reach(start: number, budget: number): number;
  abstract reachBack(end: number, budget: number): number;

  chunkSize(head: number, _body: number, end: number): number {
    return this.size(head, end);
  }

  aloneSize(start: number, end: number): number {
    return this.size(start, end);
  }

  chunkReach(head: number, _body: number, budget: number): number {
    return this.reach(head, budget);
  }

  chunkExcess(head: number, _body: number, end: number, budget: number): number {
    return this.size(head, end) - budget;
  }

  isSmall(): boolean {
    return false;
  }
}
