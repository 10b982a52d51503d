import type { Group, Resource } from "./resources.js";

function countOf<P>(resources: Resource<P>[]): number {
  return resources.reduce((sum, resource) => sum + resource.count, 0);
}

function takeUntil<P>(nearestFirst: Resource<P>[], remainCount: number): Resource<P>[] {
  let length = 0;
  for (let taken = 0; length < nearestFirst.length && taken < remainCount; length++) {
    taken += nearestFirst[length].count;
  }
  return nearestFirst.slice(0, length);
}

/**
 * Shares the room that `body` leaves between the bodies `before` and `after` it. The tail gets
 * `tailRate` of it and the head the rest, and a side that needs less passes the surplus on.
 */
export function groupOf<P>(
  before: Resource<P>[],
  body: Resource<P>[],
  after: Resource<P>[],
  maxSegmentCount: number,
  tailRate: number,
): Group<P> {
  const count = countOf(body);
  const room = Math.max(0, maxSegmentCount - count);
  const headCount = countOf(before);
  const tailCount = countOf(after);
  const tailShare = Math.round(room * tailRate);
  const tailRemainCount = Math.min(tailCount, room, Math.max(tailShare, room - headCount));
  const headRemainCount = Math.min(headCount, room - tailRemainCount);
  const bothFit = headCount + tailCount <= room;
  return {
    head: bothFit ? [...before] : takeUntil([...before].reverse(), headRemainCount).reverse(),
    body: body.length === 1 ? [body[0]] : [{ count, resources: [...body] }],
    tail: bothFit ? [...after] : takeUntil(after, tailRemainCount),
    headRemainCount,
    tailRemainCount,
  };
}
