import { RecordManager, index } from "@langchain/core/indexing";
import { InMemoryStore } from "@langchain/core/stores";
import * as langchain from "@langchain/textsplitters";
import { getEncoding } from "js-tiktoken";
import { RecursiveCharacterTextSplitter } from "../../src";
import { PassageRetriever } from "../../src/retriever";
import stored from "../fixtures/retriever-1.json";
import { prose } from "../support/texts";
import { writeRecords } from "../support/records";
import { WordStore } from "../support/word-store";

const note = (pageContent, id = "a", metadata = {}) => ({ id, pageContent, metadata });
const [OLD, NEW] = [`Old tide. ${prose(2)}`, `New tide. ${prose(2, 2)}`];

function create(fields = {}) {
  const parts = { vectorstore: new WordStore(), byteStore: new InMemoryStore(), ...fields };
  const retriever = new PassageRetriever(parts);
  const find = async () =>
    (await new PassageRetriever(parts).invoke("Then tide")).map(({ pageContent }) => pageContent);
  const left = () => [parts.vectorstore.documents.length, Object.keys(parts.byteStore.store)];
  return { ...parts, retriever, find, left };
}
const NOTHING = [0, ["passages.columns"]];

/** From the nth change of either store on, `instead` happens. Gives a function that ends this. */
function breakAt(nth, { vectorstore, byteStore }, methods, instead) {
  let calls = 0;
  const spies = methods.map((method) => {
    const store = method in vectorstore ? vectorstore : byteStore;
    const real = store[method].bind(store);
    return jest
      .spyOn(store, method)
      .mockImplementation((...args) => (++calls >= nth ? instead() : real(...args)));
  });
  return () => (spies.forEach((spy) => spy.mockRestore()), calls >= nth);
}
const CHANGES = ["addDocuments", "delete", "mset", "mdelete"];
const fail = () => Promise.reject(new Error("down"));

test("a byte store that drops writes in silence loses no Document", async () => {
  for (let nth = 1, wasBroken = true; wasBroken; nth++) {
    const parts = create();
    await parts.retriever.addDocuments([note(OLD)]);
    const mend = breakAt(nth, parts, ["mset"], async () => undefined);
    const error = await parts.retriever.addDocuments([note(NEW)]).then(() => "", String);
    wasBroken = mend();
    expect([/Is it full/.test(error), await parts.find()]).toEqual([
      wasBroken,
      [wasBroken ? OLD : NEW],
    ]);
  }
});

test("wherever a replace stops, cleanUp leaves only the current version", async () => {
  for (let nth = 1, wasBroken = true; wasBroken; nth++) {
    const parts = create({ batchSize: 2 });
    await parts.retriever.addDocuments([note(OLD)]);
    const mend = breakAt(nth, parts, CHANGES, fail);
    await parts.retriever.addDocuments([note(NEW)]).catch(String);
    wasBroken = mend();
    await parts.retriever.cleanUp();
    expect([[OLD], [NEW]]).toContainEqual(await parts.find());
    await parts.retriever.deleteDocuments(["a"]);
    expect(parts.left()).toEqual(NOTHING);
  }
});

test("wherever a delete stops, it rejects, and a repeat finishes", async () => {
  for (let nth = 1, wasBroken = true; wasBroken; nth++) {
    const parts = create({ batchSize: 2 });
    await parts.retriever.addDocuments([note(OLD)]);
    const mend = breakAt(nth, parts, CHANGES, fail);
    const error = await parts.retriever.deleteDocuments(["a"]).catch(String);
    wasBroken = mend();
    expect(error).toBe(wasBroken ? "Error: down" : undefined);
    await parts.retriever.deleteDocuments(["a"]);
    expect(parts.left()).toEqual(NOTHING);
  }
});

test("a delete also removes an earlier version that a replace could not", async () => {
  const parts = create();
  await parts.retriever.addDocuments([note(OLD)]);
  const mend = breakAt(1, parts, ["delete"], fail);
  await parts.retriever.addDocuments([note(NEW)]);
  mend();
  await parts.retriever.deleteDocuments(["a"]);
  expect(parts.left()).toEqual(NOTHING);
});

test("two writers of one id leave one version", async () => {
  const parts = create();
  await Promise.all(
    [OLD, NEW].map((text) => new PassageRetriever(parts).addDocuments([note(text)])),
  );
  await parts.retriever.cleanUp();
  expect(await parts.find()).toHaveLength(1);
  await parts.retriever.deleteDocuments(["a"]);
  expect(parts.left()).toEqual(NOTHING);
});

