import { EnsembleRetriever } from "@langchain/classic/retrievers/ensemble";
import { createRetrieverTool } from "@langchain/classic/tools/retriever";
import { InMemoryStore } from "@langchain/core/stores";
import { PassageRetriever } from "../../src/retriever";
import { WordStore } from "../support/word-store";

const note = (id, metadata) => ({ id, pageContent: `Fees of ${id}.`, metadata });

/** It takes object filters as LangChain's adapters do, or else ignores them. */
function storeThat(way) {
  const store = new WordStore();
  const search = store.similaritySearch.bind(store);
  store.similaritySearch = jest.fn(async (query, k, filter) => {
    if (way === "ignores") return search(query, k);
    delete filter?.namespace;
    const test =
      typeof filter === "object"
        ? ({ metadata }) => Object.entries(filter).every(([key, value]) => metadata[key] === value)
        : (filter ?? (() => true));
    return way === "filters first" ? search(query, k, test) : (await search(query, k)).filter(test);
  });
  return store;
}

async function create(way, fields = {}) {
  const vectorstore = storeThat(way);
  const retriever = new PassageRetriever({ vectorstore, k: 2, ...fields });
  await retriever.addDocuments(
    ["a", "b", "c"].map((id) => note(id, { owner: "ann", draft: false })),
  );
  await retriever.addDocuments([
    note("secret", { owner: "ann", confidential: true, draft: "true" }),
    note("tagged", { owner: "bo", tags: ["red", "blue"] }),
    note("orphan", {}),
  ]);
  const find = async (configurable) =>
    (await retriever.invoke("Fees", { configurable })).map(({ pageContent }) =>
      pageContent.slice(8, -1),
    );
  return { retriever, vectorstore, find };
}

describe.each(["filters first", "filters last", "ignores"])("on a store that %s", (way) => {
  test.each([
    [{ filter: { owner: "bo" } }, "tagged"],
    [{ filter: { tags: "blue" } }, "tagged"],
    [{ filter: { confidential: true } }, "secret"],
    [{ filter: { owner: ["bo", "cy"] } }, "tagged"],
    [{ filter: { owner: "an" } }, ""],
    [{ filter: { onwer: "ann" } }, ""],
    [{ filter: ({ metadata }) => Object.keys(metadata).length === 0 }, "orphan"],
    [{ filter: async ({ pageContent }) => pageContent.includes("tagged") }, "tagged"],
    [{ filter: { draft: false }, k: 9 }, "a,b,c"],
    [{ filter: ({ metadata }) => !metadata.confidential, k: 9 }, "a,b,c,tagged,orphan"],
    [{ filter: ({ metadata }) => metadata.tags?.includes("red") }, "tagged"],
    [{ where: async ({ owner }) => owner === undefined }, "orphan"],
  ])("%p gives %s", async (fields, ids) => {
    expect((await (await create(way, fields)).find()).join()).toBe(ids);
  });

  test("concurrent calls keep their own filters and budgets", async () => {
    const { find } = await create(way);
    const calls = [
      { filter: { owner: "bo" } },
      { where: (all) => all.confidential },
      { budget: 10 },
    ];
    expect(await Promise.all(calls.map(find))).toEqual([["tagged"], ["secret"], ["a"]]);
  });

  test("a call can only narrow", async () => {
    const { find } = await create(way, { filter: { owner: "ann", namespace: "north" } });
    expect(await find({ filter: { confidential: true } })).toEqual(["secret"]);
    expect(await find({ filter: ({ metadata }) => metadata.owner === "bo" })).toEqual([]);
    for (const filter of [{ owner: "bo" }, { namespace: "south" }, { $or: [{}] }, "1 = 1"])
      await expect(find({ filter })).rejects.toThrow(/configurable\.filter/);
  });
});

test("the store gets a copy of the filter", async () => {
  const filter = { namespace: "north" };
  await (await create("filters first", { filter })).find();
  expect(filter).toEqual({ namespace: "north" });
});

test("a missing value is refused", async () => {
  await expect(
    (await create("filters first", { filter: { owner: undefined } })).find(),
  ).rejects.toThrow(/filter\.owner.*where/);
});

test("if asking again fails, it answers with what it has", async () => {
  const { vectorstore, find } = await create("ignores", {
    where: ({ draft }) => draft !== false,
    k: 4,
  });
  const search = vectorstore.similaritySearch;
  vectorstore.similaritySearch = async (query, k) =>
    k > 4 ? Promise.reject(new Error("k")) : search(query, k);
  expect(await find()).toEqual(["secret"]);
});

