import type { Document, DocumentInterface } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunker.js";
import { WORK_PER_CHUNK } from "../chunking/pacer.js";
import type { Pacer } from "../chunking/pacer.js";
import type { Plan } from "../chunking/plan.js";
import { chunkerFor, cutAll } from "../chunking/run.js";
import { invalid, isRecord } from "../core/checks.js";
import type { Origin } from "../chunking/options.js";
import { DocumentWriter } from "./documents.js";
import type { Format } from "../incisions/format.js";
import { addPages } from "./pages/page-finder.js";
import { isRange, locOf } from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";

/** Gives the chunks that a subclass wants in place of our `own`. */
export type Rewrite = (text: string, own: Chunk[]) => Promise<Chunk[]>;

/** LangChain's loaders number the pages of a PDF, and the rows of a table. */
function originOf(metadata: Metadata): Origin {
  const source = typeof metadata.source === "string" ? metadata.source : undefined;
  const { pageNumber, pages } = locOf(metadata);
  const isRow =
    typeof metadata.line === "number" &&
    (metadata.blobType === "text/csv" || /\.[ct]sv$/i.test(source ?? ""));
  return { source, isExtracted: typeof pageNumber === "number" || isRange(pages) || isRow };
}

interface Ways {
  rewrite?: Rewrite;
  /** Detached chunks do not keep their text alive. */
  isDetached?: boolean;
}

export async function cutDocument(
  { pageContent: text, metadata }: DocumentInterface,
  plan: Plan,
  pacer: Pacer,
  { rewrite, isDetached = false }: Ways = {},
): Promise<{ chunks: Chunk[]; format: Format | undefined }> {
  const theirs: unknown = metadata ?? {};
  if (!isRecord(theirs)) throw invalid("metadata", "an object", metadata);
  const chunker = await chunkerFor(text, plan, pacer, originOf(theirs));
  let chunks = await cutAll(chunker, pacer, (piece) => chunker.chunkOf(piece, isDetached));
  if (rewrite !== undefined) chunks = await rewrite(text, chunks);
  addPages(chunks, text, theirs);
  return { chunks, format: chunker.format };
}

export async function splitDocument(
  document: DocumentInterface,
  plan: Plan,
  pacer: Pacer,
  ways?: Ways,
): Promise<Document[]> {
  const { chunks, format } = await cutDocument(document, plan, pacer, ways);
  const writer = new DocumentWriter(document.metadata ?? {}, plan, format);
  const documents: Document[] = [];
  for (const chunk of chunks) {
    documents.push(writer.write(chunk, chunks.length));
    if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
  }
  if (pacer.isDue(WORK_PER_CHUNK + document.pageContent.length)) await pacer.pause();
  return documents;
}
