// From ranked hits to passages. The constants were tuned on the corpora of docs/benchmarks.md.
import { centreOf } from "./bodies.js";
import type { Body } from "./bodies.js";

const LENT_SHARE = 0.7;
/** The distance, in characters, over which a hit's worth to its neighbours falls by a factor of e. */
const FORWARD_DECAY = 600;
const BACKWARD_DECAY = 300;
const DECAYS_REACHED = 4;
export const FORWARD_REACH = DECAYS_REACHED * FORWARD_DECAY;
export const BACKWARD_REACH = DECAYS_REACHED * BACKWARD_DECAY;

export interface Hit {
  /** Equal for the bodies of one Document. */
  owner: string;
  centre: number;
  /** At least the bodies within reach. */
  around: Body[];
}

export interface Passage {
  owner: string;
  first: Body;
  last: Body;
  text: string;
  size: number;
  score: number;
}

interface Scored {
  owner: string;
  body: Body;
  score: number;
}

const placeOf = (owner: string, index: number): string => `${owner} ${index}`;

function scoresOf(hits: Hit[]): Scored[] {
  const scored = new Map<string, Scored>();
  hits.forEach(({ owner, centre, around }, rank) => {
    const hit = around.find((body) => Math.floor(centreOf(body)) === centre);
    if (hit === undefined) return;
    for (const body of around) {
      const distance = centreOf(body) - centreOf(hit);
      const decays = distance > 0 ? distance / FORWARD_DECAY : -distance / BACKWARD_DECAY;
      if (decays > DECAYS_REACHED) continue;
      const entry = scored.get(placeOf(owner, body.index)) ?? { owner, body, score: 0 };
      entry.score += (body === hit ? 1 : LENT_SHARE * Math.exp(-decays)) / (rank + 2);
      scored.set(placeOf(owner, body.index), entry);
    }
  });
  return [...scored.values()].sort((first, second) => second.score - first.score);
}

/** Takes the best bodies that fit, joins neighbours, and gives the best passage first. */
export async function passagesOf(
  hits: Hit[],
  budget: number,
  sizeOf: (text: string) => Promise<number>,
): Promise<Passage[]> {
  const passages = new Set<Passage>();
  /** Each passage by its first and its last body. */
  const byEdge = new Map<string, Passage>();
  let room = budget;
  for (const { owner, body, score } of scoresOf(hits)) {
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
