import { ParentDocumentRetriever } from "@langchain/classic/retrievers/parent_document";
import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
import { Document } from "@langchain/core/documents";
import { RecordManager, index } from "@langchain/core/indexing";
import { RunnableLambda, RunnableSequence } from "@langchain/core/runnables";
import { InMemoryStore } from "@langchain/core/stores";
import { RecursiveCharacterTextSplitter } from "../../src";
import { prose } from "../support/texts";

const embed = (text) => [
  1,
  ...["otter", "heron", "seal"].map((word) => 9 * Number(text.includes(word))),
];
const embeddings = {
  embedQuery: async (text) => embed(text),
  embedDocuments: async (texts) => texts.map(embed),
};

test("runs in a runnable sequence", async () => {
  const chain = RunnableSequence.from([
    RunnableLambda.from((pageContent) => [new Document({ pageContent })]),
    new RecursiveCharacterTextSplitter({ chunkSize: 12, chunkOverlap: 0 }),
    (documents) => documents.map((document) => document.metadata.body),
  ]);
  expect(await chain.invoke("Rain fell. Wind rose.")).toEqual(["Rain fell.", "Wind rose."]);
});

test("splits parents and children in ParentDocumentRetriever", async () => {
  const retriever = new ParentDocumentRetriever({
    vectorstore: new MemoryVectorStore(embeddings),
    byteStore: new InMemoryStore(),
    parentSplitter: new RecursiveCharacterTextSplitter({ chunkSize: 40, chunkOverlap: 0 }),
    childSplitter: new RecursiveCharacterTextSplitter({ chunkSize: 20, chunkOverlap: 0 }),
    childK: 1,
  });
  await retriever.addDocuments([
    new Document({ pageContent: "An otter dived. It came up.\n\nA heron stood. It flew off." }),
  ]);
  expect((await retriever.invoke("heron")).map((parent) => parent.pageContent)).toEqual([
    "A heron stood. It flew off.",
  ]);
});

class KeySet extends RecordManager {
  keys = new Set();
  getTime = async () => 0;
  exists = async (keys) => keys.map((key) => this.keys.has(key));
  update = async (keys) => keys.forEach((key) => this.keys.add(key));
}

test("index() embeds only the chunks near an inserted paragraph", async () => {
  const stores = { recordManager: new KeySet(), vectorStore: new MemoryVectorStore(embeddings) };
  const run = async (paragraphs) => {
    const docsSource = await new RecursiveCharacterTextSplitter().createDocuments(
      [paragraphs.join("\n\n")],
      [{ source: "log" }],
    );
    return index({ docsSource, ...stores });
  };
  const paragraphs = prose(100).split("\n\n");
  expect((await run(paragraphs)).numAdded).toBeGreaterThan(70);
  const { numAdded } = await run(paragraphs.toSpliced(10, 0, "A seal surfaced by the pier."));
  expect(numAdded).toBeGreaterThan(0);
  expect(numAdded).toBeLessThanOrEqual(4);
});
