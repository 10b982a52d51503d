// Loader, splitter, vector store and retriever. The embeddings are a local stand-in.
import { TextLoader } from "@langchain/classic/document_loaders/fs/text";
import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
// Before: import { RecursiveCharacterTextSplitter } from "@langchain/textsplitters";
import { RecursiveCharacterTextSplitter, mergeChunks } from "segmenting-text-splitters";
import { WordEmbeddings } from "./support/word-embeddings.js";

const documents = await new TextLoader("docs/cuts.md").load();
const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 300, chunkOverlap: 60 });
const store = await MemoryVectorStore.fromDocuments(
  await splitter.splitDocuments(documents),
  new WordEmbeddings(),
);

const retrieved = await store.asRetriever(6).invoke("How much overlap does the head or tail get?");
const passages = mergeChunks(retrieved);

console.log(`${retrieved.length} chunks make ${passages.length} passages.`);
for (const { pageContent, metadata } of passages) {
  console.log(
    `\n${metadata.source}, lines ${metadata.loc.lines.from}-${metadata.loc.lines.to}:\n${pageContent}`,
  );
}
