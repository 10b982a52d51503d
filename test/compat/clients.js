// LangChain's adapters for stores that cannot run here, over in-process clients that keep the servers' limits.
import assert from "node:assert/strict";
import { ElasticVectorSearch } from "@langchain/community/vectorstores/elasticsearch";
import { SupabaseVectorStore } from "@langchain/community/vectorstores/supabase";
import { MongoDBAtlasVectorSearch } from "@langchain/mongodb";
import { PineconeStore } from "@langchain/pinecone";
import { QdrantVectorStore } from "@langchain/qdrant";
import { FluentRedisVectorStore, RedisVectorStore } from "@langchain/redis";
import { embeddings } from "./embeddings.js";

/** Rows by id. None of these clients filters, so what a filter keeps out is the retriever's doing. */
export class Table extends Map {
  refusals = 0;

  nearest(query, k, vectorOf) {
    const scoreOf = (row) =>
      vectorOf(row).reduce((sum, value, index) => sum + value * query[index], 0);
    return [...this]
      .map(([id, row]) => ({ id, row, score: scoreOf(row) }))
      .sort((first, second) => second.score - first.score)
      .slice(0, k);
  }

  demand(isKept, message) {
    if (!isKept) this.refusals++;
    assert.ok(isKept, message);
  }
}

const floatsOf = (buffer) => [...new Float32Array(Uint8Array.from(buffer).buffer)];

const redisOver = (table) => ({
  multi: () => ({ hSet: (key, fields) => table.set(key, fields), exec: async () => [] }),
  del: async (keys) => keys.forEach((key) => table.delete(key)),
  ft: {
    info: async () => ({ numDocs: String(table.size), attributes: [] }),
    async search(_name, _query, { PARAMS, LIMIT }) {
      const found = table.nearest(floatsOf(PARAMS.vector), LIMIT.size, (row) =>
        floatsOf(row.content_vector),
      );
      const documents = found.map(({ id, row }) => ({ id, value: { ...row, vector_score: "1" } }));
      return { total: found.length, documents };
    },
  },
});

export const CLIENTS = {
  Elasticsearch(table) {
    const client = {
      child: () => client,
      indices: { exists: async () => true },
      async bulk({ operations }) {
        operations.forEach(({ index, delete: gone }, place) =>
          index ? table.set(index._id, operations[place + 1]) : table.delete(gone?._id),
        );
        return {};
      },
      async search({ knn }) {
        table.demand(knn.k <= knn.num_candidates, "[num_candidates] cannot be less than [k]");
        const found = table.nearest(knn.query_vector, knn.k, (row) => row.embedding);
        return { hits: { hits: found.map(({ row, score }) => ({ _source: row, _score: score })) } };
      },
    };
    return new ElasticVectorSearch(embeddings, { client });
  },

  MongoDB: (table) =>
    new MongoDBAtlasVectorSearch(embeddings, {
      collection: {
        db: { client: { appendMetadata() {} } },
        updateOne: async ({ _id }, { $set }) => table.set(_id, $set),
        deleteMany: async ({ _id }) => _id.$in.forEach((id) => table.delete(id)),
        aggregate([{ $vectorSearch: search }]) {
          table.demand(search.numCandidates <= 10_000, "numCandidates is over 10000");
          const found = table.nearest(search.queryVector, search.limit, (row) => row.embedding);
          return { map: (read) => ({ toArray: async () => found.map(({ row }) => read(row)) }) };
        },
      },
    }),

  Pinecone(table) {
    const namespace = () => ({
      upsert: async (rows) => rows.forEach((row) => table.set(row.id, row)),
      deleteMany: async (ids) => ids.forEach((id) => table.delete(id)),
      query: async ({ vector, topK }) => ({
        matches: table
          .nearest(vector, topK, (row) => row.values)
          .map(({ row, score }) => ({ ...row, score })),
      }),
    });
    return new PineconeStore(embeddings, { pineconeIndex: { namespace } });
  },

  Qdrant: (table) =>
    new QdrantVectorStore(embeddings, {
      collectionName: "notes",
      client: {
        getCollections: async () => ({ collections: [{ name: "notes" }] }),
        upsert: async (_name, { points }) => points.forEach((point) => table.set(point.id, point)),
        delete: async (_name, { points }) => points.forEach((id) => table.delete(id)),
        query: async (_name, { query, limit }) => ({
          points: table.nearest(query, limit, (row) => row.vector).map(({ row }) => row),
        }),
      },
    }),

  Redis: (table) =>
    new RedisVectorStore(embeddings, { indexName: "notes", redisClient: redisOver(table) }),

  FluentRedis: (table) =>
    new FluentRedisVectorStore(embeddings, {
      indexName: "notes",
      redisClient: redisOver(table),
      customSchema: [
        ...["owner", "passageDocument", "passageVersion"].map((name) => ({ name, type: "text" })),
        { name: "passageCentre", type: "numeric" },
      ],
    }),

  // The table of LangChain's guide, with `id bigserial`.
  Supabase(table) {
    const errorFor = (id) =>
      /^\d+$/.test(id) ? table.error : { message: `invalid input syntax for type bigint: "${id}"` };
    const from = () => ({
      upsert: (rows) => ({
        async select() {
          const error = errorFor(rows[0].id);
          if (!error) rows.forEach((row) => table.set(Number(row.id), row));
          return { error, data: rows.map(({ id }) => ({ id: Number(id) })) };
        },
      }),
      delete: () => ({
        eq: async (_key, id) => ({ error: errorFor(id) ?? void table.delete(Number(id)) }),
      }),
    });
    const rpc = async (_name, { query_embedding: query, match_count: k }) => ({
      data: table.nearest(query, k, (row) => row.embedding).map(({ row }) => row),
    });
    return new SupabaseVectorStore(embeddings, { client: { from, rpc } });
  },
};
