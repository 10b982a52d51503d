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
  checkFunction,
  checkOptions,
  checkText,
  checkWhole,
  invalid,
  isRecord,
} from "../core/checks.js";
import { storable } from "../documents/documents.js";
import { checkDocuments, keyOf } from "../documents/locate.js";
import { freeKeys, locKeyOf, locOf } from "../documents/metadata-keys.js";
import type { Metadata } from "../documents/metadata-keys.js";
import type { EncodingName } from "../measures/encodings.js";
import type { LengthFunction } from "../measures/length-calls.js";
import type { AnyTokenizer } from "../measures/own-tokenizer.js";
import { AdaptiveTextSplitter } from "../splitters/adaptive-text-splitter.js";
import type { Body } from "./bodies.js";
import { readAddress } from "./columns.js";
import type { Address } from "./columns.js";
import { Indexer } from "./indexer.js";
import { BACKWARD_REACH, FORWARD_REACH, passagesOf } from "./passages.js";
import type { Hit, Passage } from "./passages.js";
import { Records, blockKeysBetween, hashOf } from "./records.js";
import type { Manifest } from "./records.js";

export interface PassageRetrieverFields extends BaseRetrieverInput {
  vectorstore: VectorStoreInterface;
  /** The most that the passages for one query measure together. Default 4000. */
  budget?: number;
  /** Holds the text. Default: in memory. */
  byteStore?: BaseStore<string, Uint8Array>;
  /** Cuts the bodies that are searched. Default: adaptive, 200 characters with context, no overlap. */
  splitter?: TextSplitter;
  /** How many bodies the vector store is asked for. Default 50. */
  k?: number;
  /** Handed to the vector store as it is. */
  filter?: VectorStoreInterface["FilterType"];
  /** An example value for each key to filter by. Default: the flat keys of the first Documents. */
  filterKeys?: Record<string, string | number | boolean>;
  /** How many bodies go to the vector store in one call. Default 100. */
  batchSize?: number;
  encodingName?: EncodingName;
  tokenizer?: AnyTokenizer;
  lengthFunction?: LengthFunction;
}

/** The most hits that a store is asked for, when it is full of versions that it could not delete. */
const MOST_HITS = 10_000;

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
  filter?: VectorStoreInterface["FilterType"];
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
      new AdaptiveTextSplitter({ chunkSize: 200, chunkOverlap: 0, prependContext: true });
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
    this.filter = fields.filter;
    this.plan = new Plan({ encodingName, tokenizer, lengthFunction });
    this.records = new Records(this.byteStore);
    const batchSize = checkWhole("batchSize", fields.batchSize ?? 100, 1);
    this.indexer = new Indexer({
      vectorstore,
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

  /** No passage of these Documents comes back, even from a store that cannot delete. */
  async deleteDocuments(ids: string[]): Promise<void> {
    const checked = checkIds(ids);
    return this.inTurn(() => this.indexer.delete(checked));
  }

  override async invoke(query: string, options?: RunnableConfig): Promise<DocumentInterface[]> {
    return new Pacer(ensureConfig(options).signal).wait(super.invoke(query, options));
  }

  override async _getRelevantDocuments(
    query: string,
    runManager?: CallbackManagerForRetrieverRun,
  ): Promise<Document[]> {
    const budget = checkWhole("budget", this.budget, 1);
    const plan = await this.plan.load();
    const manifests = new Map<string, Manifest | undefined>();
    const hits = await this.neighbourhoodsOf(
      await this.search(checkText("query", query), manifests, runManager),
    );
    const sizeOf = async (text: string): Promise<number> =>
      checkCount("The result of lengthFunction", await plan.sizeOf(text));
    const passages = await passagesOf(hits, budget, sizeOf);
    return passages.map((passage) =>
      documentOf(passage, manifests.get(passage.owner)?.metadata ?? {}),
    );
  }

  /** @internal */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.writes.then(work);
    this.writes = result.catch(() => undefined);
    return result;
  }

  /** @internal The top `k` bodies of current versions. It fills `manifests` on its way. */
  private async search(
    query: string,
    manifests: Map<string, Manifest | undefined>,
    runManager?: CallbackManagerForRetrieverRun,
  ): Promise<Address[]> {
    const k = checkWhole("k", this.k, 1);
    for (let asked = k; ; asked = Math.min(4 * asked, MOST_HITS)) {
      const found = await this.vectorstore.similaritySearch(
        query,
        asked,
        this.filter,
        runManager?.getChild("vectorstore"),
      );
      const addresses = found.flatMap(({ metadata }) => readAddress(metadata ?? {}) ?? []);
      const keys = [...new Set(addresses.map(({ passageDocument }) => passageDocument))].filter(
        (key) => !manifests.has(key),
      );
      (await this.records.read<Manifest>(keys)).forEach((manifest, index) =>
        manifests.set(keys[index], manifest),
      );
      const current = addresses.filter(
        ({ passageDocument, passageVersion }) =>
          manifests.get(passageDocument)?.version === passageVersion,
      );
      if (current.length >= k || found.length < asked || asked >= MOST_HITS)
        return current.slice(0, k);
    }
  }

  /** @internal */
  private async neighbourhoodsOf(addresses: Address[]): Promise<Hit[]> {
    const keysOf = ({ passageVersion, passageCentre }: Address): string[] =>
      blockKeysBetween(
        passageVersion,
        passageCentre - BACKWARD_REACH,
        passageCentre + 1 + FORWARD_REACH,
      );
    const keys = [...new Set(addresses.flatMap(keysOf))];
    const blocks = new Map(
      (await this.records.read<Body[]>(keys)).map((bodies, index) => [keys[index], bodies]),
    );
    return addresses.map((address) => ({
      owner: address.passageDocument,
      centre: address.passageCentre,
      around: keysOf(address).flatMap((key) => blocks.get(key) ?? []),
    }));
  }
}
