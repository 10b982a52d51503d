import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
import type { Document } from "@langchain/core/documents";
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { VectorStore } from "@langchain/core/vectorstores";
import { createSearch } from "./bm25.js";

/** BM25 behind the two methods of a vector store that are used. */
class WordStore extends VectorStore {
  private readonly documents: Document[] = [];
  private search: ((query: string) => number[]) | undefined;

  addVectors = (): Promise<never> => Promise.reject(new Error("BM25 has no vectors."));
  similaritySearchVectorWithScore = this.addVectors;

  _vectorstoreType(): string {
    return "bm25";
  }

  async addDocuments(documents: Document[]): Promise<void> {
    for (const document of documents) this.documents.push(document);
    this.search = undefined;
  }

  override async similaritySearch(query: string, k = 4): Promise<Document[]> {
    this.search ??= createSearch(this.documents.map(({ pageContent }) => pageContent));
    return this.search(query)
      .slice(0, k)
      .map((index) => this.documents[index]);
  }
}

export function createStore(embeddings: EmbeddingsInterface | undefined): VectorStore {
  return embeddings
    ? new MemoryVectorStore(embeddings)
    : new WordStore({} as EmbeddingsInterface, {});
}

/** The `Embeddings` that a module exports by default, asked for each text and query only once. */
export async function loadEmbeddings(path: string): Promise<EmbeddingsInterface> {
  const { default: exported } = await import(
    pathToFileURL(resolve(process.env.INIT_CWD ?? ".", path)).href
  );
  const model: EmbeddingsInterface = typeof exported === "function" ? new exported() : exported;
  if (typeof model?.embedDocuments !== "function") {
    throw new Error(`--embeddings ${path} must export LangChain Embeddings by default.`);
  }
  const queries = new Map<string, number[]>();
  const vectors = new Map<string, number[]>();
  return {
    async embedQuery(text) {
      if (!queries.has(text)) queries.set(text, await model.embedQuery(text));
      return queries.get(text) as number[];
    },
    async embedDocuments(texts) {
      const unseen = [...new Set(texts)].filter((text) => !vectors.has(text));
      if (unseen.length > 0)
        (await model.embedDocuments(unseen)).forEach((vector, index) =>
          vectors.set(unseen[index], vector),
        );
      return texts.map((text) => vectors.get(text) as number[]);
    },
  };
}
