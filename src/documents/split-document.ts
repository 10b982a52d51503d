import type { Document, DocumentInterface } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunk.js";
import type { Chunker } from "../chunking/chunker.js";
import type { InputDocument, Origin } from "../chunking/options.js";
import { WORK_PER_CHUNK } from "../chunking/pacer.js";
import type { Pacer } from "../chunking/pacer.js";
import type { Plan } from "../chunking/plan.js";
import { chunkerFor, cutAll } from "../chunking/run.js";
import { soleChunks } from "../chunking/sole-chunk.js";
import { readItems } from "../chunking/stream-reader.js";
import { checkText, invalid, isRecord } from "../core/checks.js";
import type { Format } from "../incisions/format.js";
import { ChunkIds } from "./chunk-ids.js";
import { DocumentWriter } from "./documents.js";
import { hasText } from "./inputs.js";
import { originOf, rememberDepths } from "./origin.js";
import { addPages } from "./pages/page-finder.js";
import { unflattened } from "./stored-chunk.js";

/** Gives the chunks that a subclass wants in place of our `own`. */
export type Rewrite = (text: string, own: Chunk[], origin: Origin) => Promise<Chunk[]>;

interface DocumentSplitterOptions {
  rewrite?: Rewrite;
  /** Whether to copy each chunk's strings, so that they do not keep the whole input in memory. */
  isDetached?: boolean;
  /** The format of every Document, if that has been found already. */
  format?: Format;
  ids?: ChunkIds;
  /** Gives the `chunkHeader` of each input, in place of the plan's. */
  headerOf?: (document: InputDocument) => string;
}

interface Cutting {
  chunks: Chunk[];
  format: Format | undefined;
  chunker?: Chunker;
}

function checkInput(document: DocumentInterface): InputDocument {
  const { pageContent, metadata, id } = document;
  if (isRecord(metadata)) return document;
  if (metadata === undefined || metadata === null) return { pageContent, metadata: {}, id };
  throw invalid("metadata", "an object", metadata);
}

/** Splits the Documents of one call. */
export class DocumentSplitter {
  private readonly ids: ChunkIds | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly pacer: Pacer,
    private readonly options: DocumentSplitterOptions = {},
  ) {
    this.ids = plan.settings.chunkIds ? (options.ids ?? new ChunkIds()) : undefined;
  }

  async split(inputs: DocumentInterface[]): Promise<Document[]> {
    const { pacer } = this;
    const documents: Document[] = [];
    for (const unchecked of inputs) {
      const given = checkInput(unchecked);
      const input = unflattened(given);
      const plan = this.planFor(given);
      const cutting = this.cutInput(input, plan);
      // A short text is cut synchronously, since an await would cost more than cutting it.
      const { chunks, format, chunker } = cutting instanceof Promise ? await cutting : cutting;
      const writer = new DocumentWriter(input, plan, format, this.ids, given);
      for (const chunk of chunks) {
        const document = writer.write(chunk, chunks.length);
        if (chunk.headings && chunker)
          rememberDepths(document.metadata, chunker.openAt(chunk.bodyStart));
        documents.push(document);
        if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
      }
      if (pacer.isDue(WORK_PER_CHUNK + input.pageContent.length)) await pacer.pause();
    }
    return documents;
  }

  async *stream(
    inputs: Iterable<DocumentInterface> | AsyncIterable<DocumentInterface>,
  ): AsyncGenerator<Document> {
    const { pacer } = this;
    let index = -1;
    for await (const input of readItems("documents", inputs, pacer)) {
      if (!hasText(input, ++index)) continue;
      for (const document of await this.split([input])) {
        yield document;
        pacer.check();
        if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
      }
    }
  }

  cut(given: DocumentInterface): Cutting | Promise<Cutting> {
    return this.cutInput(unflattened(checkInput(given)), this.plan);
  }

  private cutInput(input: InputDocument, plan: Plan): Cutting | Promise<Cutting> {
    const { options } = this;
    const { pageContent: text, metadata } = input;
    const origin = originOf(input, plan.settings.headingKeys);
    const format = (origin.format = options.format ?? plan.formats?.of(text, origin));
    const chunks = options.rewrite || origin.outer ? undefined : soleChunks(text, plan, format);
    if (chunks === undefined) return this.cutByPlanner(input, plan, origin);
    addPages(chunks, text, metadata);
    return { chunks, format, chunker: undefined };
  }

  private planFor(input: InputDocument): Plan {
    const { headerOf } = this.options;
    if (headerOf === undefined) return this.plan;
    return this.plan.withHeader(checkText("The result of chunkHeader", headerOf(input)));
  }

  private async cutByPlanner(input: InputDocument, plan: Plan, origin: Origin): Promise<Cutting> {
    const { pageContent: text, metadata } = input;
    const { rewrite, isDetached = false } = this.options;
    const chunker = await chunkerFor(text, plan, this.pacer, origin);
    let chunks = await cutAll(chunker, this.pacer, (piece) => chunker.chunkOf(piece, isDetached));
    if (rewrite !== undefined) chunks = await rewrite(text, chunks, origin);
    addPages(chunks, text, metadata);
    return { chunks, format: origin.format, chunker };
  }
}
