import { InMemoryStore } from "@langchain/core/stores";
import { PassageRetriever } from "../../src/retriever";
import stored from "../fixtures/retriever-1.json";
import storedLater from "../fixtures/retriever-1-later.json";
import { writeRecords } from "../support/records";
import { WordStore } from "../support/word-store";

const note = (id, metadata) => ({ id, pageContent: `Fees of ${id}.`, metadata });

/** A store of this type that records its filters, and tests a row by `passes`. */
function create(type, fields = {}, passes = () => true) {
  const vectorstore = Object.assign(new WordStore(), { _vectorstoreType: () => type });
  const search = vectorstore.similaritySearch.bind(vectorstore);
  vectorstore.similaritySearch = jest.fn((query, k, filter) =>
    search(query, k, ({ metadata }) => filter === undefined || passes(metadata, filter)),
  );
  const parts = { vectorstore, byteStore: new InMemoryStore(), ...fields };
  const retriever = new PassageRetriever(parts);
  const find = async (filter, query = "Fees") => {
    vectorstore.similaritySearch.mockClear();
    const passages = await retriever.invoke(query, { configurable: { filter } });
    return passages.map(({ pageContent }) => pageContent.replace(/^Fees of |\.$/g, "")).join();
  };
  return { ...parts, retriever, find, asked: () => vectorstore.similaritySearch.mock.calls[0] };
}

const VALUES = { owner: "ann", year: 1 };

test.each([
  ["chroma", { $and: [{ owner: "ann" }, { year: 1 }] }],
  ["pgvector", VALUES],
  [
    "qdrant",
    {
      must: [
        { key: "metadata.owner", match: { value: "ann" } },
        { key: "metadata.year", match: { value: 1 } },
      ],
    },
  ],
  ["memory", expect.any(Function)],
  ["hnswlib", expect.any(Function)],
  ...["libsql", "weaviate", "milvus", "upstash", "lancedb"].map((type) => [type, undefined]),
])("%s gets plain values as %j", async (type, filter) => {
  const { retriever, find, asked } = create(type);
  await retriever.addDocuments([note("a", VALUES), note("b", { owner: "bo", year: 1 })]);
  expect([await find(VALUES), asked()[2]]).toEqual(["a", filter]);
});

test("a value is found in a list that the store cannot see, whichever writer added it", async () => {
  const { find, ...parts } = create("pgvector", {}, (row, filter) =>
    Object.keys(filter).every((key) => row[key] === filter[key]),
  );
  await Promise.all(
    [note("a", { tags: ["red"] }), note("b", { teams: ["red"] }), note("c", { tags: "red" })].map(
      (document) => new PassageRetriever(parts).addDocuments([document]),
    ),
  );
  expect([(await find({ tags: "red" })).split(",").sort(), await find({ teams: "red" })]).toEqual([
    ["a", "c"],
    "b",
  ]);
});

test.each([
  ["pgvector", { owner: { $eq: "ann" } }],
  ["pgvector", { $or: [{ owner: "ann" }] }],
  ["lancedb", "owner = 'ann'"],
  ["memory", { year: { gt: 1 } }],
])("%s would ignore %j, so that is an error", (type, filter) =>
  expect(create(type).find(filter)).rejects.toThrow(/configurable\.filter must be.*where/),
);

describe("a filter in the store's own form lets nothing through that the bare store would hide", () => {
  const atMost = (row, { level }) => row.level <= level.$lte;
  const isNot = (row, filter) => Object.keys(filter).every((key) => row[key] !== filter[key].$ne);

  test.each([{}, { filterKeys: { level: 0 } }])("for a missing number, with %j", async (fields) => {
    const { retriever, find } = create("chroma", fields, atMost);
    await retriever.addDocuments([note("low", { level: 1 }), note("none", {})]);
    expect(await find({ level: { $lte: 2 } })).toBe("low");
  });

  test("for a key that comes late, or a value that no row can hold", async () => {
    const { retriever, find } = create("chroma", {}, isNot);
    await retriever.addDocuments([note("early", {})]);
    await retriever.addDocuments(
      ["open", "secret", ["secret"]].map((seen, id) => note(`${id}`, { seen })),
    );
    expect(await find({ seen: { $ne: "secret" } })).toBe("early,0");
  });

  test("for the rows of an earlier release, which adding again mends", async () => {
    const { retriever, vectorstore, byteStore, find } = create("chroma", {}, (row, filter) =>
      (filter.level ? atMost : isNot)(row, filter),
    );
    vectorstore.documents = [...storedLater.vectors];
    await writeRecords(byteStore, storedLater.records);
    expect([
      await find({ level: { $lte: 2 } }),
      await find({ seen: { $ne: "secret" } }),
      await find({ seen: "open" }),
    ]).toEqual(["low", "low", "open"]);
    await retriever.addDocuments(storedLater.documents);
    expect([vectorstore.batches, await find({ seen: { $ne: "secret" } })]).toEqual([
      [2],
      "low,open",
    ]);
    await retriever.deleteDocuments(storedLater.documents.map(({ id }) => id));
    expect(vectorstore.documents).toEqual([]);
  });

  test("and the first format is still found", async () => {
    const { vectorstore, byteStore, find } = create("chroma");
    vectorstore.documents = stored.vectors;
    await writeRecords(byteStore, stored.records);
    expect(await find({ source: stored.passages[0].metadata.source }, "Diesel")).toContain(
      "Diesel",
    );
  });
});

test.each([
  ["lancedb", {}],
  ["unknown", { filterKeys: { year: 0 } }],
])("%s with %j has fixed columns, and refuses a value of another type", async (type, fields) => {
  const { retriever, vectorstore } = create(type, fields);
  await retriever.addDocuments([note("a", { year: 1 })]);
  await retriever.addDocuments([note("b", { late: true })]);
  expect(Object.keys(vectorstore.documents[1].metadata)).toEqual(
    Object.keys(vectorstore.documents[0].metadata),
  );
  await expect(retriever.addDocuments([note("c", { year: "2021" })])).rejects.toThrow(
    /metadata\.year must be a number.*"2021"/,
  );
});

test("Vectorize is asked for 20 hits, Milvus deletes by version, and Azure is refused", async () => {
  const vectorize = create("cloudflare_vectorize");
  await vectorize.find();
  expect(vectorize.asked()[1]).toBe(20);

  const { retriever, vectorstore } = create("milvus");
  await retriever.addDocuments([note("a", {})]);
  const { passageVersion } = vectorstore.documents[0].metadata;
  vectorstore.delete = jest.fn();
  await retriever.deleteDocuments(["a"]);
  expect(vectorstore.delete.mock.calls).toEqual([
    [{ filter: `passageVersion in ["${passageVersion}"]` }],
  ]);

  await expect(create("azure_aisearch").retriever.addDocuments([note("a", {})])).rejects.toThrow(
    /Azure.*source and attributes/,
  );
});
