// Where LangChain's adapters depart from the interface that they share.
import type { DocumentInterface } from "@langchain/core/documents";
import type { VectorStoreInterface } from "@langchain/core/vectorstores";
import { isRecord } from "../core/checks.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { matches } from "./filters.js";

/** The adapter's own members, of which each entry below reads a few. */
interface Adapter extends VectorStoreInterface {
  candidates: number;
  keyPrefix: string;
  indexName: string;
  metadataKey: string;
  metadataPayloadKey?: string;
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
  /** Why the store cannot hold passages at all. */
  refusal?: string;
  /** Whether its table refuses a key that it lacks. Left out, it takes any. */
  columns?: "fixed" | "unknown";
  /** Whether a row may hold a list of strings, or null. */
  takesLists?: boolean;
  /** The largest k that its server takes. */
  mostHits?: number;
  /** Whether fewer hits than were asked for are all there are, with a filter too. */
  filtersFirst?: boolean;
  /** Puts plain values in the store's form, with the keys of the filter that are in that form already. */
  filterOf?(values: Metadata, native: Metadata | undefined): unknown;
  /** The keys of a filter that are options of the store, and name no metadata. */
  options?: string[];
  /** Whether it applies this filter. Some adapters ignore what they do not know, and return every row. */
  understands?(native: unknown): boolean;
  /** Whether a function as its filter builds a query, and tests no Document. */
  takesQueryBuilder?: boolean;
  cannotDelete?: boolean;
  /** Whether format 1 recorded ids that the store never got. */
  lostEarlierIds?: boolean;
  addOptions?(ids: string[]): Record<string, unknown>;
  delete?(ids: string[]): Promise<void>;
  deleteVersions?(versions: string[]): Promise<void>;
  /** The ids that the rows of these versions have now, among the `known` ones if those are given. */
  idsOf?(versions: string[], known: string[] | undefined): Promise<string[]>;
  /** A search whose hits tell their ids. */
  rowsLike?(text: string, k: number): Promise<Row[]>;
}

const BY_KEY: Quirks = {
  filtersFirst: true,
  takesLists: true,
  filterOf: (values, native) => ({ ...values, ...native }),
};
const IN_PROCESS: Quirks = { mostHits: Infinity, understands: () => false };
const BY_FUNCTION: Quirks = {
  ...IN_PROCESS,
  filtersFirst: true,
  filterOf: (values) => (row: Row) =>
    Object.keys(values).every((key) => matches(row.metadata[key], values[key])),
};

/** pgvector's adapter passes over any other operator, and over an operand of another type. */
function isPgvectorCondition(condition: unknown): boolean {
  const operators = isRecord(condition) ? Object.entries(condition) : [];
  const isKnown = ([name, operand]: [string, unknown]): boolean =>
    /^(?:in|notIn|arrayContains)$/.test(name)
      ? Array.isArray(operand)
      : name === "neq" || (/^[gl]te?$/.test(name) && typeof operand === "number");
  return condition === null || (operators.length > 0 && operators.every(isKnown));
}

const QUIRKS: Record<string, (store: Adapter) => Quirks> = {
  azure_aisearch: () => ({
    refusal: "Azure AI Search keeps only the metadata keys source and attributes",
  }),
  cloudflare_vectorize: () => ({ ...BY_KEY, takesLists: false, mostHits: 20 }),
  // k may not pass num_candidates.
  elasticsearch: ({ candidates }) => ({ ...BY_KEY, mostHits: candidates ?? 200 }),
  faiss: () => IN_PROCESS,
  // Its `delete` removes the whole index.
  hnswlib: () => ({ ...BY_FUNCTION, cannotDelete: true }),
  lancedb: () => ({ ...IN_PROCESS, columns: "fixed" }),
  memory: () => BY_FUNCTION,
  // The adapter asks for ten times k candidates, of at most 10,000.
  mongodb_atlas: () => ({
    ...BY_KEY,
    mostHits: 1000,
    options: ["includeEmbeddings", "postFilterPipeline"],
  }),
  neo4jvector: () => ({ cannotDelete: true }),
  opensearch: () => ({ cannotDelete: true }),
  pgvector: () => ({
    ...BY_KEY,
    understands: (native) => isRecord(native) && Object.values(native).every(isPgvectorCondition),
  }),
  pinecone: () => ({ ...BY_KEY, mostHits: 1000, options: ["namespace"] }),
  prisma: () => ({ cannotDelete: true, columns: "unknown" }),
  weaviate: () => ({ filtersFirst: true, columns: "unknown" }),

  // It takes one key in a filter.
  chroma: () => ({
    filtersFirst: true,
    filterOf(values, native) {
      const conditions = Object.entries({ ...values, ...native }).map(([key, value]) => ({
        [key]: value,
      }));
      return conditions.length === 1 ? conditions[0] : { $and: conditions };
    },
  }),

  // It makes ids of its own, and does not tell them.
  milvus: (store) => ({
    filtersFirst: true,
    columns: "fixed",
    deleteVersions: (versions) =>
      store.delete({ filter: `passageVersion in ${JSON.stringify(versions)}` }),
  }),

  qdrant: ({ metadataPayloadKey = "metadata" }) => ({
    ...BY_KEY,
    options: ["must", "should", "must_not"],
    filterOf(values, native) {
      // It matches no fractions.
      const entries = Object.entries(values).filter(
        ([, value]) => typeof value !== "number" || Number.isInteger(value),
      );
      return (
        native ?? {
          must: entries.map(([key, value]) => ({
            key: `${metadataPayloadKey}.${key}`,
            match: { value },
          })),
        }
      );
    },
  }),

  // It takes no ids, and gives those of deleted rows to new ones. It filters after its top k, so values would save nothing.
  libsql: (store) => ({
    options: ["sql"],
    filterOf: (_values, native) => native,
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
    filtersFirst: true,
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
    ...BY_KEY,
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
  return Object.hasOwn(QUIRKS, type)
    ? QUIRKS[type](store as Adapter)
    : { columns: "unknown", options: ["namespace"] };
}
