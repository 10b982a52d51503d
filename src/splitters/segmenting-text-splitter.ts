import type { Document, DocumentInterface } from "@langchain/core/documents";
import { ensureConfig } from "@langchain/core/runnables";
import type { RunnableConfig } from "@langchain/core/runnables";
import { TextSplitter } from "@langchain/textsplitters";
import type { TextSplitterChunkHeaderOptions, TextSplitterParams } from "@langchain/textsplitters";
import type { Chunk } from "../chunking/chunk.js";
import type { SharedOptions } from "../chunking/options.js";
import { Pacer } from "../chunking/pacer.js";
import { chunksOf, textsOf } from "../chunking/run.js";
import type { TextStream } from "../chunking/stream-reader.js";
import { cutStream } from "../chunking/stream.js";
import { checkText } from "../core/checks.js";
import { parse } from "../incisions/format.js";
import type { KeepSeparator, Separator } from "../incisions/separators.js";
import type { Incision } from "../incisions/structure.js";
import { CHUNKS_OF, Calls } from "./calls.js";
import { classOptionsOf, langChainFields, setFields } from "./fields.js";
import type { SharedFields } from "./fields.js";
import { putTogether, takeApart } from "./inputs.js";
import { RECURSIVE } from "./langchain-algorithm.js";

export interface SegmentingTextSplitterParams
  extends Omit<TextSplitterParams, "keepSeparator">, SharedOptions {
  /** `true` is `"start"`, except that closing punctuation stays with the text that it closes. */
  keepSeparator: KeepSeparator;
}

interface SignalOptions {
  signal?: AbortSignal;
}

type DocumentOptions = TextSplitterChunkHeaderOptions & SignalOptions;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type -- `setFields` fills these from a table that has every option. */
export interface SegmentingTextSplitter extends SharedFields {}

/** The base of every splitter. A subclass says where a text may be cut; the core picks the cuts. */
export abstract class SegmentingTextSplitter
  extends TextSplitter
  implements SegmentingTextSplitterParams
{
  /* eslint-enable */
  constructor(fields?: Partial<SegmentingTextSplitterParams>) {
    super(langChainFields(new.target, fields ?? {}));
    setFields(this, fields ?? {});
  }

  /** Where a text may be cut, best place first. `""` allows a cut anywhere as a last resort. */
  protected abstract getSeparators(): Separator[];

  /**
   * Override this to cut with a parser. Its incisions rank above the separators. `source` is the
   * Document's `metadata.source`, if it has one.
   */
  protected getIncisions(text: string, source?: string): Iterable<Incision> | undefined {
    return parse(classOptionsOf(this).formats?.of(text, { source }), text, true);
  }

  /** `options` may be an index, so that this can be handed to `Array.map`. */
  async splitText(text: string, options?: SignalOptions | number): Promise<string[]> {
    const plan = await CALLS.plan(this).load();
    const pacer = new Pacer((options as SignalOptions | undefined)?.signal);
    const overridden = CALLS.byOverriddenSteps(this, checkText("text", text), plan);
    return overridden ? pacer.wait(overridden) : textsOf(text, plan, pacer);
  }

  /** The chunks of a text, with their parts and positions. */
  async splitChunks(text: string, options?: SignalOptions): Promise<Chunk[]> {
    const plan = await CALLS.plan(this).load();
    return chunksOf(checkText("text", text), plan, new Pacer(options?.signal));
  }

  /** The same chunks as `splitChunks`, lazily, from a string or a stream of strings or UTF-8. */
  async *streamChunks(source: TextStream, options?: SignalOptions): AsyncGenerator<Chunk> {
    yield* cutStream(source, await CALLS.plan(this).load(), new Pacer(options?.signal));
  }

  override async createDocuments(
    texts: string[],
    metadatas: DocumentInterface["metadata"][] | DocumentInterface["metadata"] = [],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    const inputs = putTogether(texts, metadatas);
    return (await CALLS.documentSplitter(this, options)).split(inputs);
  }

  override async splitDocuments(
    documents: Document[],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    return this.createDocuments(...takeApart(documents), options);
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
    yield* (await CALLS.documentSplitter(this, options, true)).stream(documents);
  }

  /** @internal */
  async [CHUNKS_OF](document: DocumentInterface, signal?: AbortSignal): Promise<Chunk[]> {
    return (await (await CALLS.documentSplitter(this, { signal })).cut(document)).chunks;
  }

  /** @internal LangChain's, for a subclass that calls or overrides it. */
  protected _splitText(text: string, separators: string[]): Promise<string[]> {
    return RECURSIVE._splitText.call(this, text, separators);
  }
}

const CALLS = new Calls(SegmentingTextSplitter.prototype);
