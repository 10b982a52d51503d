import { Embeddings } from "@langchain/core/embeddings";

export const DIMENSIONS = 512;

/** A local stand-in for an embedding model: it only counts words, and knows no meaning. */
export class WordEmbeddings extends Embeddings {
  constructor() {
    super({});
  }

  async embedQuery(text: string): Promise<number[]> {
    const vector = Array<number>(DIMENSIONS).fill(0);
    for (const word of text.toLowerCase().match(/\w{4,}/g) ?? []) {
      vector[
        [...word].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 65_521, 0) %
          DIMENSIONS
      ]++;
    }
    // No vector may be all zeros, or its angle to others would be undefined.
    vector[0] += 0.01;
    return vector;
  }

  embedDocuments(texts: string[]): Promise<number[][]> {
    return Promise.all(texts.map((text) => this.embedQuery(text)));
  }
}
