import type { Document, DocumentInterface } from "@langchain/core/documents";
import { ensureConfig } from "@langchain/core/runnables";
import type { RunnableConfig } from "@langchain/core/runnables";
import { TextSplitter } from "@langchain/textsplitters";
import type { TextSplitterChunkHeaderOptions, TextSplitterParams } from "@langchain/textsplitters";
import type { Chunk } from "../chunking/chunker.js";
import type { ChunkMetadata, Options, SharedOptions } from "../chunking/options.js";
import { Pacer, WORK_PER_CHUNK } from "../chunking/pacer.js";
import { Plan } from "../chunking/plan.js";
import { chunkerFor, cutAll } from "../chunking/run.js";
import { readItems } from "../chunking/stream-reader.js";
import type { TextStream } from "../chunking/stream-reader.js";
import { cutStream } from "../chunking/stream.js";
import { checkOptions, checkText, invalid, isRecord } from "../core/checks.js";
import { cutDocument, splitDocument } from "../documents/split-document.js";
import type { Rewrite } from "../documents/split-document.js";
import type { KeepSeparator, Separator } from "../incisions/separators.js";
import type { Incision } from "../incisions/structure.js";
import type { EncodingName } from "../measures/encodings.js";
import { countCodeUnits } from "../measures/measure.js";
import { isTokenizer } from "../measures/own-tokenizer.js";
import type { Tokenizer } from "../measures/own-tokenizer.js";
import { RECURSIVE, asStrings, overridesStep } from "./langchain-algorithm.js";
import type { Steps } from "./langchain-algorithm.js";
import { planFor } from "./plan-cache.js";
import { chunksOfOverride } from "./overridden-chunks.js";

export interface SegmentingTextSplitterParams
  extends Omit<TextSplitterParams, "keepSeparator">, SharedOptions {
  /** `true` is `"start"`, except that closing punctuation stays with the text that it closes. */
  keepSeparator: KeepSeparator;
}

interface SignalOptions {
  signal?: AbortSignal;
}

type DocumentOptions = TextSplitterChunkHeaderOptions & SignalOptions;

// Our own members have symbols for names, so that no subclass replaces one by chance.
export const CLASS_OPTIONS = Symbol("options");
/** A static member that each class of ours has for itself. */
export const BUILT_IN = Symbol("builtIn");
export const BY_LANGCHAIN = Symbol("byLangChain");
/** Registered, since the retriever is given splitters from other entry points. */
export const CHUNKS_OF = Symbol.for("segmenting-text-splitters.chunksOf");
const CHOSEN_OVERLAP = Symbol("chosenOverlap");
const PLAN = Symbol("plan");
const REWRITE = Symbol("rewrite");

/** What a built-in class adds to the shared options. */
export type ClassOptions = Pick<
  Options,
  "formats" | "topics" | "allowedSpecial" | "disallowedSpecial"
>;

const NO_CLASS_OPTIONS = {
  formats: undefined,
  topics: undefined,
  allowedSpecial: undefined,
  disallowedSpecial: undefined,
};

/** A subclass may have a `tokenizer` of its own kind, such as one for sentences. */
function tokenizerOf(type: object, tokenizer: Tokenizer | undefined): Tokenizer | undefined {
  return Object.hasOwn(type, BUILT_IN) || isTokenizer(tokenizer) ? tokenizer : undefined;
}

function langChainFields(
  type: object,
  fields: Partial<SegmentingTextSplitterParams>,
): TextSplitterParams {
  const tokenizer = tokenizerOf(type, checkOptions(fields).tokenizer);
  const { budget } = new Plan({ ...fields, ...NO_CLASS_OPTIONS, separators: undefined, tokenizer });
  return {
    ...fields,
    chunkSize: Math.floor(Number(fields.chunkSize ?? budget.size)),
    chunkOverlap: budget.overlap,
    // LangChain types this as a boolean, and only tests it for truth.
    keepSeparator: (fields.keepSeparator ?? true) as boolean,
    lengthFunction: fields.lengthFunction ?? countCodeUnits,
  };
}

