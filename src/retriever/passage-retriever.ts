import { CallbackManager, parseCallbackConfigArg } from "@langchain/core/callbacks/manager";
import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import type { Document, DocumentInterface } from "@langchain/core/documents";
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
import { checkDocuments } from "../documents/inputs.js";
import { keyOf } from "../documents/fingerprint.js";
import { AdaptiveTextSplitter } from "../splitters/adaptive-text-splitter.js";
import { warn, warnOnce } from "../core/warnings.js";
import { Answers } from "./answers.js";
import { Calls } from "./calls.js";
import type { Call, Scope } from "./calls.js";
import { isPlainObject } from "./conditions.js";
import { Filters } from "./filters.js";
import { Indexer, storedMetadataOf } from "./indexer.js";
import { copyOfFilter, isFilterObject } from "./native-filters.js";
import { SETTINGS } from "./options.js";
import type {
  AddDocumentsOptions,
  Limit,
  PassageFilter,
  PassageRetrieverFields,
  Settings,
  Where,
} from "./options.js";
import { hasArrowFields, mayHavePrivateMembers } from "./origin-use.js";
import { documentOf, passagesOf } from "./passages.js";
import { Question } from "./question.js";
import { Records, hashOf, manifestKey } from "./records.js";
import { Remover } from "./remover.js";
import { rerank } from "./rerank.js";
import { scoresOf } from "./scores.js";
import { Search } from "./search.js";
import { Vectors } from "./vectors.js";
import { keysSetOn, makeCallLocal, redirectFunctions, setOwn, writeThrough } from "./views.js";
import { checkNew, checkStored, writeFiltersOf } from "./write-limits.js";
import type { WriteFilters } from "./write-limits.js";

/** Holds the filters of a view, and the call that it was made for or in. */
const SCOPE = Symbol("scope");
/** Holds the retriever that a view was made from. Only that one has a subclass's `#private` members. */
const ORIGIN = Symbol("origin");
/** Holds the calls of a retriever and its views. */
const CALLS = Symbol("calls");
/** Holds how each passage was found, to check a subclass's answers. */
const ANSWERS = Symbol("answers");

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

const ownLimitOf = ({ filter, where }: Settings): Limit => ({ name: "filter", filter, where });

