import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
import { InMemoryStore } from "@langchain/core/stores";
import { PassageRetriever } from "../../src/retriever";

/** The first number in a text is its angle in degrees, so the cosine of two texts is known. */
function embed(text) {
  const angle = (Number(text.match(/[\d.]+/)) * Math.PI) / 180;
  return [Math.cos(angle), Math.sin(angle)];
}

/** A server that compares types strictly. With `indexRows`, it filters only that many nearest rows. */
class Server extends MemoryVectorStore {
  requests = [];
  indexRows = Infinity;

  async similaritySearchVectorWithScore(vector, k, filter = {}) {
    const found = (await super.similaritySearchVectorWithScore(vector, this.indexRows))
      .filter(([row]) => Object.keys(filter).every((key) => row.metadata[key] === filter[key]))
      .slice(0, k);
    this.requests.push([k, found.length]);
    return found;
  }
}

/** Adds 300 notes at 0 to 30 degrees. `customerOf` gives each one's customer. */
async function create(type, fields = {}, customerOf = () => "gull", Store = Server) {
  const embeddings = {
    embedQuery: jest.fn(async (text) => embed(text)),
    embedDocuments: async (texts) => texts.map(embed),
  };
  const vectorstore = Object.assign(new Store(embeddings), { _vectorstoreType: () => type });
  const byteStore = new InMemoryStore();
  const retriever = new PassageRetriever({ vectorstore, byteStore, rerank: false, ...fields });
  await retriever.addDocuments(
    Array.from({ length: 300 }, (_, index) => ({
      pageContent: `${index / 10}`,
      metadata: { customer: customerOf(index) },
    })),
  );
  const find = async (filter, query = "0") =>
    (await retriever.invoke(query, { configurable: { filter } })).map(
      ({ pageContent }) => pageContent,
    );
  return { retriever, vectorstore, byteStore, embeddings, find };
}

let warn;
beforeEach(() => (warn = jest.spyOn(console, "warn").mockImplementation()));
afterEach(() => warn.mockRestore());

test("a question with no match is embedded once", async () => {
  const { embeddings, find } = await create("chroma");
  expect(await find({ customer: "tern" })).toEqual([]);
  expect(embeddings.embedQuery.mock.calls).toEqual([["0"]]);
});

test("the farthest row is found although the store misses it under our conditions", async () => {
  const customerOf = (index) => (index === 299 ? "tern" : "gull");
  const { vectorstore, embeddings, find } = await create("pgvector", {}, customerOf);
  delete vectorstore.memoryVectors[299].metadata.customer;
  expect(await find({ customer: "tern" })).toEqual(["29.9"]);
  expect(embeddings.embedQuery).toHaveBeenCalledTimes(1);
});

test("a customer who is known to be small costs two requests, until it has grown", async () => {
  const { vectorstore, find } = await create("pgvector", {}, (index) => (index ? "gull" : "tern"));
  const requestsFor = async (filter) => {
    vectorstore.requests = [];
    await find(filter);
    return vectorstore.requests.map(([k]) => k);
  };
  await find({ customer: "tern" });
  expect(await requestsFor({ customer: "tern" })).toEqual([50, 10_000]);
  // Like Postgres, the store now keeps to its index for a small k, and reads the table for a large one.
  const search = vectorstore.similaritySearchVectorWithScore.bind(vectorstore);
  vectorstore.similaritySearchVectorWithScore = (vector, k, filter) => {
    vectorstore.indexRows = k < 800 ? 40 : Infinity;
    return search(vector, k, filter);
  };
  for (const { metadata } of vectorstore.memoryVectors) metadata.customer = "tern";
  await find({ customer: "tern" });
  expect(await requestsFor({ customer: "tern" })).toEqual([50, 200, 800, 3200, 10_000]);
});

test("a short answer makes the next request four times as large, and no more", async () => {
  const { vectorstore, find } = await create("pgvector", {}, (index) => (index ? "gull" : "tern"));
  expect(await find({ customer: "tern" })).toEqual(["0"]);
  expect(vectorstore.requests.map(([k]) => k)).toEqual([50, 200, 800, 3200, 10_000]);
});

