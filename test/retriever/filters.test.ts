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

test.each([{ tags: { $in: ["red"] } }, { owner: undefined }])("%p is refused", async (filter) => {
  await expect((await create("filters first", { filter })).find()).rejects.toThrow(
    /filter\..*where/,
  );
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

describe("no silent emptiness", () => {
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
