export const DIMENSIONS = 64;

function embed(text) {
  const counts = Array(DIMENSIONS).fill(0.01);
  for (const word of text.toLowerCase().match(/\S+/g) ?? [])
    counts[
      [...word].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 65_521, 0) %
        DIMENSIONS
    ]++;
  const length = Math.hypot(...counts);
  return counts.map((count) => count / length);
}

export const embeddings = {
  embedQuery: async (text) => embed(text),
  embedDocuments: async (texts) => texts.map(embed),
};
