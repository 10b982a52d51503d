import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { BaseRetriever } from "@langchain/core/retrievers";
import { ensureConfig, mergeConfigs } from "@langchain/core/runnables";
import type { Runnable, RunnableConfig } from "@langchain/core/runnables";
import { InMemoryStore } from "@langchain/core/stores";
import type { BaseStore } from "@langchain/core/stores";
import type { VectorStoreInterface } from "@langchain/core/vectorstores";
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
import { keyOf } from "../documents/fingerprint.js";
import { freeKeys, locKeyOf, locOf } from "../documents/metadata-keys.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { AdaptiveTextSplitter } from "../splitters/adaptive-text-splitter.js";
import { Filters } from "./filters.js";
import { Indexer } from "./indexer.js";
import type {
  AddDocumentsOptions,
  Limit,
  PassageFilter,
  PassageRetrieverFields,
  Where,
} from "./options.js";
import { passagesOf } from "./passages.js";
import type { Passage } from "./passages.js";
import { Records, hashOf, manifestKey } from "./records.js";
import { Remover } from "./remover.js";
import { rerank } from "./rerank.js";
import { scoresOf } from "./scores.js";
import { Search } from "./search.js";
import { Vectors } from "./vectors.js";

/** Holds what a view of a retriever adds to it: the limits of `withFilter` or of one call. */
const LIMITS = Symbol("limits");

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

/**
 * Searches small bodies, and returns passages that are shaped to the question.
 *
 * @example
 * ```ts
 * import type { VectorStore } from "@langchain/core/vectorstores";
 * import { PassageRetriever } from "segmenting-text-splitters/retriever";
 *
 * declare const vectorstore: VectorStore;
 * const retriever = new PassageRetriever({ vectorstore });
 * await retriever.addDocuments([{ pageContent: "Guests moor for free.", metadata: {} }]);
 * const passages = await retriever.invoke("What do guests pay?");
 * ```
 */
