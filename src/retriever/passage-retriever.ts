import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { BaseRetriever } from "@langchain/core/retrievers";
import type { BaseRetrieverInput } from "@langchain/core/retrievers";
import { ensureConfig } from "@langchain/core/runnables";
import type { RunnableConfig } from "@langchain/core/runnables";
import { InMemoryStore } from "@langchain/core/stores";
import type { BaseStore } from "@langchain/core/stores";
import type { VectorStoreInterface } from "@langchain/core/vectorstores";
import type { TextSplitter } from "@langchain/textsplitters";
import { Pacer } from "../chunking/pacer.js";
import { Plan } from "../chunking/plan.js";
import {
  checkCount,
  checkFlag,
  checkFunction,
  checkOptions,
  checkText,
  checkWhole,
  invalid,
  isRecord,
} from "../core/checks.js";
import { storable } from "../documents/documents.js";
import { checkDocuments } from "../documents/inputs.js";
import { keyOf } from "../documents/locate.js";
import { freeKeys, locKeyOf, locOf } from "../documents/metadata-keys.js";
import type { Metadata } from "../documents/metadata-keys.js";
import type { EncodingName } from "../measures/encodings.js";
import type { LengthFunction } from "../measures/length-calls.js";
import type { AnyTokenizer } from "../measures/own-tokenizer.js";
import { AdaptiveTextSplitter } from "../splitters/adaptive-text-splitter.js";
import { readSchema } from "./columns.js";
import { Filters } from "./filters.js";
import type { Limits, Where } from "./filters.js";
import { Indexer } from "./indexer.js";
import { passagesOf } from "./passages.js";
import type { Passage } from "./passages.js";
import { Records, hashOf, manifestKey } from "./records.js";
import { Remover } from "./remover.js";
import { rerank } from "./rerank.js";
import { scoresOf } from "./scores.js";
import { Search } from "./search.js";
import { Vectors } from "./vectors.js";

export interface PassageRetrieverFields extends BaseRetrieverInput {
  vectorstore: VectorStoreInterface;
  /** The most that the passages for one query measure together. Default 4000. */
  budget?: number;
  /** Holds the text. Default: in memory. */
  byteStore?: BaseStore<string, Uint8Array>;
  /** Cuts the bodies that are searched. Default: adaptive, 300 characters with context, no overlap. */
  splitter?: TextSplitter;
  /** How many bodies the vector store is asked for. Default 50. */
  k?: number;
  /** Raise the bodies that have the question's words in them or near them. Default true. */
  rerank?: boolean;
  /** Handed to the vector store. A function, and plain values, are checked on each Document too. */
  filter?: VectorStoreInterface["FilterType"];
  /** Lets a Document through by its metadata, on any store. */
  where?: Where;
  /** An example value for each key to filter by. Default: the flat keys of the first Documents. */
  filterKeys?: Record<string, string | number | boolean | unknown[]>;
  /** How many bodies go to the vector store in one call. Default 100. */
  batchSize?: number;
  encodingName?: EncodingName;
  tokenizer?: AnyTokenizer;
  lengthFunction?: LengthFunction;
}

/** What `config.configurable` may hold. */
interface CallOptions extends Limits {
  budget?: number;
}

const CALL = Symbol("call");

function checkIds(ids: unknown): string[] {
  if (!Array.isArray(ids)) throw invalid("ids", "an array of strings", ids);
  return Array.from(ids, (id, index) => checkText(`ids[${index}]`, id));
}

function checkMetadata({ metadata }: DocumentInterface, index: number): void {
  try {
    if (isRecord(metadata ?? {})) return void JSON.stringify(metadata);
  } catch {
    // Reported below.
  }
  throw invalid(`documents[${index}].metadata`, "an object that JSON can hold", metadata);
}

function documentOf({ first, last, text }: Passage, theirs: Metadata): Document {
  const loc: Metadata = {
    ...locOf(theirs),
    lines: { from: first.lines.from, to: last.lines.to },
    chars: { from: first.start, to: first.start + text.length },
  };
  if (first.pages && last.pages)
    Object.assign(loc, {
      pageNumber: first.pages.from,
      pages: { from: first.pages.from, to: last.pages.to },
    });
  const metadata = { ...theirs, [locKeyOf(theirs)]: loc };
  if (first.headings !== undefined)
    metadata[freeKeys(theirs, ["headings"])[0]] = storable(first.headings);
  return new Document({ pageContent: text, metadata });
}

/** Searches small bodies, and returns passages that are shaped to the question. */
export class PassageRetriever extends BaseRetriever {
  static override lc_name(): string {
    return "PassageRetriever";
  }

  lc_namespace = ["segmenting_text_splitters", "retriever"];
  readonly vectorstore: VectorStoreInterface;
  readonly byteStore: BaseStore<string, Uint8Array>;
  budget: number;
  k: number;
  rerank: boolean;
  filter?: VectorStoreInterface["FilterType"];
  where?: Where;
  /** @internal */
  private readonly [CALL]?: CallOptions;
  /** @internal */
  private readonly filterKeys: string[];
  /** @internal */
  private readonly vectors: Vectors;
  /** @internal */
  private readonly remover: Remover;
  /** @internal */
  private readonly records: Records;
  /** @internal */
  private readonly indexer: Indexer;
  /** @internal */
  private readonly plan: Plan;
  /** @internal Writes take turns, so that the later of two for one id wins. */
  private writes: Promise<unknown> = Promise.resolve();

