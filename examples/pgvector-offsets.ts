// Stores only offsets beside each vector, in Postgres (PGlite). The embeddings are a local stand-in.
import { readFile } from "node:fs/promises";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { MarkdownTextSplitter } from "segmenting-text-splitters";
import { getChunk } from "segmenting-text-splitters/functions";
import { DIMENSIONS, WordEmbeddings } from "./support/word-embeddings.js";

const embeddings = new WordEmbeddings();
const embed = async (text: string): Promise<string> =>
  JSON.stringify(await embeddings.embedQuery(text));

const database = await PGlite.create({ extensions: { vector } });
await database.exec(`
  CREATE EXTENSION vector;
  CREATE TABLE chunks (source text, start int, stop int, embedding vector(${DIMENSIONS}));
  CREATE INDEX ON chunks USING hnsw (embedding vector_cosine_ops);
  -- Without this, the index gives at most 40 rows, and a WHERE clause sees only those.
  SET hnsw.iterative_scan = strict_order;
`);

const splitter = new MarkdownTextSplitter({ chunkSize: 400, chunkOverlap: 0 });
for (const source of ["docs/cuts.md", "docs/metadata.md"]) {
  for (const { text, start, end } of await splitter.splitChunks(await readFile(source, "utf8"))) {
    await database.query("INSERT INTO chunks VALUES ($1, $2, $3, $4)", [
      source,
      start,
      end,
      await embed(text),
    ]);
  }
}

const { rows } = await database.query<{ source: string; start: number; stop: number }>(
  "SELECT source, start, stop FROM chunks ORDER BY embedding <=> $1 LIMIT 1",
  [await embed("Chroma rejects nested values")],
);
const [{ source, start, stop }] = rows;

// Offsets count UTF-16 units and SQL's substring counts code points, so slice in JavaScript.
console.log(
  `${source}, ${start}-${stop}:\n${getChunk(await readFile(source, "utf8"), start, stop)}`,
);
await database.close();
