import { InMemoryStore } from "@langchain/core/stores";
import { chunkOf } from "../../src";
import { PassageRetriever } from "../../src/retriever";
import { WordStore } from "../support/word-store";

const NOTES = ["ann", "bo"].map((owner) => ({
  pageContent: `Fees of ${owner}.`,
  metadata: { owner },
}));
const textsOf = async (passages) => (await passages).map(({ pageContent }) => pageContent).join("");

class WithPrivateMember extends PassageRetriever {
  #suffix = "";
  async _getRelevantDocuments(query, runManager) {
    await Promise.resolve();
    return super._getRelevantDocuments(query + this.#suffix, runManager);
  }
}

class DroppingRunManager extends PassageRetriever {
  async _getRelevantDocuments(query) {
    await Promise.resolve();
    return query.endsWith("?")
      ? this.invoke(query.slice(0, -1))
      : super._getRelevantDocuments(query);
  }
}

async function create(Retriever) {
  const retriever = new Retriever({ vectorstore: new WordStore() });
  await retriever.addDocuments(NOTES);
  return retriever;
}

test.each([
  [WithPrivateMember, "Fees"],
  [DroppingRunManager, "Fees?"],
])("concurrent calls of %p keep their own settings", async (Retriever, query) => {
  const retriever = await create(Retriever);
  const calls = [
    retriever.invoke(query, { configurable: { budget: 12 } }),
    retriever.invoke(query, { configurable: { filter: { owner: "bo" } } }),
    retriever.withFilter({ owner: "ann" }).invoke(query),
    retriever.invoke(query),
  ];
  expect(await Promise.all(calls.map(textsOf))).toEqual([
    "Fees of ann.",
    "Fees of bo.",
    "Fees of ann.",
    "Fees of ann.Fees of bo.",
  ]);
});

test("a Document with no id, or an empty one, gets one from its text and its metadata", async () => {
  const retriever = new PassageRetriever({ vectorstore: new WordStore() });
  const documents = [...NOTES, { ...NOTES[0], metadata: { owner: "cy" } }];
  const ids = await retriever.addDocuments(documents.map((document) => ({ ...document, id: "" })));
  expect(await retriever.addDocuments(documents)).toEqual(ids);
  expect(await retriever.invoke("Fees")).toHaveLength(3);
});

test("chunkOf gives a passage as a body with its offsets", async () => {
  const [passage] = await (await create(PassageRetriever)).invoke("bo.");
  expect(chunkOf(passage)).toMatchObject({
    head: "",
    body: "Fees of bo.",
    tail: "",
    start: 0,
    bodyStart: 0,
    bodyEnd: 11,
    end: 11,
  });
});

test.each([1, 2])("after a restart, %d failed searches embed nothing again", async (failures) => {
  const [before, byteStore] = [new WordStore(), new InMemoryStore()];
  await new PassageRetriever({ vectorstore: before, byteStore }).addDocuments(NOTES);
  const vectorstore = Object.assign(new WordStore(), { documents: before.documents });
  const search = jest.spyOn(vectorstore, "similaritySearch");
  for (let count = 0; count < failures; count++) search.mockRejectedValueOnce(new Error("timeout"));
  const retriever = new PassageRetriever({ vectorstore, byteStore });
  if (failures > 1) await expect(retriever.addDocuments(NOTES)).rejects.toThrow(/timeout.*force/);
  await retriever.addDocuments(NOTES);
  expect(vectorstore.batches).toEqual([]);
});
