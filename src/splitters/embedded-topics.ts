import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Pacer } from "../chunking/pacer.js";
import { WORK_PER_LOOK } from "../chunking/pacer.js";
import { batchesOf } from "../core/lists.js";
import { invalid } from "../core/checks.js";
import { indexAbove } from "../core/sorted.js";
import { SIDE_LENGTH } from "../incisions/topics.js";
import type { Preference } from "../incisions/topics.js";
import { wellFormed } from "../text/characters.js";

/** Only the two ends of a longer stretch are embedded, so that it fits the context of any model. */
const LONGEST_STRETCH = 1000;

function stretchOf(text: string, start: number, end: number): string {
  const half = LONGEST_STRETCH / 2;
  const isLong = end - start > LONGEST_STRETCH;
  return wellFormed(
    isLong
      ? `${text.slice(start, start + half)} ${text.slice(end - half, end)}`
      : text.slice(start, end),
  ).trim();
}

function checkVectors(
  vectors: unknown,
  count: number,
  dimensions: number | undefined,
): Float32Array[] {
  const name = "The result of embeddings.embedDocuments";
  if (!Array.isArray(vectors)) throw invalid(name, "an array of vectors", vectors);
  if (vectors.length !== count)
    throw invalid(
      `The count of vectors from embeddings`,
      `${count}, one for each text`,
      vectors.length,
    );
  return Array.from(vectors as number[][], (vector, index) => {
    dimensions ??= vector?.length;
    if (!(vector?.length > 0) || vector.length !== dimensions) {
      throw invalid(
        `The length of vector ${index} from embeddings`,
        dimensions ? `${dimensions}` : "above 0",
        vector?.length,
      );
    }
    const bad = vector.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw invalid(`Each number in vector ${index} from embeddings`, "finite", vector[bad]);
    return Float32Array.from(vector);
  });
}

function dot(first: Float32Array, second: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

/** Embeds the stretches between the ascending `places`, each once, and compares their sums. */
export async function embeddedPreference(
  embeddings: EmbeddingsInterface,
  batchSize: number,
  text: string,
  places: number[],
  pacer: Pacer,
): Promise<Preference> {
  const edges = [0, ...places, text.length];
  const stretches = edges.slice(1).map((end, index) => stretchOf(text, edges[index], end));
  const distinct = [...new Set(stretches)].filter((stretch) => stretch !== "");
  const vectors = new Map<string, Float32Array>();
  let dimensions: number | undefined;
  for (const batch of batchesOf(distinct, batchSize)) {
    const result = await pacer.wait(Promise.resolve(embeddings.embedDocuments(batch)));
    checkVectors(result, batch.length, dimensions).forEach((vector, index) => {
      vectors.set(batch[index], vector);
      dimensions = vector.length;
    });
    if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
  }

  /** The stretches from `first` on in one direction, weighted by how much of the side each covers. */
  function sideFrom(first: number, step: number): Float32Array {
    const sum = new Float32Array(dimensions ?? 0);
    for (let index = first, room = SIDE_LENGTH; room > 0 && index in stretches; index += step) {
      const vector = vectors.get(stretches[index]);
      const covered = Math.min(room, edges[index + 1] - edges[index]);
      const weight = vector === undefined ? 0 : covered / (Math.sqrt(dot(vector, vector)) || 1);
      vector?.forEach((value, dimension) => (sum[dimension] += weight * value));
      room -= covered;
    }
    return sum;
  }

  return (position) => {
    const next = indexAbove(edges, position) - 1;
    const [before, after] = [sideFrom(next - 1, -1), sideFrom(next, 1)];
    return 1 - (dot(before, after) / Math.sqrt(dot(before, before) * dot(after, after)) || 0);
  };
}
