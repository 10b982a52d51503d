import type { Document } from "@langchain/core/documents";
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { VectorStore } from "@langchain/core/vectorstores";
import { createSearch } from "./bm25.js";

/** Without one, a store ranks by BM25. */
export type Model = EmbeddingsInterface | undefined;
type Rank = (query: string) => number[] | Promise<number[]>;

function dot(first: Float32Array, second: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

async function byCosine(model: EmbeddingsInterface, texts: string[]): Promise<Rank> {
  const vectors = (await model.embedDocuments(texts)).map((vector) => Float32Array.from(vector));
  const lengths = vectors.map((vector) => Math.sqrt(dot(vector, vector)) || 1);
  return async (query) => {
    const asked = Float32Array.from(await model.embedQuery(query));
    const scores = vectors.map((vector, index) => dot(vector, asked) / lengths[index]);
    return [...scores.keys()].sort((first, second) => scores[second] - scores[first]);
  };
}

/** The two methods of a vector store that are used. It ranks for each query once. */
export class RankingStore extends VectorStore {
  /** Is searched for in place of the query. */
  understood: string | undefined;
  private readonly documents: Document[] = [];
  private readonly rankings = new Map<string, number[]>();
  private rank: Rank | undefined;

  addVectors = (): Promise<never> => Promise.reject(new Error("It takes Documents."));
  similaritySearchVectorWithScore = this.addVectors;

  constructor(private readonly model: Model) {
    super({} as EmbeddingsInterface, {});
  }

  get size(): number {
    return this.documents.length;
  }

  _vectorstoreType(): string {
    return "ranking";
  }

  async addDocuments(documents: Document[]): Promise<void> {
    for (const document of documents) this.documents.push(document);
    this.rank = undefined;
    this.rankings.clear();
  }

  override async similaritySearch(given: string, k = 4): Promise<Document[]> {
    const query = this.understood ?? given;
    if (this.rank === undefined) {
      const texts = this.documents.map(({ pageContent }) => pageContent);
      this.rank = this.model ? await byCosine(this.model, texts) : createSearch(texts);
    }
    const ranking = this.rankings.get(query) ?? (await this.rank(query));
    this.rankings.set(query, ranking);
    return ranking.slice(0, k).map((index) => this.documents[index]);
  }
}