/** The base of every splitter. A subclass says where a text may be cut; the core picks the cuts. */
export abstract class SegmentingTextSplitter
  extends TextSplitter
  implements SegmentingTextSplitterParams
{
  encodingName?: EncodingName;
  tokenizer?: Tokenizer;
  tailRate: number;
  minChunkSize?: number;
  allowFallback?: boolean;
  stripWhitespace?: boolean;
  countChunkHeader: boolean;
  chunkMetadata: ChunkMetadata;
  splitAtHeadings: number;
  prependContext: boolean;
  skipEmbeddedData: boolean;
  /** @internal The overlap that was chosen for the caller follows `chunkSize` while it is unchanged. */
  private readonly [CHOSEN_OVERLAP]: number | undefined;

  constructor(fields?: Partial<SegmentingTextSplitterParams>) {
    super(langChainFields(new.target, fields ?? {}));
    // A subclass may have a getter of this name.
    if (fields?.tokenizer !== undefined) this.tokenizer = fields.tokenizer;
    this.encodingName = fields?.encodingName ?? undefined;
    this.tailRate = fields?.tailRate ?? 0;
    this.minChunkSize = fields?.minChunkSize;
    this.allowFallback = fields?.allowFallback;
    this.stripWhitespace = fields?.stripWhitespace;
    this.countChunkHeader = fields?.countChunkHeader ?? false;
    this.chunkMetadata = fields?.chunkMetadata ?? "full";
    this.splitAtHeadings = fields?.splitAtHeadings ?? 0;
    this.prependContext = fields?.prependContext ?? false;
    this.skipEmbeddedData = fields?.skipEmbeddedData ?? false;
    this[CHOSEN_OVERLAP] = (fields?.chunkOverlap ?? null) === null ? this.chunkOverlap : undefined;
  }

  /** Where a text may be cut, best place first. `""` allows a cut anywhere as a last resort. */
  protected abstract getSeparators(): Separator[];

  /**
   * Override this to cut with a parser. Its incisions rank above the separators. `source` is the
   * Document's `metadata.source`, if it has one.
   */
  protected getIncisions(text: string, source?: string): Iterable<Incision> | undefined {
    return this[CLASS_OPTIONS]().formats?.of(text, { source }).incisions?.(text);
  }

  /** `options` may be an index, so that this can be handed to `Array.map`. */
  async splitText(text: string, options?: SignalOptions | number): Promise<string[]> {
    const plan = await this[PLAN]().load();
    const pacer = new Pacer((options as SignalOptions | undefined)?.signal);
    checkText("text", text);
    if (overridesStep(this, BASE)) {
      // LangChain's steps measure with `lengthFunction` alone.
      const lengthFunction = { value: (part: string) => plan.sizeOf(part) };
      const steps: unknown = plan.countsTokens ? Object.create(this, { lengthFunction }) : this;
      const pieces = this[BY_LANGCHAIN](text, steps as Steps);
      if (pieces !== undefined) return pacer.wait(pieces);
    }
    const chunker = await chunkerFor(text, plan, pacer);
    return cutAll(chunker, pacer, (piece) => chunker.textOf(piece));
  }

  /** The chunks of a text, with their parts and positions. */
  async splitChunks(text: string, options?: SignalOptions): Promise<Chunk[]> {
    const plan = await this[PLAN]().load();
    const pacer = new Pacer(options?.signal);
    const chunker = await chunkerFor(checkText("text", text), plan, pacer);
    return cutAll(chunker, pacer, (piece) => chunker.chunkOf(piece, false));
  }

  /** The same chunks as `splitChunks`, lazily, from a string or a stream of strings or UTF-8. */
  async *streamChunks(source: TextStream, options?: SignalOptions): AsyncGenerator<Chunk> {
    yield* cutStream(source, await this[PLAN]().load(), new Pacer(options?.signal));
  }

  override async createDocuments(
    texts: string[],
    metadatas: DocumentInterface["metadata"][] | DocumentInterface["metadata"] = [],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    if (!Array.isArray(texts)) throw invalid("texts", "an array of strings", texts);
    if (typeof metadatas !== "object" || metadatas === null) {
      throw invalid("metadatas", "an array, or one object for all texts", metadatas);
    }
    const plan = await this[PLAN](options).load();
    const pacer = new Pacer(options.signal);
    const rewrite = this[REWRITE](plan, pacer);
    const documents: Document[] = [];
    for (let index = 0; index < texts.length; index++) {
      const pageContent = checkText(`texts[${index}] (a Document's pageContent)`, texts[index]);
      const metadata: unknown = Array.isArray(metadatas) ? metadatas[index] : metadatas;
      const input = { pageContent, metadata } as DocumentInterface;
      for (const chunk of await splitDocument(input, plan, pacer, { rewrite }))
        documents.push(chunk);
    }
    return documents;
  }

  override async splitDocuments(
    documents: Document[],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    if (!Array.isArray(documents)) throw invalid("documents", "an array of Documents", documents);
    documents.forEach(checkDocument);
    return super.splitDocuments(documents, options);
  }

  override async transformDocuments(
    documents: Document[],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    return this.splitDocuments(documents, options);
  }

  override async invoke(
    documents: DocumentInterface[],
    config?: Partial<RunnableConfig>,
  ): Promise<Document[]> {
    return this.transformDocuments(documents, { signal: ensureConfig(config).signal });
  }

  /** The same Documents as `splitDocuments`, holding one input Document at a time. */
  async *streamDocuments(
    documents: Iterable<DocumentInterface> | AsyncIterable<DocumentInterface>,
    options: DocumentOptions = {},
  ): AsyncGenerator<Document> {
    const plan = await this[PLAN](options).load();
    const pacer = new Pacer(options.signal);
    const rewrite = this[REWRITE](plan, pacer);
    let index = 0;
    for await (const document of readItems("documents", documents, pacer)) {
      checkDocument(document, index++);
      if (document.pageContent === undefined) continue;
      checkText(`documents[${index - 1}].pageContent`, document.pageContent);
      for (const chunk of await splitDocument(document, plan, pacer, {
        rewrite,
        isDetached: true,
      })) {
        yield chunk;
        pacer.check();
        if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
      }
    }
  }

  /** @internal */
  async [CHUNKS_OF](document: DocumentInterface, signal?: AbortSignal): Promise<Chunk[]> {
    const plan = await this[PLAN]().load();
    const pacer = new Pacer(signal);
    return (await cutDocument(document, plan, pacer, { rewrite: this[REWRITE](plan, pacer) }))
      .chunks;
  }

  /** @internal LangChain's, for a subclass that calls or overrides it. */
  protected _splitText(text: string, separators: string[]): Promise<string[]> {
    return RECURSIVE._splitText.call(this, text, separators);
  }

  /** @internal LangChain's algorithm for this class, if it has `steps` to override. */
  protected [BY_LANGCHAIN](text: string, steps: Steps): Promise<string[]> | undefined {
    return steps._splitText(text, asStrings(this.getSeparators()));
  }

  /** @internal */
  protected [CLASS_OPTIONS](): ClassOptions {
    return {};
  }

  /** @internal The fields as they stand at the start of a call. */
  private [PLAN](headers: TextSplitterChunkHeaderOptions = {}): Plan {
    const { chunkOverlap, lengthFunction } = this;
    const isOwn = typeof lengthFunction === "function" && lengthFunction !== countCodeUnits;
    const own = this[CLASS_OPTIONS]();
    // Spelled out, because a spread of `this` takes longer than splitting a short text.
    return planFor(this, {
      chunkSize: this.chunkSize,
      keepSeparator: this.keepSeparator,
      encodingName: this.encodingName,
      tailRate: this.tailRate,
      minChunkSize: this.minChunkSize,
      allowFallback: this.allowFallback,
      stripWhitespace: this.stripWhitespace,
      countChunkHeader: this.countChunkHeader,
      chunkMetadata: this.chunkMetadata,
      splitAtHeadings: this.splitAtHeadings,
      prependContext: this.prependContext,
      skipEmbeddedData: this.skipEmbeddedData,
      formats: own.formats,
      topics: own.topics,
      allowedSpecial: own.allowedSpecial,
      disallowedSpecial: own.disallowedSpecial,
      chunkOverlap: chunkOverlap === this[CHOSEN_OVERLAP] ? undefined : chunkOverlap,
      lengthFunction: isOwn ? lengthFunction.bind(this) : lengthFunction,
      tokenizer: tokenizerOf(this.constructor, this.tokenizer),
      separators: this.getSeparators(),
      parser: this.getIncisions === BASE.getIncisions ? undefined : this.getIncisions.bind(this),
      chunkHeader: headers.chunkHeader,
      chunkOverlapHeader: headers.chunkOverlapHeader,
      appendChunkOverlapHeader: headers.appendChunkOverlapHeader,
    } satisfies Record<keyof Options, unknown>);
  }

  /** @internal */
  private [REWRITE](plan: Plan, pacer: Pacer): Rewrite | undefined {
    if (this.splitText === BASE.splitText && !overridesStep(this, BASE)) return undefined;
    return async (text, own) =>
      chunksOfOverride(text, await pacer.wait(Promise.resolve(this.splitText(text))), own, plan);
  }
}

const BASE = SegmentingTextSplitter.prototype;

function checkDocument(document: unknown, index: number): void {
  if (!isRecord(document)) throw invalid(`documents[${index}]`, "a Document", document);
}
