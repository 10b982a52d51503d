import type { Document, DocumentInterface } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunker.js";
import { WORK_PER_CHUNK } from "../chunking/pacer.js";
import type { Pacer } from "../chunking/pacer.js";
import type { Plan } from "../chunking/plan.js";
import { chunkerFor, cutAll } from "../chunking/run.js";
import { invalid, isRecord } from "../core/checks.js";
import { DocumentWriter } from "./documents.js";

/** Gives the chunks that a subclass wants in place of our `own`. */
export type Rewrite = (text: string, own: Chunk[]) => Promise<Chunk[]>;

/** The chunks of one Document. Detached ones do not keep its text alive. */
export async function splitDocument(
  { pageContent: text, metadata }: DocumentInterface,
  plan: Plan,
  pacer: Pacer,
  { rewrite, isDetached = false }: { rewrite?: Rewrite; isDetached?: boolean } = {},
): Promise<Document[]> {
  const theirs: unknown = metadata ?? {};
  if (!isRecord(theirs)) throw invalid("metadata", "an object", metadata);
  const source = typeof theirs.source === "string" ? theirs.source : undefined;
  const chunker = await chunkerFor(text, plan, pacer, source);
  let chunks = await cutAll(chunker, pacer, (piece) => chunker.chunkOf(piece, isDetached));
  if (rewrite !== undefined) chunks = await rewrite(text, chunks);
  const writer = new DocumentWriter(theirs, plan, chunker.format);
  const documents: Document[] = [];
  for (const chunk of chunks) {
    documents.push(writer.write(chunk, chunks.length));
    if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
  }
  if (pacer.isDue(WORK_PER_CHUNK + text.length)) await pacer.pause();
  return documents;
}