test("a store's own similaritySearch is not bypassed", async () => {
  class Rewriting extends Server {
    similaritySearch(_query, ...rest) {
      return super.similaritySearch("20", ...rest);
    }
  }
  class RewritingBoth extends Rewriting {
    similaritySearchWithScore(_query, ...rest) {
      return super.similaritySearchWithScore("20", ...rest);
    }
  }
  const find = async (type, fields, Store) =>
    (await create(type, { k: 1, ...fields }, undefined, Store)).find();
  const scored = { whereScore: () => true };
  expect(await find("chroma", {}, Rewriting)).toEqual(["20"]);
  expect(await find("chroma", scored, RewritingBoth)).toEqual(["20"]);
  for (const type of ["chroma", "elasticsearch"])
    await expect(find(type, scored, Rewriting)).rejects.toThrow(/whereScore.*similaritySearch/);
});

test.each([
  { customer: [] },
  { customer: { $in: [] }, year: 1 },
  { $or: [{ customer: [] }, { year: 1, team: [] }] },
])("%j asks no store", async (filter) => {
  const { vectorstore, byteStore, embeddings, find } = await create("pgvector");
  const mget = jest.spyOn(byteStore, "mget");
  expect(await find(filter)).toEqual([]);
  const work = [vectorstore.requests, mget.mock.calls, embeddings.embedQuery.mock.calls];
  expect([...work, warn.mock.calls].flat()).toEqual([]);
});

test.each(["pgvector", "supabase", "typeorm"])(
  "if an index of %s hides a customer, one warning names the setting",
  async (type) => {
    const { vectorstore, find } = await create(type, {}, (index) => (index < 99 ? "gull" : "tern"));
    vectorstore.indexRows = 17;
    for (let call = 0; call < 2; call++)
      expect(await find({ $or: [{ customer: "tern" }, { public: true }] })).toEqual([]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("hnsw.iterative_scan")]]);
  },
);

test("Supabase is asked for both forms of a value, and its answers are merged by score", async () => {
  const customerOf = (index) => [1500, "1500", 7][index % 3];
  const { find } = await create("supabase", { k: 3 }, customerOf);
  for (const customer of [1500, "1500"])
    expect(await find({ customer })).toEqual(["0", "0.1", "0.3"]);
});

describe("whereScore", () => {
  const within = (degrees) => async (score) => score > embed(`${degrees}`)[0];

  test("keeps far hits out, and asks for no more of them", async () => {
    const fields = { whereScore: within(0.25) };
    const { vectorstore, embeddings, find } = await create("pgvector", fields);
    expect(await find()).toEqual(["0", "0.1", "0.2"]);
    expect(await find(() => false, "90")).toEqual([]);
    expect(await find({ customer: "gull" }, "90")).toEqual([]);
    expect([vectorstore.requests.length, embeddings.embedQuery.mock.calls.length]).toEqual([3, 3]);
    expect(warn).not.toHaveBeenCalled();
  });

  test("looks further while the hits are near", async () => {
    const customerOf = (index) => (index % 100 === 99 ? "tern" : "gull");
    const { find } = await create("chroma", { whereScore: within(25) }, customerOf);
    expect(await find(({ metadata }) => metadata.customer === "tern")).toEqual(["9.9", "19.9"]);
  });

  test("is no filter for requireFilter, and needs a function and a score", async () => {
    const { retriever, vectorstore, find } = await create("chroma", { whereScore: () => true });
    vectorstore.similaritySearchWithScore = async (query, k) =>
      (await vectorstore.similaritySearch(query, k)).map((row) => [row, undefined]);
    await expect(find()).rejects.toThrow(/whereScore.*a number.*undefined/);
    retriever.requireFilter = true;
    await expect(find()).rejects.toThrow(/requireFilter/);
    await expect(create("chroma", { whereScore: 0.4 })).rejects.toThrow(/whereScore.*0\.4/);
  });

  test("is named by the warning of scoreThreshold", async () => {
    await create("chroma", { scoreThreshold: 0.4 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/scoreThreshold.*whereScore/)]]);
  });
});