describe("a filter that is bound", () => {
  const idsOf = async (passages) =>
    (await passages).map(({ pageContent }) => pageContent.slice(8, -1)).join();
  const isAnns = (metadata) => metadata.owner === "ann";
  const anything = { configurable: { where: () => true } };

  test("by withFilter holds inside a tool and another retriever, and leaves its parent alone", async () => {
    const { retriever } = await create("ignores", { k: 9 });
    const bos = retriever.withFilter({ owner: "bo" });
    const tool = createRetrieverTool(bos, { name: "fees", description: "Fees" });
    expect(await tool.invoke({ query: "Fees" })).toBe("Fees of tagged.");
    expect(await idsOf(new EnsembleRetriever({ retrievers: [bos] }).invoke("Fees"))).toBe("tagged");
    expect(await retriever.invoke("Fees")).toHaveLength(6);
  });

  test("can only be narrowed", async () => {
    const { retriever } = await create("ignores", { k: 9 });
    const anns = retriever.withFilter({ owner: "ann" });
    expect(
      await idsOf(anns.withFilter(({ metadata }) => metadata.confidential).invoke("Fees")),
    ).toBe("secret");
    expect(await idsOf(anns.withFilter({ owner: "bo" }).invoke("Fees"))).toBe("");
    expect(() => retriever.withFilter()).toThrow(/withFilter.*undefined/);
  });

  test("as the retriever's where, or by withConfig, is not replaced by a call's", async () => {
    const own = (await create("ignores", { k: 9, where: isAnns })).retriever;
    const { retriever } = await create("ignores", { k: 9 });
    const config = { configurable: { where: isAnns } };
    for (const bound of [
      own,
      retriever.withConfig(config),
      retriever.withConfig({ tags: ["a"] }).withConfig(config),
    ])
      expect(await idsOf(bound.invoke("Fees", anything))).toBe("a,b,c,secret");
  });

  test("is demanded by requireFilter", async () => {
    const { retriever } = await create("ignores", { requireFilter: true });
    for (const open of [retriever, retriever.withFilter({})])
      await expect(open.invoke("Fees")).rejects.toThrow(/requireFilter.*withFilter/);
    expect(await idsOf(retriever.withFilter({ owner: "bo" }).invoke("Fees"))).toBe("tagged");
  });
});

test("a function runs once for each Document, and its error reaches the caller", async () => {
  const [where, filter] = [jest.fn(() => true), jest.fn(({ metadata }) => metadata.owner === "bo")];
  const retriever = new PassageRetriever({ vectorstore: new WordStore(), k: 2, where, filter });
  await retriever.addDocuments([{ pageContent: "Fees are due. ".repeat(999), metadata: {} }]);
  await retriever.invoke("Fees");
  expect([where.mock.calls.length, filter.mock.calls.length]).toEqual([1, 1]);
  retriever.filter = () => Promise.reject(new Error("no rights"));
  await expect(retriever.invoke("Fees")).rejects.toThrow("no rights");
});

describe("no silent emptiness", () => {
  test.each([1, 2])("if search %d fails before anything is found", async (failing) => {
    const { vectorstore, find } = await create("ignores", { where: ({ owner }) => owner === "bo" });
    const search = vectorstore.similaritySearch;
    let calls = 0;
    vectorstore.similaritySearch = (...args) =>
      ++calls === failing ? Promise.reject(new Error("down")) : search(...args);
    await expect(find()).rejects.toThrow("down");
  });

  test("with a vector store that has lost its rows, until they are forced in again", async () => {
    const { retriever, vectorstore, find } = await create("ignores");
    vectorstore.documents = [];
    await expect(find()).rejects.toThrow(/empty.*force: true/);
    await retriever.addDocuments([note("orphan", {})], { force: true });
    expect(await find()).toEqual(["orphan"]);
  });

  test("with another byte store", async () => {
    const { vectorstore } = await create("ignores");
    await expect(new PassageRetriever({ vectorstore }).invoke("Fees")).rejects.toThrow(
      /byteStore.*restart/,
    );
  });

  test("with a store that loses our keys, though not with one that holds other Documents", async () => {
    const parts = { vectorstore: new WordStore(), byteStore: new InMemoryStore() };
    const retriever = new PassageRetriever(parts);
    await retriever.addDocuments([note("a", {})]);
    await parts.vectorstore.addDocuments([{ pageContent: "Tides", metadata: {} }]);
    expect(await retriever.invoke("Tides")).toEqual([]);
    parts.vectorstore.documents[0].metadata = {};
    await expect(retriever.invoke("Fees")).rejects.toThrow(/passageDocument.*metadataKeys/);
  });
});
