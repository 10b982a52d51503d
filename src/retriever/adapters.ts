// Where LangChain's adapters depart from the interface that they share.
import type { DocumentInterface } from "@langchain/core/documents";
import type { VectorStoreInterface } from "@langchain/core/vectorstores";

/** The adapter's own members, of which each entry below reads a few. */
interface Adapter extends VectorStoreInterface {
  candidates: number;
  keyPrefix: string;
  indexName: string;
  metadataKey: string;
  table: string;
  tableName: string;
  db: { execute(query: { sql: string; args: string[] }): Promise<{ rows: { id: unknown }[] }> };
  client: {
    from(table: string): {
      delete(): {
        eq(key: string, id: string): PromiseLike<{ error?: { message: string } | null }>;
      };
    };
  };
  redisClient: {
    ft: {
      search(
        ...args: unknown[]
      ): Promise<{ documents: { id: string; value: Record<string, string> }[] }>;
    };
  };
  buildQuery(vector: number[], k: number): unknown[];
  unEscapeSpecialChars(text: string): string;
}

export type Row = Pick<DocumentInterface, "id" | "metadata">;

export interface Quirks {
  /** The largest k that its server takes. */
  mostHits?: number;
  /** Whether fewer hits than were asked for are all there are, with a filter too. */
  filtersFirst?: boolean;
  ignoresFilter?: boolean;
  /** Whether a function as its filter builds a query, and tests no Document. */
  takesQueryBuilder?: boolean;
  cannotDelete?: boolean;
  /** Whether format 1 recorded ids that the store never got. */
  lostEarlierIds?: boolean;
  addOptions?(ids: string[]): Record<string, unknown>;
  delete?(ids: string[]): Promise<void>;
  /** The ids that the rows of these versions have now, among the `known` ones if those are given. */
  idsOf?(versions: string[], known: string[] | undefined): Promise<string[]>;
  /** A search whose hits tell their ids. */
  rowsLike?(text: string, k: number): Promise<Row[]>;
}

const FILTERS_FIRST = { filtersFirst: true };

const QUIRKS: Record<string, (store: Adapter) => Quirks> = {
  chroma: () => FILTERS_FIRST,
  memory: () => FILTERS_FIRST,
  milvus: () => FILTERS_FIRST,
  pgvector: () => FILTERS_FIRST,
  qdrant: () => FILTERS_FIRST,
  weaviate: () => FILTERS_FIRST,
  faiss: () => ({ ignoresFilter: true }),
  lancedb: () => ({ ignoresFilter: true }),
  // Its `delete` removes the whole index.
  hnswlib: () => ({ ...FILTERS_FIRST, cannotDelete: true }),
  // k may not pass num_candidates.
  elasticsearch: ({ candidates }) => ({ ...FILTERS_FIRST, mostHits: candidates ?? 200 }),
  // The adapter asks for ten times k candidates, of at most 10,000.
  mongodb_atlas: () => ({ ...FILTERS_FIRST, mostHits: 1000 }),
  pinecone: () => ({ ...FILTERS_FIRST, mostHits: 1000 }),

  // It takes no ids, and gives those of deleted rows to new ones.
  libsql: (store) => ({
    async idsOf(versions, known) {
      const among = known ? "rowid IN (SELECT value FROM json_each(?)) AND" : "";
      const { rows } = await store.db.execute({
        sql: `SELECT rowid AS id FROM ${store.table} WHERE ${among} json_extract(metadata, '$.passageVersion') IN (SELECT value FROM json_each(?))`,
        args: (known ? [known.map(Number), versions] : [versions]).map((list) =>
          JSON.stringify(list),
        ),
      });
      return rows.map(({ id }) => String(id));
    },
  }),

  // It adds under whole keys, and deletes by what follows their prefix.
  redis: (store) => ({
    ...FILTERS_FIRST,
    lostEarlierIds: true,
    addOptions: (ids) => ({ keys: ids.map((id) => store.keyPrefix + id) }),
    async rowsLike(text, k) {
      const query = store.buildQuery(await store.embeddings.embedQuery(text), k);
      const { documents } = await store.redisClient.ft.search(store.indexName, ...query);
      return documents.map(({ id, value }) => ({
        id: id.slice(store.keyPrefix.length),
        metadata: JSON.parse(
          store.unEscapeSpecialChars(value[store.metadataKey] ?? "{}"),
        ) as object,
      }));
    },
  }),

  supabase: (store) => ({
    ...FILTERS_FIRST,
    takesQueryBuilder: true,
    // The adapter's own drops the server's errors.
    async delete(ids) {
      for (const id of ids) {
        const { error } = await store.client.from(store.tableName).delete().eq("id", id);
        if (error) throw new Error(`Supabase did not delete row ${id}: ${error.message}`);
      }
    },
  }),
};

export function quirksOf(store: VectorStoreInterface): Quirks {
  const type = store._vectorstoreType?.().toLowerCase();
  return Object.hasOwn(QUIRKS, type) ? QUIRKS[type](store as Adapter) : {};
}