test("cleanUp searches for rows whose ids it was never told", async () => {
  const parts = create();
  const { vectorstore } = parts;
  vectorstore.addDocuments = async (documents) => {
    vectorstore.documents.push(...documents.map((document, id) => ({ ...document, id })));
    breakAt(1, parts, ["delete"], fail);
    throw new Error("killed");
  };
  await expect(parts.retriever.addDocuments([note(OLD)])).rejects.toThrow("killed");
  jest.restoreAllMocks();
  expect([await parts.retriever.cleanUp(), parts.left()]).toEqual([1, NOTHING]);
});

test("what format 1 stored outlasts cleanUp, and is replaced", async () => {
  const { retriever, vectorstore, byteStore, left } = create();
  vectorstore.documents = [...stored.vectors];
  await writeRecords(byteStore, stored.records);
  expect([await retriever.cleanUp(), await retriever.invoke("Diesel")]).toEqual([
    0,
    stored.passages,
  ]);
  await retriever.addDocuments([note("Diesel is out.", "guide")]);
  expect([left()[0], left()[1].length]).toEqual([1, 4]);
});

describe("an unchanged Document", () => {
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 99 });
  test.each([
    ["is not written", {}, note(OLD), false],
    ["is, with other metadata", {}, note(OLD, "a", { year: 1 }), true],
    ["is, by another splitter", { splitter }, note(OLD), true],
    ["is, to a vector store that has lost it", { vectorstore: new WordStore() }, note(OLD), true],
  ])("%s", async (_name, fields, document, isWritten) => {
    const { retriever, vectorstore, byteStore } = create();
    await retriever.addDocuments([note(OLD)]);
    // As after a restart, it is another object with the same rows.
    const reopened = Object.assign(new WordStore(), { documents: vectorstore.documents });
    const later = create({ vectorstore: reopened, byteStore, ...fields });
    const mset = jest.spyOn(byteStore, "mset");
    await later.retriever.addDocuments([document]);
    expect([mset.mock.calls.length > 0, later.vectorstore.batches.length > 0]).toEqual([
      isWritten,
      isWritten,
    ]);
    expect(await later.find()).toEqual([OLD]);
  });
});

test("records go in batches, of many small Documents and of one large one", async () => {
  const { retriever, byteStore } = create();
  const mset = jest.spyOn(byteStore, "mset");
  await retriever.addDocuments(Array.from({ length: 1000 }, (_, id) => note("Fees.", `${id}`)));
  expect(mset.mock.calls.length).toBeLessThan(40);
  await retriever.addDocuments([note(prose(2000))]);
  const sizes = mset.mock.calls.map(([pairs]) =>
    pairs.reduce((sum, [, bytes]) => sum + bytes.length, 0),
  );
  expect(Math.max(...sizes)).toBeLessThan(600_000);
});

test("LangChain's index() replaces a Document", async () => {
  const { retriever, find } = create();
  const times = new Map();
  let now = 0;
  const recordManager = Object.assign(Object.create(RecordManager.prototype), {
    getTime: async () => ++now,
    exists: async (keys) => keys.map((key) => times.has(key)),
    update: async (keys) => keys.forEach((key) => times.set(key, now)),
    listKeys: async ({ before }) => [...times.keys()].filter((key) => times.get(key) < before),
    deleteKeys: async (keys) => keys.forEach((key) => times.delete(key)),
  });
  for (const text of [OLD, NEW])
    await index({
      docsSource: [note(text)],
      recordManager,
      vectorStore: retriever,
      options: { cleanup: "full" },
    });
  expect(await find()).toEqual([NEW]);
});

test.each([
  [new langchain.CharacterTextSplitter(), "Then one.\n\n\n\nThen two."],
  [
    Object.assign(new langchain.TokenTextSplitter({ chunkSize: 7, chunkOverlap: 2 }), {
      tokenizer: getEncoding("gpt2"),
    }),
    "Then “we’re out” 潮が満ちる 🦦 tide. ".repeat(9).trim(),
  ],
])("LangChain's own splitter gives exact slices (%#)", async (splitter, text) => {
  const { retriever, find } = create({ splitter });
  await retriever.addDocuments([note(text)]);
  expect(await find()).toEqual([text]);
});
