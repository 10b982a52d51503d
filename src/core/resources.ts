/** An indivisible item. The level between two is the first's end plus the second's start. */
export interface Resource<P> {
  /** Its size, in the unit of `maxSegmentCount`. */
  count: number;
  /** How good a place its start is for a cut. Default `borderIncision`. */
  startIncision?: number;
  /** How good a place its end is for a cut. Default `borderIncision`. */
  endIncision?: number;
  /** Whatever it stands for, which is handed back unchanged. */
  payload: P;
}

/** A body of several resources. */
export interface Segment<P> {
  /** The sum of their counts. */
  count: number;
  /** Its resources, in order. */
  resources: Resource<P>[];
}

/** A body, with the context that it borrows from its neighbours. */
export interface Group<P> {
  /** Context from the end of the body before. */
  head: (Resource<P> | Segment<P>)[];
  /** The group's own resources: one, or one segment of several. */
  body: (Resource<P> | Segment<P>)[];
  /** Context from the start of the body after. */
  tail: (Resource<P> | Segment<P>)[];
  /** How much of the head to keep; its first resource may overshoot. */
  headRemainCount: number;
  /** How much of the tail to keep; its last resource may overshoot. */
  tailRemainCount: number;
}

/** The options of `split` and `splitAsync`. */
export interface SplitOptions {
  /** The most that head, body and tail may count together. */
  maxSegmentCount: number;
  /** Stands in for a level that a resource leaves out. Default 0. */
  borderIncision?: number;
  /** The share of `maxSegmentCount` kept free for overlap on each side of a body. Default 0. */
  gapRate?: number;
  /** The tail's share of the overlap. Default 0.5. */
  tailRate?: number;
}

/**
 * Flattens a head, body or tail into its resources.
 *
 * @example
 * ```ts
 * import { resourcesOf, split } from "segmenting-text-splitters/core";
 *
 * const [group] = split([{ count: 2, payload: "oak" }], { maxSegmentCount: 5 });
 * resourcesOf(group.body); // [{ count: 2, payload: "oak" }]
 * ```
 */
export function resourcesOf<P>(items: Iterable<Resource<P> | Segment<P>>): Resource<P>[] {
  return [...items].flatMap((item) =>
    "resources" in item && !("payload" in item) ? item.resources : [item as Resource<P>],
  );
}
