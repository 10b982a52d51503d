// Keeps a table in Postgres (PGlite) in step with a file, and embeds only the chunks that are new.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import type { Document } from "@langchain/core/documents";
import { RecursiveCharacterTextSplitter, chunkOf } from "segmenting-text-splitters";
import { DIMENSIONS, WordEmbeddings } from "./support/word-embeddings.js";

const embeddings = new WordEmbeddings();
const splitter = new RecursiveCharacterTextSplitter({
  chunkSize: 400,
  chunkOverlap: 0,
  stableCuts: true,
  chunkIds: true,
});

const database = await PGlite.create({ extensions: { vector } });
await database.exec(`
  CREATE EXTENSION vector;
  CREATE TABLE chunks (id uuid PRIMARY KEY, parent text, content text, metadata jsonb, embedding vector(${DIMENSIONS}));
  CREATE INDEX ON chunks USING hnsw (embedding vector_cosine_ops);
  -- Without this, a search stops at the index's 40 nearest rows, even if they have been deleted.
  SET hnsw.iterative_scan = strict_order;
`);

async function sync(source: string, text: string): Promise<void> {
  const chunks = await splitter.splitDocuments([{ id: source, pageContent: text, metadata: {} }]);
  const { rows } = await database.query<{ id: string }>("SELECT id FROM chunks WHERE parent = $1", [
    source,
  ]);
  const stored = new Set(rows.map(({ id }) => id));
  const added = chunks.filter(({ id }) => !stored.has(id as string));
  const vectors = await embeddings.embedDocuments(added.map(({ pageContent }) => pageContent));
  for (const [index, { id, metadata, pageContent }] of added.entries()) {
    const row = [id, metadata.parentId, pageContent, metadata, JSON.stringify(vectors[index])];
    await database.query("INSERT INTO chunks VALUES ($1, $2, $3, $4, $5)", row);
  }
  // An edit shifts the offsets and lines of the rows that stay.
  for (const { id, metadata } of chunks.filter(({ id }) => stored.has(id as string)))
    await database.query("UPDATE chunks SET metadata = $2 WHERE id = $1", [id, metadata]);
  const { affectedRows } = await database.query(
    "DELETE FROM chunks WHERE parent = $1 AND id <> ALL($2)",
    [source, chunks.map(({ id }) => id)],
  );
  console.log(`${chunks.length} chunks: ${added.length} embedded, ${affectedRows} deleted.`);
}

const source = "docs/cuts.md";
const text = await readFile(source, "utf8");
await sync(source, text);
await sync(source, text);
const edited = text.replace("\n\n", "\n\nThis sentence is new. ");
await sync(source, edited);

const { rows } = await database.query<Document>(
  'SELECT content AS "pageContent", metadata FROM chunks',
);
for (const row of rows) {
  const chunk = chunkOf(row);
  assert.equal(edited.slice(chunk?.start, chunk?.end), row.pageContent);
}
await database.close();
