import { CountedSequence } from "./counted-sequence.js";
import { groupOf } from "./groups.js";
import { Planner } from "./planner.js";
import type { Group, Resource, SplitOptions } from "./resources.js";
import {
  checkCount,
  checkFinite,
  checkIterable,
  checkRate,
  checkWhole,
  invalid,
} from "./checks.js";

/** Takes resources one by one, and gives each group as soon as it is certain. */
class Grouper<P> {
  private readonly maxSegmentCount: number;
  private readonly borderIncision: number;
  private readonly tailRate: number;
  private readonly bodyBudget: number;
  private readonly sequence = new CountedSequence();
  private readonly planner: Planner;
  private readonly resources: Resource<P>[] = [];
  private dropped = 0;
  private lastEndIncision = 0;
  private before: Resource<P>[] = [];
  private body: Resource<P>[] = [];

  constructor(options: SplitOptions) {
    this.maxSegmentCount = checkWhole("maxSegmentCount", options?.maxSegmentCount, 1);
    this.borderIncision = checkFinite("borderIncision", options.borderIncision ?? 0);
    this.tailRate = checkRate("tailRate", options.tailRate ?? 0.5);
    const gapRate = checkRate("gapRate", options.gapRate ?? 0);
    this.bodyBudget = this.maxSegmentCount - 2 * Math.floor(this.maxSegmentCount * gapRate);
    if (this.bodyBudget <= 0) throw invalid("gapRate", "low enough to leave a body room", gapRate);
    const budget = { size: this.bodyBudget, overlap: 0, tailRate: 0 };
    this.planner = new Planner(this.sequence, this.sequence, budget);
  }

  *add(resource: Resource<P>): Generator<Group<P>> {
    const name = `resources[${this.sequence.length}]`;
    if (typeof resource !== "object" || resource === null)
      throw invalid(name, "an object", resource);
    const count = checkCount(`${name}.count`, resource.count);
    const start = checkFinite(
      `${name}.startIncision`,
      resource.startIncision ?? this.borderIncision,
    );
    const end = checkFinite(`${name}.endIncision`, resource.endIncision ?? this.borderIncision);
    this.sequence.add(count, this.lastEndIncision + start);
    this.resources.push(resource);
    this.lastEndIncision = end;
    yield* this.drain();
  }

  *finish(): Generator<Group<P>> {
    this.sequence.finish();
    yield* this.drain();
    yield* this.advance([]);
  }

  private *drain(): Generator<Group<P>> {
    while (this.sequence.covers(this.planner.position, this.bodyBudget)) {
      const piece = this.planner.next();
      if (piece === undefined) return;
      const body = this.resources.slice(piece.start - this.dropped, piece.end - this.dropped);
      this.dropped += this.resources.splice(0, this.sequence.release(piece.end)).length;
      yield* this.advance(body);
    }
  }

  private *advance(after: Resource<P>[]): Generator<Group<P>> {
    const { before, body, maxSegmentCount } = this;
    const hasGap = this.bodyBudget < maxSegmentCount;
    this.before = hasGap ? body : [];
    this.body = after;
    if (body.length > 0) {
      yield groupOf(before, body, hasGap ? after : [], maxSegmentCount, this.tailRate);
    }
  }
}

function* groups<P>(resources: Iterable<Resource<P>>, grouper: Grouper<P>): Generator<Group<P>> {
  for (const resource of resources) yield* grouper.add(resource);
  yield* grouper.finish();
}

/**
 * Groups resources into bodies with a head and a tail, lazily.
 *
 * @example
 * ```ts
 * import { split } from "segmenting-text-splitters/core";
 *
 * const messages = ["Sail today?", "Too windy."].map((payload) => ({ count: payload.length, payload }));
 * const groups = [...split(messages, { maxSegmentCount: 30, gapRate: 0.1 })];
 * ```
 */
export function split<P>(
  resources: Iterable<Resource<P>>,
  options: SplitOptions,
): Generator<Group<P>> {
  if (typeof resources?.[Symbol.iterator] !== "function") {
    throw invalid("resources", "an iterable", resources);
  }
  return groups(resources, new Grouper<P>(options));
}

/**
 * Groups resources that arrive over time, as `split` does.
 *
 * @example
 * ```ts
 * import { splitAsync, type Resource } from "segmenting-text-splitters/core";
 *
 * declare const messages: AsyncIterable<Resource<string>>;
 * for await (const group of splitAsync(messages, { maxSegmentCount: 30 })) console.log(group.body);
 * ```
 */
export async function* splitAsync<P>(
  resources: AsyncIterable<Resource<P>> | Iterable<Resource<P>>,
  options: SplitOptions,
): AsyncGenerator<Group<P>> {
  const grouper = new Grouper<P>(options);
  for await (const resource of checkIterable("resources", resources)) yield* grouper.add(resource);
  yield* grouper.finish();
}
