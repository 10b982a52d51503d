/** An indivisible item. The level between two is the first's end plus the second's start. */
export interface Resource<P> {
  count: number;
  startIncision?: number;
  endIncision?: number;
  payload: P;
}

/** A body of several resources. */
export interface Segment<P> {
  count: number;
  resources: Resource<P>[];
}

export interface Group<P> {
  head: (Resource<P> | Segment<P>)[];
  body: (Resource<P> | Segment<P>)[];
  tail: (Resource<P> | Segment<P>)[];
  /** How much of the head to keep; its first resource may overshoot. */
  headRemainCount: number;
  /** How much of the tail to keep; its last resource may overshoot. */
  tailRemainCount: number;
}

export interface SplitOptions {
  maxSegmentCount: number;
  /** Stands in for a level that a resource leaves out. Default 0. */
  borderIncision?: number;
  /** The share of `maxSegmentCount` kept free for overlap on each side of a body. Default 0. */
  gapRate?: number;
  /** The tail's share of the overlap. Default 0.5. */
  tailRate?: number;
}

/** Flattens a head, body or tail. */
export function resourcesOf<P>(items: Iterable<Resource<P> | Segment<P>>): Resource<P>[] {
  return [...items].flatMap((item) =>
    "resources" in item && !("payload" in item) ? item.resources : [item as Resource<P>],
  );
}