/**
 * Searches small pieces of your Documents, and joins the best neighbours into passages.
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
  /** Holds the vectors of the pieces that are searched. */
  readonly vectorstore: VectorStoreInterface;
  /** Holds the text. Default: in memory. */
  readonly byteStore: BaseStore<string, Uint8Array>;
  /** The most that the passages for one query measure together. Default 4000. */
  budget: number;
  /** How many pieces the vector store is asked for. Default 50. */
  k: number;
  /** Whether a piece ranks higher if the question's words occur in it or near it. Default true. */
  rerank: boolean;
  /** Holds for every query: plain values, MongoDB's operators, a function, or a filter in the store's own form. Default: none. */
  filter?: VectorStoreInterface["FilterType"];
  /** Lets a Document through by its metadata. Default: none. */
  where?: Where;
  /** Lets a hit through by the store's own score, which is a similarity or a distance. Default: none. */
  whereScore?: (score: number) => boolean | Promise<boolean>;
  /** Whether a query without any filter is an error. Default false. */
  requireFilter: boolean;
  /** Whether a retriever from `withFilter` writes only the Documents that it owns. Default false. */
  limitWrites: boolean;
  /** @internal */
  private readonly [SCOPE]?: Scope;
  /** @internal */
  private readonly [ORIGIN]?: this;
  /** @internal */
  private readonly [CALLS] = new Calls();
  /** @internal */
  private readonly [ANSWERS]: Answers;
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
    if (vectorstore === undefined && "vectorStore" in fields)
      throw new TypeError(
        "The option is spelled vectorstore, as in LangChain's retrievers, and not vectorStore.",
      );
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
    this.filter = copyOfFilter(fields.filter);
    this.where = fields.where ?? undefined;
    if (this.where !== undefined) checkFunction("where", this.where);
    this.whereScore = fields.whereScore ?? undefined;
    if (this.whereScore !== undefined) checkFunction("whereScore", this.whereScore);
    // A subclass may have an option of this name.
    if (new.target.prototype === BASE && (Reflect.get(fields, "scoreThreshold") ?? null) !== null)
      warn(
        "scoreThreshold has no effect on this PassageRetriever. Use whereScore, such as " +
          "(score) => score >= 0.4 for a similarity, or (score) => score <= 0.6 for a distance.",
      );
    this.requireFilter = checkFlag("requireFilter", fields.requireFilter ?? false);
    this.limitWrites = checkFlag("limitWrites", fields.limitWrites ?? false);
    this.plan = new Plan({ encodingName, tokenizer, lengthFunction });
    this.records = new Records(this.byteStore);
    const batchSize = checkWhole("batchSize", fields.batchSize ?? 100, 1);
    this.vectors = new Vectors(vectorstore, batchSize);
    this[ANSWERS] = new Answers(this.vectors.quirks);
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
    const filters = this.writeFilters();
    const work = async (): Promise<string[]> => {
      const all = checked.map(({ id, pageContent, metadata }, index) => {
        const given = String(ids?.[index] ?? id ?? "");
        return given === "" ? hashOf(keyOf({ metadata }, pageContent)) : given;
      });
      const byId = new Map(all.map((id, index) => [id, checked[index]]));
      if (filters !== undefined) {
        for (const [id, document] of byId)
          await checkNew(filters, id, storedMetadataOf(document), document.pageContent);
        await checkStored(filters, this.records, all, "replace");
      }
      await this.indexer.add(byId, checkFlag("force", force ?? false), signal);
      return all;
    };
    return new Pacer(signal).wait(this.inTurn(work));
  }

  /**
   * Deletes Documents by their ids. If a store fails, the call rejects, and calling it again
   * finishes the work.
   */
  async deleteDocuments(ids: string[]): Promise<void> {
    const checked = checkIds(ids);
    const filters = this.writeFilters();
    return this.inTurn(async () => {
      if (filters !== undefined) await checkStored(filters, this.records, checked, "delete");
      await this.remover.deleteDocuments(checked.map(manifestKey));
    });
  }

  /** Does what `deleteDocuments` does, in the form that LangChain's `index()` calls. */
  async delete(params: Record<"ids", string[]>): Promise<void> {
    return this.deleteDocuments(params?.ids);
  }

  /**
   * Removes the rows and records that failed writes have left behind, and gives the number of
   * versions that it removed. Call it only while no process is writing. With `limitWrites`, it is an
   * error on a retriever from `withFilter`.
   */
  async cleanUp(): Promise<number> {
    if (this.writeLimits().length > 0)
      throw new Error(
        "limitWrites is on, and cleanUp touches every customer's Documents. " +
          "Call it on the retriever that you constructed, while nobody is writing.",
      );
    return this.inTurn(() => this.remover.cleanUp());
  }

  /**
   * Gives a retriever over the same stores that finds only the Documents that pass `filter`. It can be
   * narrowed further and never widened, and it keeps its filter inside a tool or another retriever.
   */
  withFilter(filter: PassageFilter): this {
    if (!isFilterObject(filter) && typeof filter !== "function")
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
    // LangChain's tools and wrapping retrievers pass a callback manager in place of the options.
    // Its parser takes anything with a `name` for one, which would drop the filter of such a config.
    const isConfig = isPlainObject(options as unknown) || options?.configurable !== undefined;
    const config: RunnableConfig = ensureConfig(
      isConfig ? options : parseCallbackConfigArg(options),
    );
    const { callbacks } = config;
    const parentRunId = Array.isArray(callbacks) ? undefined : callbacks?.getParentRunId?.();
    const calls = this[CALLS];
    const { filter, where, budget } = (config.configurable ?? {}) as Settings;
    const added = { name: "configurable.filter", filter: copyOfFilter(filter), where };
    const known = calls.withRunId(parentRunId);
    const hasFilter = (filter ?? where ?? null) !== null;
    const scope = calls.scopeFor(this[SCOPE], hasFilter ? [added] : [], known);
    const call = this.callFor(scope, budget);
    calls.hasHadFilters ||= call.limits.length > 0 && this._getRelevantDocuments !== BASE_SEARCH;
    // An override that asks a view from outside its call, such as a public one, means to add its passages.
    const isAside = scope.call === undefined && (known ?? calls.current) !== undefined;
    const passages = await new Pacer(config.signal).wait(this.traced(query, config, call));
    if (isAside) this[ANSWERS].release(passages);
    return passages;
  }

  /** Does the work of `invoke`. A subclass may override it, as in LangChain. */
  override async _getRelevantDocuments(
    query: string,
    runManager?: CallbackManagerForRetrieverRun,
  ): Promise<Document[]> {
    return this[CALLS].tie(runManager, this[SCOPE], async ({ call, limits }) => {
      // An `invoke` without an override has copied all its settings already.
      const isOverridden = this._getRelevantDocuments !== BASE_SEARCH;
      const settings = call && !isOverridden ? call.settings : this.settingsIn(call);
      // If the retriever's fields cannot follow a call, an arrow field sets `filter` on the retriever itself.
      const isSetHere =
        call?.sharesFields && (settings.filter !== this.filter || settings.where !== this.where);
      const all = isSetHere ? [...limits, ownLimitOf(this)] : limits;
      const passages = await this.searchForCall(query, settings, all, runManager);
      this[CALLS].noteFound(passages, call);
      return passages;
    });
  }

  /** @internal */
  private async searchForCall(
    query: string,
    settings: Settings,
    limits: Limit[],
    runManager: CallbackManagerForRetrieverRun | undefined,
  ): Promise<Document[]> {
    const { vectors, records } = this;
    const budget = checkWhole("budget", settings.budget, 1);
    const k = checkWhole("k", settings.k, 1);
    const reranks = checkFlag("rerank", settings.rerank);
    const whereScore = settings.whereScore ?? undefined;
    if (whereScore !== undefined) checkFunction("whereScore", whereScore);
    checkText("query", query);
    const filters = new Filters([ownLimitOf(settings), ...limits], vectors.quirks);
    if (settings.requireFilter && filters.isEmpty)
      throw new Error(
        "requireFilter is on, but this query has no filter. Ask retriever.withFilter(values).",
      );
    const plan = await this.plan.load();
    const question = new Question(vectors, query, whereScore, runManager);
    const search = new Search(vectors, records, filters, question);
    const scored = scoresOf(await search.hits(k));
    if (search.warning !== undefined) warnOnce(records, "nothing found", search.warning);
    if (reranks) rerank(scored, query);
    const sizeOf = async (text: string): Promise<number> =>
      checkCount("The result of lengthFunction", await plan.sizeOf(text));
    return (await passagesOf(scored, budget, sizeOf)).map((passage) => {
      const metadata = search.metadata.get(passage.owner) ?? {};
      const document = documentOf(passage, metadata);
      this[ANSWERS].note(document, { limits, native: filters.native, metadata });
      return document;
    });
  }

  /** @internal Copies the fields as they are now: the call's, except for those set on a view made in it. */
  private settingsIn(call: Call | undefined): Settings {
    const origin = this[ORIGIN] ?? this;
    const copyOf = (source: object, keys: readonly string[]): Settings =>
      Object.fromEntries(keys.map((key) => [key, Reflect.get(source, key)]));
    const source = call?.settings ?? this;
    return {
      ...copyOf(source, [...SETTINGS, ...keysSetOn(source, origin)]),
      ...copyOf(this, keysSetOn(this, origin, this[SCOPE]?.call?.settings)),
    };
  }

  /** @internal */
  private callFor({ limits, call: outer }: Scope, budget: number | undefined): Call {
    // A view may outlive the plain call that it was made in, and then follows the retriever again.
    const isOutdated = outer?.isPlain === true && this[CALLS].hasEnded(outer);
    const isNested = outer !== undefined && !isOutdated;
    const settings = this.settingsIn(isNested ? outer : undefined);
    settings.budget = budget ?? settings.budget;
    const isPlain = limits.length === 0 && (budget ?? null) === null && outer?.isPlain !== false;
    return { limits, settings, isPlain, isNested };
  }

  /** @internal Does what LangChain's `invoke` does, but always has a run manager, which stands for the call. */
  private async traced(query: string, config: RunnableConfig, call: Call): Promise<Document[]> {
    const { callbacks, tags, metadata, runId, runName } = config;
    const manager =
      CallbackManager.configure(
        callbacks,
        this.callbacks,
        tags,
        this.tags,
        metadata,
        this.metadata,
        { verbose: this.verbose },
      ) ?? new CallbackManager();
    const run = await manager.handleRetrieverStart(
      this.toJSON(),
      query,
      runId,
      undefined,
      undefined,
      undefined,
      runName,
    );
    try {
      const documents = await this.answer(query, run, call);
      await run.handleRetrieverEnd(documents);
      return documents;
    } catch (error) {
      await run.handleRetrieverError(error);
      throw error;
    }
  }

  /** @internal Calls `_getRelevantDocuments` once, in such a way that its searches find `call`. */
  private async answer(
    query: string,
    run: CallbackManagerForRetrieverRun,
    call: Call,
  ): Promise<Document[]> {
    const calls = this[CALLS];
    calls.register(run, call);
    if (this._getRelevantDocuments === BASE_SEARCH) return this._getRelevantDocuments(query, run);
    const origin = this[ORIGIN] ?? this;
    if (calls.hasAsyncContext) makeCallLocal(origin, Object.keys(call.settings), calls);
    call.sharesFields = !Object.getOwnPropertyDescriptor(origin, "filter")?.get;
    const hasPrivate = mayHavePrivateMembers(origin, BASE);
    if (hasPrivate) call.guesses = 0;
    if (calls.hasHadFilters && (hasPrivate || hasArrowFields(origin))) call.strays = [];
    // A view keeps a call's filters through any queue, but cannot read `#private` members. A plain call
    // needs one only to stay out of the async context of calls that have filters.
    const needsView = call.isPlain
      ? calls.hasAsyncContext && !hasPrivate && calls.hasHadFilters
      : !calls.hasAsyncContext || !hasPrivate;
    const self = needsView ? this.viewFor(call) : origin;
    if (needsView) call.settings = self;
    else if (call.isPlain) call.settings = call.sharesFields ? origin : this.viewFor(call);
    const answer = await calls.serve(call, run.runId, () => self._getRelevantDocuments(query, run));
    await this[ANSWERS].check(answer, call);
    return answer;
  }

  /** @internal The filters of the view or the call that a write comes from, if `limitWrites` is on. */
  private writeLimits(): Limit[] {
    return this.limitWrites ? this[CALLS].scopeFor(this[SCOPE]).limits : [];
  }

  /** @internal */
  private writeFilters(): WriteFilters | undefined {
    const limits = this.writeLimits();
    if (limits.length === 0) return undefined;
    return writeFiltersOf(ownLimitOf(this), limits, this.vectors.quirks);
  }

  /** @internal A view that is made inside a call keeps that call's filters. */
  private viewWith(limit: Limit): this {
    const added = { ...limit, filter: copyOfFilter(limit.filter) };
    return this.viewOf(this[CALLS].scopeFor(this[SCOPE], [added]));
  }

  /** @internal The `this` of an override. What a plain call sets on it is the retriever's too. */
  private viewFor(call: Call): this {
    const view = this.viewOf({ limits: call.limits, call });
    if (call.isPlain) writeThrough(view, this[ORIGIN] ?? this, call, this[CALLS]);
    else for (const [key, value] of Object.entries(call.settings)) setOwn(view, key, value);
    return view;
  }

  /** @internal */
  private viewOf(scope: Scope): this {
    const origin = this[ORIGIN] ?? this;
    const view = Object.assign(Object.create(this) as this, { [SCOPE]: scope, [ORIGIN]: origin });
    redirectFunctions(view, origin, [...SETTINGS, ...keysSetOn(this, origin)], this[CALLS], scope);
    return view;
  }

  /**
   * @internal A second `withConfig` on LangChain's binding would replace the bound filter. So the
   * binding hands that call back to our `withConfig`, which adds to it.
   */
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

// This is outside the class, because esbuild renames a class whose body refers to its own name.
const BASE = PassageRetriever.prototype;

const BASE_SEARCH: unknown = Reflect.get(BASE, "_getRelevantDocuments");
