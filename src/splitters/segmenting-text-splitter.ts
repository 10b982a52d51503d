import type { Document, DocumentInterface } from "@langchain/core/documents";
import { ensureConfig } from "@langchain/core/runnables";
import type { RunnableConfig } from "@langchain/core/runnables";
import { TextSplitter } from "@langchain/textsplitters";
import type { Chunk } from "../chunking/chunker.js";
import type { EncodingName } from "../measures/encodings.js";
import { Pacer } from "../chunking/pacer.js";
import { cutAll } from "../chunking/run.js";
import type { Separator } from "../incisions/separators.js";
import { checkOptions, checkText, invalid } from "../chunking/settings.js";
import { readItems } from "../chunking/stream-reader.js";
import type { TextStream } from "../chunking/stream-reader.js";
import { cutStream } from "../chunking/stream.js";
import type { Incision } from "../incisions/structure.js";
import { DocumentWriter } from "../documents/documents.js";
import { isRecord } from "../documents/metadata-keys.js";
import { chunksOfOverride } from "./overridden-chunks.js";
import { DEFAULT_CHUNK_SIZE, checkParams, defaultOverlap, headersOf } from "./params.js";
import type {
  ChunkMetadata,
  DocumentOptions,
  SegmentingTextSplitterParams,
  SignalOptions,
} from "./params.js";
import { Recipe, TRAITS, countCodeUnits } from "./recipe.js";
import type { Traits } from "./recipe.js";

type Fields = Partial<SegmentingTextSplitterParams>;
type LangChainFields = ConstructorParameters<typeof TextSplitter>[0];

/** What making a Document costs, in characters. */
const WORK_PER_DOCUMENT = 256;

function withDefaults(fields: Fields | undefined): LangChainFields {
  checkOptions(fields ?? {});
  const chunkSize = fields?.chunkSize ?? DEFAULT_CHUNK_SIZE;
  const complete = {
    ...fields,
    chunkSize,
    chunkOverlap: fields?.chunkOverlap ?? defaultOverlap(chunkSize),
    keepSeparator: fields?.keepSeparator ?? true,
    lengthFunction: fields?.lengthFunction ?? countCodeUnits,
  };
  checkParams(complete);
  // LangChain types `keepSeparator` as a boolean, and only tests it for truth.
  return complete as LangChainFields;
}

