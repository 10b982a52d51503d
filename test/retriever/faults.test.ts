// The promises of docs/retrieval.md, with a fault at each call of either store.
import { InMemoryStore } from "@langchain/core/stores";
import fc from "fast-check";
import { PassageRetriever } from "../../src/retriever";
import { check } from "../support/check";
import { prose } from "../support/texts";
import { WordStore } from "../support/word-store";

const [OLD, NEW, OTHER] = [1, 2, 3].map((seed) => `Tide ${seed}. ${prose(2, seed)}`);
const note = (pageContent, id = "a") => ({ id, pageContent, metadata: { owner: id } });
const METHODS = {
  vectorstore: ["addDocuments", "delete", "similaritySearch"],
  byteStore: ["mget", "mset", "mdelete"],
};

async function create() {
  const parts = {
    vectorstore: new WordStore(),
    byteStore: new InMemoryStore(),
    batchSize: 2,
    budget: 99_999,
  };
  const retriever = new PassageRetriever(parts);
  await retriever.addDocuments([note(OLD), note(OTHER, "b")]);
  const find = async (owner = "a") =>
    (await retriever.withFilter({ owner }).invoke("Then Tide"))
      .map(({ pageContent }) => pageContent)
      .join("|");
  const left = () => [
    parts.vectorstore.documents.map(({ pageContent }) => pageContent).sort(),
    Object.keys(parts.byteStore.store).length,
  ];
  return { ...parts, retriever, find, left };
}

/** Each takes the real call and its method's name. `later` holds work that lands after the operation. */
const FAULTS = {
  refuses: () => Promise.reject(new Error("down")),
  "fails after its work": (call) => call().then(() => Promise.reject(new Error("down"))),
  "times out, and works later": (call, _method, later) => (
    later.push(call),
    Promise.reject(new Error("down"))
  ),
  "drops a write in silence": (call, method) => (method === "mset" ? undefined : call()),
  "shows a write late": (call, method, later) =>
    method === "mset" ? void later.push(call) : call(),
};

/** Runs `work` with a fault in `count` calls from the nth on. Gives its outcome, and whether a fault struck. */
async function withFault(parts, { fault, nth, count }, work) {
  let calls = 0;
  const later = [];
  for (const [name, methods] of Object.entries(METHODS))
    for (const method of methods) {
      const real = parts[name][method].bind(parts[name]);
      parts[name][method] = async (...args) =>
        ++calls >= nth && calls < nth + count
          ? FAULTS[fault](() => real(...args), method, later)
          : real(...args);
    }
  const outcome = await work().then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  for (const [name, methods] of Object.entries(METHODS))
    for (const method of methods) delete parts[name][method];
  for (const call of later) await call();
  return { ...outcome, struck: calls >= nth };
}

const OPERATIONS = {
  async replace(parts, schedule) {
    const { error, struck } = await withFault(parts, schedule, () =>
      parts.retriever.addDocuments([note(NEW)]),
    );
    expect(error ? [OLD, NEW] : [NEW]).toContain(await parts.find());
    return struck;
  },
  async delete(parts, schedule, repeats) {
    const { error, struck } = await withFault(parts, schedule, () =>
      parts.retriever.deleteDocuments(["a"]),
    );
    expect(error ? [OLD, ""] : [""]).toContain(await parts.find());
    if (error && !repeats) {
      await parts.retriever.addDocuments([note(OLD)]);
      expect(await parts.find()).toBe(OLD);
      return struck;
    }
    if (error) await parts.retriever.deleteDocuments(["a"]);
    expect(parts.vectorstore.documents.filter(({ metadata }) => metadata.owner === "a")).toEqual(
      [],
    );
    return struck;
  },
  async query(parts, schedule) {
    const { error, value, struck } = await withFault(parts, schedule, parts.find);
    expect(error?.message ?? value).toBe(error ? "down" : OLD);
    return struck;
  },
  async cleanUp(parts, schedule) {
    const add = parts.vectorstore.addDocuments.bind(parts.vectorstore);
    // These rows land after their add has failed, under ids that the retriever never learns.
    let rows;
    parts.vectorstore.addDocuments = (documents) => (
      (rows = documents),
      Promise.reject(new Error("timeout"))
    );
    await expect(parts.retriever.addDocuments([note(NEW)])).rejects.toThrow("timeout");
    await add(rows.map((row, id) => ({ ...row, id })));
    delete parts.vectorstore.addDocuments;
    const { struck } = await withFault(parts, schedule, () => parts.retriever.cleanUp());
    expect(await parts.find()).toBe(OLD);
    return struck;
  },
};

test.each(Object.keys(OPERATIONS))(
  "a fault at any call of a %s tears nothing, and leaves nothing for good",
  async (operation) => {
    const untouched = await create();
    await untouched.retriever.deleteDocuments(["a"]);
    const faults = Object.keys(FAULTS);
    const examples = faults.flatMap((fault) => [
      [fault, 1, true],
      [fault, 99, false],
    ]);
    await check(
      fc.asyncProperty(
        fc.constantFrom(...faults),
        fc.integer({ min: 1, max: 6 }),
        fc.boolean(),
        async (fault, count, repeats) => {
          for (let nth = 1, struck = true; struck; nth++) {
            const parts = await create();
            struck = await OPERATIONS[operation](parts, { fault, nth, count }, repeats);
            await parts.retriever.cleanUp();
            await parts.retriever.deleteDocuments(["a"]);
            expect([await parts.find("b"), parts.left()]).toEqual([OTHER, untouched.left()]);
          }
        },
      ),
      40,
      examples,
    );
  },
);

test("a Document that is replaced at any point of a query is found in one version", async () => {
  for (let nth = 1, struck = true; struck; nth++) {
    const parts = await create();
    let calls = 0;
    for (const [store, method] of [
      [parts.vectorstore, "similaritySearch"],
      [parts.byteStore, "mget"],
    ]) {
      const real = store[method].bind(store);
      store[method] = async (...args) => {
        const result = await real(...args);
        if (++calls === nth) await parts.retriever.addDocuments([note(NEW)]);
        return result;
      };
    }
    expect([OLD, NEW]).toContain(await parts.find());
    struck = calls >= nth;
  }
});

test("a delete hides its Document at once, even if the rows cannot go", async () => {
  const { retriever, vectorstore, byteStore, find } = await create();
  vectorstore.delete = byteStore.mdelete = () => Promise.reject(new Error("down"));
  await expect(retriever.deleteDocuments(["a"])).rejects.toThrow("down");
  expect(await find()).toBe("");
});

test("cleanUp finishes a delete whose mark could not be written", async () => {
  const { retriever, vectorstore, byteStore } = await create();
  vectorstore.delete = byteStore.mset = () => Promise.reject(new Error("down"));
  await expect(retriever.deleteDocuments(["a"])).rejects.toThrow("down");
  delete vectorstore.delete;
  await retriever.cleanUp();
  expect(new Set(vectorstore.documents.map(({ metadata }) => metadata.owner))).toEqual(
    new Set(["b"]),
  );
});

test("writes take turns, also through a narrowed retriever", async () => {
  const { retriever, vectorstore, find } = await create();
  const add = vectorstore.addDocuments.bind(vectorstore);
  vectorstore.addDocuments = async (rows) => (
    await new Promise((resolve) => setTimeout(resolve, 5)),
    add(rows)
  );
  await Promise.all([
    retriever.withFilter({ owner: "a" }).addDocuments([note(NEW)]),
    retriever.deleteDocuments(["a"]),
  ]);
  expect(await find()).toBe("");
});
