// A dense stand-in for an embedding model: latent semantic analysis of the set's own text.
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { termsOf } from "./bm25.js";
import { seeded } from "./random.js";

const DIMENSIONS = 256;
const WINDOW = 600;
const ROUNDS = 3;

type Sparse = [term: number, weight: number][];

export function dot(first: Float32Array, second: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

function orthonormalise(basis: Float32Array[]): void {
  basis.forEach((vector, index) => {
    for (const earlier of basis.slice(0, index)) {
      const share = dot(vector, earlier);
      for (let term = 0; term < vector.length; term++) vector[term] -= share * earlier[term];
    }
    const length = Math.sqrt(dot(vector, vector)) || 1;
    for (let term = 0; term < vector.length; term++) vector[term] /= length;
  });
}

/** Projects tf-idf weights on their strongest directions, which subspace iteration finds. */
export function trainLsa(texts: string[]): EmbeddingsInterface {
  const windows = texts.flatMap(
    (text) => text.match(new RegExp(`[^]{1,${WINDOW}}\\w*`, "g")) ?? [],
  );
  const holders = new Map<string, number>();
  for (const window of windows)
    for (const term of new Set(termsOf(window))) holders.set(term, (holders.get(term) ?? 0) + 1);
  const places = new Map(
    [...holders].filter(([, count]) => count > 1).map(([term], place) => [term, place]),
  );

  function weightsOf(text: string): Sparse {
    const counts = new Map<string, number>();
    for (const term of termsOf(text))
      if (places.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
    const weights = [...counts].map(([term, count]): Sparse[0] => [
      places.get(term) as number,
      (1 + Math.log(count)) * Math.log(windows.length / (holders.get(term) as number)),
    ]);
    const length = Math.hypot(...weights.map(([, weight]) => weight)) || 1;
    return weights.map(([term, weight]) => [term, weight / length]);
  }
  const along = (row: Sparse, direction: Float32Array): number =>
    row.reduce((sum, entry) => sum + entry[1] * direction[entry[0]], 0);

  const rows = windows.map(weightsOf);
  const random = seeded(1);
  let basis = Array.from({ length: Math.min(DIMENSIONS, rows.length) }, () =>
    new Float32Array(places.size).map(() => random(2001) - 1000),
  );
  for (let round = 0; round < ROUNDS; round++) {
    basis = basis.map((direction) => {
      const next = new Float32Array(places.size);
      for (const row of rows) {
        const share = along(row, direction);
        for (const entry of row) next[entry[0]] += share * entry[1];
      }
      return next;
    });
    orthonormalise(basis);
  }

  const embed = (text: string): number[] => {
    const row = weightsOf(text);
    return basis.map((direction) => along(row, direction));
  };
  return { embedQuery: async (text) => embed(text), embedDocuments: async (all) => all.map(embed) };
}
