// The ways to search a set. Each gives spans in its documents laid end to end, best first.
import { EnsembleRetriever } from "@langchain/classic/retrievers/ensemble";
import { ParentDocumentRetriever } from "@langchain/classic/retrievers/parent_document";
import type { Document } from "@langchain/core/documents";
import { InMemoryStore } from "@langchain/core/stores";
import * as langchain from "@langchain/textsplitters";
import type { SegmentingTextSplitter } from "segmenting-text-splitters";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import type { PassageRetrieverFields } from "segmenting-text-splitters/retriever";
import { langChainSpans } from "./answers.js";
import type { Question } from "./questions.js";
import { spansOf as findSpans } from "./spans.js";
import type { Span } from "./spans.js";
import { RankingStore } from "./stores.js";
import type { Model } from "./stores.js";

const MOST_HITS = 200;
const DEFAULT_SIZES = { chunkSize: 1000, chunkOverlap: 200 };

/** A document, with its `source` and the `offset` at which it starts in its set. */
export type Placed = Document<{ source: string; offset: number }>;
type Split = (text: string) => Promise<(Span & { context?: string })[]>;

export type Method = (
  documents: Placed[],
  model: Model,
) => Promise<{ vectors: number; search: (question: Question, budget: number) => Promise<Span[]> }>;

const spansOf = (found: Document[]): Span[] => found.map(({ metadata }) => metadata as Span);

async function chunksOf(documents: Placed[], split: Split): Promise<Document[]> {
  const chunks: Document[] = [];
  for (const { pageContent: text, metadata } of documents)
    for (const { start, end, context = "" } of await split(text))
      chunks.push({
        pageContent: context + text.slice(start, end),
        metadata: { start: metadata.offset + start, end: metadata.offset + end },
      });
  return chunks;
}

async function storeOf(chunks: Document[], model: Model): Promise<RankingStore> {
  const store = new RankingStore(model);
  await store.addDocuments(chunks);
  return store;
}

function chunked(split: Split): Method {
  return async (documents, model) => {
    const store = await storeOf(await chunksOf(documents, split), model);
    return {
      vectors: store.size,
      search: async ({ query }) => spansOf(await store.similaritySearch(query, MOST_HITS)),
    };
  };
}

export const theirs = (sizes = DEFAULT_SIZES): Method =>
  chunked((text) => langChainSpans(text, sizes));
export const theirsForMarkdown: Method = chunked(async (text) =>
  findSpans(
    text,
    await new langchain.MarkdownTextSplitter(DEFAULT_SIZES).splitText(text),
    DEFAULT_SIZES.chunkOverlap,
  ),
);
export const ours = (splitter: SegmentingTextSplitter): Method =>
  chunked((text) => splitter.splitChunks(text));

/** Children of 300 characters, under LangChain's default chunks. */
export const parents: Method = async (documents, model) => {
  const vectorstore = new RankingStore(model);
  const retriever = new ParentDocumentRetriever({
    vectorstore,
    byteStore: new InMemoryStore<Uint8Array>(),
    childSplitter: new langchain.RecursiveCharacterTextSplitter({
      chunkSize: 300,
      chunkOverlap: 0,
    }),
    childK: 50,
  });
  await retriever.addDocuments(
    await chunksOf(documents, (text) => langChainSpans(text, DEFAULT_SIZES)),
  );
  return {
    vectors: vectorstore.size,
    search: async ({ query }) => spansOf(await retriever.invoke(query)),
  };
};

/** The model and BM25 in equal parts, over LangChain's default chunks. */
export const ensemble: Method = async (documents, model) => {
  const chunks = await chunksOf(documents, (text) => langChainSpans(text, DEFAULT_SIZES));
  const stores = [await storeOf(chunks, model), await storeOf(chunks, undefined)];
  const retriever = new EnsembleRetriever({
    retrievers: stores.map((store) => store.asRetriever(50)),
  });
  return {
    vectors: chunks.length,
    search: async ({ query }) => spansOf(await retriever.invoke(query)),
  };
};

export function passages(fields: Partial<PassageRetrieverFields> = {}): Method {
  return async (documents, model) => {
    const vectorstore = new RankingStore(model);
    const retriever = new PassageRetriever({ vectorstore, ...fields });
    await retriever.addDocuments(documents);
    const search = async (
      { query, translation = query }: Question,
      budget: number,
    ): Promise<Span[]> => {
      // The store understands the question in any language, as a multilingual model would.
      vectorstore.understood = query;
      const found = await retriever.invoke(translation, { configurable: { budget } });
      return found.map(({ metadata: { loc, offset } }) => ({
        start: offset + loc.chars.from,
        end: offset + loc.chars.to,
      }));
    };
    return { vectors: vectorstore.size, search };
  };
}
