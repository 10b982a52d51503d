// LangChain's adapters for the stores that run here, from a place that another process can open too.
import { connect } from "@lancedb/lancedb";
import { Chroma } from "@langchain/community/vectorstores/chroma";
import { LanceDB } from "@langchain/community/vectorstores/lancedb";
import { LibSQLVectorStore } from "@langchain/community/vectorstores/libsql";
import { PGVectorStore } from "@langchain/community/vectorstores/pgvector";
import { createClient } from "@libsql/client";
import { ChromaClient } from "chromadb";
import pg from "pg";
import { DIMENSIONS, embeddings } from "./embeddings.js";

let pool;

export const ADAPTERS = {
  async Chroma({ chromaPort, table }) {
    const index = new ChromaClient({ host: "127.0.0.1", port: chromaPort });
    const store = new Chroma(embeddings, { index, collectionName: `table-${table}` });
    return Object.assign(store, {
      countRows: async () => (await store.ensureCollection()).count(),
    });
  },
  async LanceDB({ folder, table }) {
    const existing = await (await connect(folder)).openTable(table).catch(() => undefined);
    const store = new LanceDB(embeddings, { uri: folder, tableName: table, table: existing });
    return Object.assign(store, { countRows: () => store.table.countRows() });
  },
  async libsql({ folder, table }) {
    const db = createClient({ url: `file:${folder}/${table}.db` });
    await db.execute(
      `CREATE TABLE IF NOT EXISTS vectors (content TEXT, metadata TEXT, embedding F32_BLOB(${DIMENSIONS}))`,
    );
    await db.execute(
      "CREATE INDEX IF NOT EXISTS idx_vectors_embedding ON vectors(libsql_vector_idx(embedding))",
    );
    const countRows = async () =>
      (await db.execute("SELECT count(content) AS n FROM vectors")).rows[0].n;
    return Object.assign(new LibSQLVectorStore(embeddings, { db }), { countRows });
  },
  async pgvector({ port, table }) {
    pool ??= new pg.Pool({ host: "127.0.0.1", port, user: "postgres", max: 1 });
    const store = new PGVectorStore(embeddings, { pool, tableName: table });
    await store.ensureTableInDatabase();
    const countRows = async () =>
      (await pool.query(`SELECT count(*)::int AS n FROM ${table}`)).rows[0].n;
    return Object.assign(store, { countRows });
  },
};

export const closeAdapters = () => pool?.end();