  constructor(fields: PassageRetrieverFields) {
    super(checkOptions(fields));
    const { vectorstore, encodingName, tokenizer, lengthFunction, filterKeys } = fields;
    const splitter =
      fields.splitter ??
      new AdaptiveTextSplitter({ chunkSize: 300, chunkOverlap: 0, prependContext: true });
    this.vectorstore = vectorstore;
    this.byteStore = fields.byteStore ?? new InMemoryStore<Uint8Array>();
    for (const [name, part, method] of [
      ["vectorstore", vectorstore, "similaritySearch"],
      ["byteStore", this.byteStore, "mget"],
      ["splitter", splitter, "splitText"],
    ] as const)
      checkFunction(`${name}.${method}`, Reflect.get(Object(part) as object, method));
    if (!isRecord(filterKeys ?? {})) throw invalid("filterKeys", "an object", filterKeys);
    this.budget = checkWhole("budget", fields.budget ?? 4000, 1);
    this.k = checkWhole("k", fields.k ?? 50, 1);
    this.rerank = checkFlag("rerank", fields.rerank ?? true);
    this.filter = fields.filter;
    this.where = fields.where ?? undefined;
    if (this.where !== undefined) checkFunction("where", this.where);
    this.filterKeys = Object.keys(filterKeys ?? {});
    this.plan = new Plan({ encodingName, tokenizer, lengthFunction });
    this.records = new Records(this.byteStore);
    const batchSize = checkWhole("batchSize", fields.batchSize ?? 100, 1);
    this.vectors = new Vectors(vectorstore, batchSize);
    this.remover = new Remover(this.records, this.vectors);
    this.indexer = new Indexer({
      vectors: this.vectors,
      remover: this.remover,
      records: this.records,
      splitter,
      batchSize,
      filterKeys,
    });
  }

  /**
   * Adds Documents, or replaces those with the same ids, and gives the ids. A Document without an
   * `id` gets one from its text and metadata.
   */
  async addDocuments(
    documents: DocumentInterface[],
    { ids, signal }: { ids?: string[]; signal?: AbortSignal } = {},
  ): Promise<string[]> {
    const checked = checkDocuments(documents);
    checked.forEach(checkMetadata);
    if (ids !== undefined && checkIds(ids).length !== checked.length) {
      throw invalid("The count of ids", `${checked.length}, one for each Document`, ids.length);
    }
    const work = async (): Promise<string[]> => {
      const all: string[] = [];
      for (const [index, { id, pageContent, metadata }] of checked.entries())
        all.push(String(ids?.[index] ?? id ?? (await hashOf(keyOf({ metadata }, pageContent)))));
      await this.indexer.add(new Map(all.map((id, index) => [id, checked[index]])), signal);
      return all;
    };
    return new Pacer(signal).wait(this.inTurn(work));
  }

  /** No passage of these Documents comes back. If a store fails, it rejects, and a repeat finishes. */
  async deleteDocuments(ids: string[]): Promise<void> {
    const checked = checkIds(ids);
    return this.inTurn(async () =>
      this.remover.deleteDocuments(await Promise.all(checked.map(manifestKey))),
    );
  }

  /** `deleteDocuments`, as LangChain's `index()` calls it. */
  async delete(params: { ids: string[] }): Promise<void> {
    return this.deleteDocuments(params?.ids);
  }

  /** Removes all that no current version owns, and gives the number of such versions. Nobody may be writing. */
  async cleanUp(): Promise<number> {
    return this.inTurn(() => this.remover.cleanUp());
  }

  /** `config.configurable` may hold a `filter`, `where` and `budget` for this call. */
  override async invoke(query: string, options?: RunnableConfig): Promise<DocumentInterface[]> {
    const { signal, configurable } = ensureConfig(options);
    const call: CallOptions = configurable ?? {};
    const isOwn = (call.filter ?? call.where ?? call.budget ?? null) !== null;
    // The private members of a subclass cannot be read through a view.
    const isSubclassed = this._getRelevantDocuments !== BASE._getRelevantDocuments;
    // LangChain hands no config on. A view of the retriever carries it, and the fields as they are now.
    const { filter, where, budget } = this;
    const view = Object.assign(Object.create(this) as this, {
      filter,
      where,
      budget,
      [CALL]: call,
    });
    return new Pacer(signal).wait(
      super.invoke.call(isOwn || !isSubclassed ? view : this, query, options),
    );
  }

  override async _getRelevantDocuments(
    query: string,
    runManager?: CallbackManagerForRetrieverRun,
  ): Promise<Document[]> {
    const { vectors, records, filter, where, [CALL]: call = {} } = this;
    const budget = checkWhole("budget", call.budget ?? this.budget, 1);
    const k = checkWhole("k", this.k, 1);
    checkText("query", query);
    const plan = await this.plan.load();
    const schema = await readSchema(records);
    const filters = new Filters({ filter, where }, call, schema, this.filterKeys, vectors.quirks);
    const search = new Search(vectors, records, schema, filters);
    const scored = scoresOf(await search.hits(query, k, runManager));
    if (checkFlag("rerank", this.rerank)) rerank(scored, query);
    const sizeOf = async (text: string): Promise<number> =>
      checkCount("The result of lengthFunction", await plan.sizeOf(text));
    return (await passagesOf(scored, budget, sizeOf)).map((passage) =>
      documentOf(passage, search.manifests.get(passage.owner)?.metadata ?? {}),
    );
  }

  /** @internal */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.writes.then(work);
    this.writes = result.catch(() => undefined);
    return result;
  }
}

const BASE = PassageRetriever.prototype;
