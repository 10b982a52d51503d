import type { Body } from "./bodies.js";
import { placeOf } from "./scores.js";
import type { Scored } from "./scores.js";

export interface Passage {
  owner: string;
  first: Body;
  last: Body;
  text: string;
  size: number;
  score: number;
}

/** Takes the best bodies that fit, joins neighbours, and gives the best passage first. */
export async function passagesOf(
  scored: Scored[],
  budget: number,
  sizeOf: (text: string) => Promise<number>,
): Promise<Passage[]> {
  const passages = new Set<Passage>();
  /** Each passage by its first and its last body. */
  const byEdge = new Map<string, Passage>();
  let room = budget;
  for (const { owner, body, score } of [...scored].sort(
    (first, second) => second.score - first.score,
  )) {
    let size = await sizeOf(body.text);
    if (size > room) continue;
    const earlier = byEdge.get(placeOf(owner, body.index - 1));
    const before = earlier?.last.gap === undefined ? undefined : earlier;
    const after = body.gap === undefined ? undefined : byEdge.get(placeOf(owner, body.index + 1));
    const joined = [before, after].filter((passage) => passage !== undefined);
    const text =
      (before ? before.text + before.last.gap : "") +
      body.text +
      (after ? body.gap + after.text : "");
    // Sizes need not add up, so a passage is measured whole.
    if (joined.length > 0) size = await sizeOf(text);
    const cost = joined.reduce((rest, passage) => rest - passage.size, size);
    if (cost > room) continue;
    room -= cost;
    const best = Math.max(score, ...joined.map((passage) => passage.score));
    const passage = {
      owner,
      first: before?.first ?? body,
      last: after?.last ?? body,
      text,
      size,
      score: best,
    };
    for (const part of joined) passages.delete(part);
    passages.add(passage);
    for (const { index } of [passage.first, passage.last])
      byEdge.set(placeOf(owner, index), passage);
  }
  return [...passages].sort((first, second) => second.score - first.score);
}
