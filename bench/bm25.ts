import { stemmer } from "stemmer";

const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;

/** Porter stems, and pairs of characters in Chinese. */
function termsOf(text: string): string[] {
  const pairs = [...text.matchAll(/(?=(\p{sc=Han}{2}))/gu)].map((match) => match[1]);
  const words = text.toLowerCase().match(/(?:(?!\p{sc=Han})[\p{L}\p{N}])+/gu) ?? [];
  return [...words.map(stemmer), ...pairs];
}

/** Indexes `texts`, and gives a search that returns their indexes, best match first. */
export function createSearch(texts: string[]): (query: string) => number[] {
  const postings = new Map<string, Map<number, number>>();
  const lengths = texts.map((text, index) => {
    const terms = termsOf(text);
    for (const term of terms) {
      const counts = postings.get(term) ?? new Map<number, number>();
      postings.set(term, counts.set(index, (counts.get(index) ?? 0) + 1));
    }
    return terms.length;
  });
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / texts.length;
  return (query) => {
    const scores = new Map<number, number>();
    for (const term of new Set(termsOf(query))) {
      const counts = postings.get(term) ?? new Map<number, number>();
      const rarity = Math.log(1 + (texts.length - counts.size + 0.5) / (counts.size + 0.5));
      for (const [index, count] of counts) {
        const damping =
          SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * lengths[index]) / meanLength);
        scores.set(
          index,
          (scores.get(index) ?? 0) + (rarity * count * (SATURATION + 1)) / (count + damping),
        );
      }
    }
    return [...scores].sort((a, b) => b[1] - a[1]).map(([index]) => index);
  };
}
