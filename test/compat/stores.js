// LangChain's adapters on real stores. Each opener gives a store over a new, empty table.
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { LanceDB } from "@langchain/community/vectorstores/lancedb";
import { LibSQLVectorStore } from "@langchain/community/vectorstores/libsql";
import { PGVectorStore } from "@langchain/community/vectorstores/pgvector";
import { createClient } from "@libsql/client";
import pg from "pg";
import { HERE, freePort } from "./support.js";

const DIMENSIONS = 64;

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

const embeddings = {
  embedQuery: async (text) => embed(text),
  embedDocuments: async (texts) => texts.map(embed),
};

const database = await PGlite.create({ extensions: { vector } });
const port = await freePort();
const server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port });
await server.start();
const pool = new pg.Pool({ host: "127.0.0.1", port, user: "postgres", max: 1 });
let tables = 0;

export const STORES = {
  LanceDB: () =>
    new LanceDB(embeddings, { uri: join(HERE, ".work/lance"), tableName: `t${tables++}` }),
  async libsql() {
    const db = createClient({ url: ":memory:" });
    await db.execute(
      `CREATE TABLE vectors (content TEXT, metadata TEXT, embedding F32_BLOB(${DIMENSIONS}))`,
    );
    await db.execute("CREATE INDEX idx_vectors_embedding ON vectors(libsql_vector_idx(embedding))");
    return new LibSQLVectorStore(embeddings, { db });
  },
  async pgvector() {
    const store = new PGVectorStore(embeddings, { pool, tableName: `t${tables++}` });
    await store.ensureTableInDatabase();
    return store;
  },
};

export async function closeStores() {
  await pool.end();
  await server.stop();
  await database.close();
}
