// A user's embedding model, with its vectors kept on disk, since a set takes minutes to embed.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { CACHE_FOLDER, hashOf } from "./texts.js";

const BATCH_SIZE = 64;

/** One line for each vector: the hash of its text, and its numbers in base64. */
class VectorFile {
  private readonly vectors = new Map<string, string>();

  constructor(private readonly path: string) {
    const lines = existsSync(path) ? readFileSync(path, "latin1").split("\n") : [];
    // A run that was killed may have left half a line, which lacks the closing full stop.
    for (const line of lines.filter((line) => line.endsWith(".")))
      this.vectors.set(line.slice(0, 40), line.slice(41, -1));
  }

  has(text: string): boolean {
    return this.vectors.has(hashOf(text));
  }

  get(text: string): number[] {
    const bytes = Uint8Array.from(Buffer.from(this.vectors.get(hashOf(text)) ?? "", "base64"));
    return Array.from(new Float32Array(bytes.buffer));
  }

  set(text: string, vector: number[]): void {
    const encoded = Buffer.from(Float32Array.from(vector).buffer).toString("base64");
    this.vectors.set(hashOf(text), encoded);
    appendFileSync(this.path, `\n${hashOf(text)} ${encoded}.`);
  }
}

/** The `Embeddings` that a module exports by default, asked for each text and query only once. */
export async function loadEmbeddings(given: string): Promise<EmbeddingsInterface> {
  const path = resolve(process.env.INIT_CWD ?? ".", given);
  const { default: exported } = await import(pathToFileURL(path).href);
  const model: EmbeddingsInterface = typeof exported === "function" ? new exported() : exported;
  if (typeof model?.embedDocuments !== "function")
    throw new Error(`--embeddings ${given} must export LangChain Embeddings by default.`);
  // The files are named after one vector, so that another model never gets these.
  const name = hashOf((await model.embedQuery("harbour")).map((value) => value.toFixed(2)).join());
  mkdirSync(CACHE_FOLDER, { recursive: true });
  const queries = new VectorFile(resolve(CACHE_FOLDER, `${name}.queries`));
  const vectors = new VectorFile(resolve(CACHE_FOLDER, `${name}.texts`));
  return {
    async embedQuery(text) {
      if (!queries.has(text)) queries.set(text, await model.embedQuery(text));
      return queries.get(text);
    },
    async embedDocuments(texts) {
      const unseen = [...new Set(texts)].filter((text) => !vectors.has(text));
      for (let first = 0; first < unseen.length; first += BATCH_SIZE) {
        const batch = unseen.slice(first, first + BATCH_SIZE);
        (await model.embedDocuments(batch)).forEach((vector, index) =>
          vectors.set(batch[index], vector),
        );
      }
      return texts.map((text) => vectors.get(text));
    },
  };
}