/** The base of every splitter. A subclass says where a text may be cut; the core picks the cuts. */
export abstract class SegmentingTextSplitter
  extends TextSplitter
  implements SegmentingTextSplitterParams
{
  encodingName?: EncodingName;
  tailRate: number;
  minChunkSize?: number;
  allowFallback?: boolean;
  stripWhitespace?: boolean;
  countChunkHeader: boolean;
  chunkMetadata: ChunkMetadata;
  splitAtHeadings: number;
  prependContext: boolean;
  /** The overlap that was chosen for the caller, which follows `chunkSize` while it is unchanged. */
  private readonly chosenOverlap: number | undefined;

  constructor(fields?: Partial<SegmentingTextSplitterParams>) {
    super(withDefaults(fields));
    this.encodingName = fields?.encodingName ?? undefined;
    this.tailRate = fields?.tailRate ?? 0;
    this.minChunkSize = fields?.minChunkSize;
    this.allowFallback = fields?.allowFallback;
    this.stripWhitespace = fields?.stripWhitespace;
    this.countChunkHeader = fields?.countChunkHeader ?? false;
    this.chunkMetadata = fields?.chunkMetadata ?? "full";
    this.splitAtHeadings = fields?.splitAtHeadings ?? 0;
    this.prependContext = fields?.prependContext ?? false;
    this.chosenOverlap = fields?.chunkOverlap === this.chunkOverlap ? undefined : this.chunkOverlap;
  }

  /** Where a text may be cut, best place first. `""` allows a cut anywhere as a last resort. */
  protected abstract getSeparators(): Separator[];

  /**
   * Override this to cut with a parser. Its incisions rank above the separators. `source` is the
   * Document's `metadata.source`, if it has one.
   */
  protected getIncisions(text: string, source?: string): Iterable<Incision> | undefined {
    return this[TRAITS]().formatOf?.(text, source).incisions?.(text);
  }

  /** @internal */
  protected [TRAITS](): Traits {
    return {};
  }

  async splitText(text: string, options?: SignalOptions): Promise<string[]> {
    const recipe = await this.recipe();
    const { job } = recipe.planFor(checkText("text", text));
    return cutAll(text, job, new Pacer(options?.signal), (chunker, piece) => chunker.textOf(piece));
  }

  /** The chunks of a text, with their parts and positions. */
  async splitChunks(text: string, options?: SignalOptions): Promise<Chunk[]> {
    const recipe = await this.recipe();
    const { job } = recipe.planFor(checkText("text", text));
    return cutAll(text, job, new Pacer(options?.signal), (chunker, piece) =>
      chunker.chunkOf(piece, false),
    );
  }

  /** The same chunks as `splitChunks`, lazily, from a string or a stream of strings or UTF-8. */
  async *streamChunks(source: TextStream, options?: SignalOptions): AsyncGenerator<Chunk> {
    const recipe = await this.recipe();
    const pacer = new Pacer(options?.signal);
    yield* cutStream(source, recipe.sampleLength, (sample) => recipe.planFor(sample).job, pacer);
  }

  override async createDocuments(
    texts: string[],
    metadatas: DocumentInterface["metadata"][] = [],
    options: DocumentOptions = {},
  ): Promise<Document[]> {
    if (!Array.isArray(texts)) throw invalid("texts", "an array of strings", texts);
    if (!Array.isArray(metadatas)) throw invalid("metadatas", "an array", metadatas);
    const recipe = await this.recipe(options);
    const pacer = new Pacer(options.signal);
    const documents: Document[] = [];
    for (let index = 0; index < texts.length; index++) {
      const text = checkText(`texts[${index}] (a Document's pageContent)`, texts[index]);
      await this.addDocuments(documents, text, metadatas[index], recipe, pacer, false);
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
    const recipe = await this.recipe(options);
    const pacer = new Pacer(options.signal);
    let index = 0;
    for await (const document of readItems("documents", documents, pacer)) {
      checkDocument(document, index++);
      if (document.pageContent === undefined) continue;
      const text = checkText(`documents[${index - 1}].pageContent`, document.pageContent);
      const chunks: Document[] = [];
      await this.addDocuments(chunks, text, document.metadata, recipe, pacer, true);
      for (const chunk of chunks) {
        yield chunk;
        pacer.check();
        if (pacer.isDue(WORK_PER_DOCUMENT)) await pacer.pause();
      }
    }
  }

  private recipe(options: DocumentOptions = {}): Promise<Recipe> {
    const base = SegmentingTextSplitter.prototype;
    return Recipe.create({
      params: this,
      chunkOverlap:
        this.chunkOverlap === this.chosenOverlap
          ? defaultOverlap(this.chunkSize)
          : this.chunkOverlap,
      separators: this.getSeparators(),
      traits: this[TRAITS](),
      headers: headersOf(options),
      ownParser: this.getIncisions === base.getIncisions ? undefined : this.getIncisions.bind(this),
    });
  }

  private async addDocuments(
    documents: Document[],
    text: string,
    metadata: unknown,
    recipe: Recipe,
    pacer: Pacer,
    isDetached: boolean,
  ): Promise<void> {
    const theirs = metadata ?? {};
    if (!isRecord(theirs)) throw invalid("metadata", "an object", metadata);
    const { job, style } = recipe.planFor(
      text,
      typeof theirs.source === "string" ? theirs.source : undefined,
    );
    let chunks = await cutAll(text, job, pacer, (chunker, piece) =>
      chunker.chunkOf(piece, isDetached),
    );
    if (this.splitText !== SegmentingTextSplitter.prototype.splitText) {
      const pieces = await pacer.wait(Promise.resolve(this.splitText(text)));
      chunks = await chunksOfOverride(text, pieces, chunks, recipe.sizeOf, this.chunkSize);
    }
    const writer = new DocumentWriter(theirs, style);
    for (const chunk of chunks) {
      documents.push(writer.write(chunk, chunks.length));
      if (pacer.isDue(WORK_PER_DOCUMENT)) await pacer.pause();
    }
    if (pacer.isDue(WORK_PER_DOCUMENT + text.length)) await pacer.pause();
  }
}

function checkDocument(document: unknown, index: number): void {
  if (!isRecord(document)) throw invalid(`documents[${index}]`, "a Document", document);
}