export class PassageRetriever extends BaseRetriever {
  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "PassageRetriever";
  }

  /** Where LangChain's traces place this class. */
  lc_namespace = ["segmenting_text_splitters", "retriever"];
  /** Holds the vectors of the bodies that are searched. */
  readonly vectorstore: VectorStoreInterface;
  /** Holds the text. Default: in memory. */
  readonly byteStore: BaseStore<string, Uint8Array>;
  /** The most that the passages for one query measure together. Default 4000. */
  budget: number;
  /** How many bodies the vector store is asked for. Default 50. */
  k: number;
  /** Whether bodies with the question's words in them or near them are raised. Default true. */
  rerank: boolean;
  /** Holds for every query: plain values, a function, or a filter in the store's own form. Default: none. */
  filter?: VectorStoreInterface["FilterType"];
  /** Lets a Document through by its metadata. Default: none. */
  where?: Where;
  /** Whether a query without any filter is an error. Default false. */
  requireFilter: boolean;
  /** @internal */
  private readonly [LIMITS]: Limit[] = [];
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
  private readonly writes = { last: Promise.resolve() as Promise<unknown> };

  /** Checks the options. A bad one throws an error that names it and its value. */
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
    this.requireFilter = checkFlag("requireFilter", fields.requireFilter ?? false);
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
    { ids, signal, force }: AddDocumentsOptions = {},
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
      await this.indexer.add(
        new Map(all.map((id, index) => [id, checked[index]])),
        checkFlag("force", force ?? false),
        signal,
      );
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

  /** Does what `deleteDocuments` does, in the form that LangChain's `index()` calls. */
  async delete(params: Record<"ids", string[]>): Promise<void> {
    return this.deleteDocuments(params?.ids);
  }

  /** Removes all that no current version owns, and gives the number of such versions. Nobody may be writing. */
  async cleanUp(): Promise<number> {
    return this.inTurn(() => this.remover.cleanUp());
  }

  /**
   * Gives a retriever over the same stores that finds only the Documents that pass `filter`. It can be
   * narrowed further and never widened, and it keeps its filter inside a tool or another retriever.
   */
  withFilter(filter: PassageFilter): this {
    if (!isRecord(filter) && typeof filter !== "function")
      throw invalid("withFilter", "given values or a function", filter);
    const copy = typeof filter === "function" ? filter : { ...filter };
    return this.viewWith({ name: "withFilter", filter: copy });
  }

  /** Binds a config, as in LangChain. A call adds to a bound `filter` or `where`, and cannot replace it. */
  override withConfig(config: Partial<RunnableConfig>): Runnable<string, DocumentInterface[]> {
    const { filter, where, ...configurable } = (config.configurable ?? {}) as Partial<Limit>;
    if ((filter ?? where ?? null) === null) return this.bindingOf(config);
    const view = this.viewWith({ name: "configurable.filter", filter, where });
    return view.bindingOf({ ...config, configurable });
  }

  /** Gives the passages for a query, best first. `configurable` may hold a `filter`, `where` and `budget`. */
  override async invoke(query: string, options?: RunnableConfig): Promise<DocumentInterface[]> {
    const { signal, configurable } = ensureConfig(options);
    const { filter, where, budget } = (configurable ?? {}) as Partial<Limit & { budget: number }>;
    // The private members of a subclass cannot be read through a view.
    const isSubclassed = this._getRelevantDocuments !== BASE._getRelevantDocuments;
    // LangChain hands no config on. A view of the retriever carries it, and the fields as they are now.
    const view = Object.assign(this.viewWith({ name: "configurable.filter", filter, where }), {
      filter: this.filter,
      where: this.where,
      budget: budget ?? this.budget,
    });
    const needsView = (filter ?? where ?? budget ?? null) !== null || !isSubclassed;
    return new Pacer(signal).wait(super.invoke.call(needsView ? view : this, query, options));
  }

  /** Does the work of `invoke`. A subclass may override it, as in LangChain. */
  override async _getRelevantDocuments(
    query: string,
    runManager?: CallbackManagerForRetrieverRun,
  ): Promise<Document[]> {
    const { vectors, records, filter, where } = this;
    const budget = checkWhole("budget", this.budget, 1);
    const k = checkWhole("k", this.k, 1);
    checkText("query", query);
    const filters = new Filters(
      [{ name: "filter", filter, where }, ...this[LIMITS]],
      vectors.quirks,
    );
    if (this.requireFilter && filters.isEmpty)
      throw new Error(
        "requireFilter is on, but this query has no filter. Ask retriever.withFilter(values).",
      );
    const plan = await this.plan.load();
    const search = new Search(vectors, records, filters);
    const scored = scoresOf(await search.hits(query, k, runManager));
    if (checkFlag("rerank", this.rerank)) rerank(scored, query);
    const sizeOf = async (text: string): Promise<number> =>
      checkCount("The result of lengthFunction", await plan.sizeOf(text));
    return (await passagesOf(scored, budget, sizeOf)).map((passage) =>
      documentOf(passage, search.metadata.get(passage.owner) ?? {}),
    );
  }

  /** @internal */
  private viewWith(limit: Limit): this {
    return Object.assign(Object.create(this) as this, { [LIMITS]: [...this[LIMITS], limit] });
  }

  /** @internal LangChain's binding would let a second `withConfig` replace a filter, so that comes back here. */
  private bindingOf(config: Partial<RunnableConfig>): Runnable<string, DocumentInterface[]> {
    const withConfig = (more: Partial<RunnableConfig>): unknown =>
      this.withConfig(mergeConfigs(config, more));
    return Object.assign(super.withConfig(config), { withConfig });
  }

  /** @internal */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.writes.last.then(work);
    this.writes.last = result.catch(() => undefined);
    return result;
  }
}

const BASE = PassageRetriever.prototype;
