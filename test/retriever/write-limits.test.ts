import fc from "fast-check";
import { PassageRetriever } from "../../src/retriever";
import { check } from "../support/check";
import { WordStore } from "../support/word-store";

const note = (metadata) => ({ id: "a", pageContent: "Fees.", metadata });
const create = (filter) =>
  new PassageRetriever({ vectorstore: new WordStore(), limitWrites: true, filter });

/** Whether a view may add such a Document, replace it and delete it. */
async function rightsOf(filters, metadata, ownFilter) {
  const retriever = create(ownFilter);
  const view = filters.reduce((wider, filter) => wider.withFilter(filter), retriever);
  const isDone = (write) =>
    write.then(
      () => true,
      (error) => (expect(error.message).toMatch(/limitWrites/), false),
    );
  const mayAdd = await isDone(view.addDocuments([note(metadata)]));
  await retriever.addDocuments([note(metadata)]);
  const mayReplace = await isDone(view.addDocuments([note(metadata)], { force: true }));
  const mayDelete = await isDone(view.deleteDocuments(["a"]));
  retriever.filter = undefined;
  expect(await retriever.invoke("Fees")).toHaveLength(mayDelete ? 0 : 1);
  return [mayAdd, mayReplace, mayDelete];
}

test("a view writes a Document only if its filters name all of the Document's owners", () => {
  const names = fc.subarray(["gull", "tern", "7"], { minLength: 1 });
  const shapes = fc.constantFrom(
    ["customer", (owners) => ({ customer: owners.length === 1 ? owners[0] : owners })],
    ["owner.name", (owners) => ({ owner: { name: owners } })],
    ["owner.name", (owners) => ({ owner: owners.map((name) => ({ name })) })],
  );
  const spellings = fc.constantFrom(
    (key, list) => ({ [key]: list.length === 1 ? list[0] : list }),
    (key, list) => ({ $and: [{ [key]: { $in: list } }] }),
  );
  const views = fc.array(names, { minLength: 1, maxLength: 2 });
  return check(
    fc.asyncProperty(names, views, shapes, spellings, async (owners, lists, [key, of], spell) => {
      const owns = lists.every((list) => owners.every((owner) => list.includes(owner)));
      const filters = lists.map((list) => spell(key, list));
      expect(await rightsOf(filters, of(owners))).toEqual([owns, owns, owns]);
    }),
  );
});

const GULL = { customer: "gull" };

test.each([
  [[{ customer: "7" }], { customer: [7, "7"] }, true],
  [[GULL], { ...GULL, tags: ["a", "b"] }, true],
  [[GULL, {}], GULL, true],
  [[{ ...GULL, namespace: "north" }], GULL, true],
  [[{ ...GULL, draft: { $ne: true } }], GULL, true],
  [[{ year: { $gte: 2020 } }], { year: [2019, 2021] }, true],
  [[({ metadata }) => metadata.customer.includes("gull")], { customer: ["gull", "tern"] }, true],
  [[{ customer: null }], {}, true],
  [[{ customer: null }], { customer: [null, "tern"] }, false],
  [[{}], GULL, false],
  [[{ namespace: "north" }], GULL, false],
  [[{ $or: [GULL, { public: true }] }], GULL, false],
  [[GULL, { $and: [{ $or: [GULL] }] }], GULL, false],
])("a view with %j may write %j: %p", async (filters, metadata, may) =>
  expect(await rightsOf(filters, metadata)).toEqual([may, may, may]),
);

const LANGUAGES = { $or: [{ lang: "en" }, { lang: "de" }] };

test.each([
  [LANGUAGES, GULL, { ...GULL, lang: "en" }, true],
  [LANGUAGES, GULL, { ...GULL, lang: "fr" }, false],
  [{ tags: "pub" }, GULL, { ...GULL, tags: ["pub", "faq"] }, true],
  [{ tags: "pub" }, GULL, { customer: ["gull", "tern"], tags: "pub" }, false],
  [GULL, {}, GULL, false],
])("under the constructor's %j, a view with %j may write %j: %p", async (own, view, data, may) =>
  expect(await rightsOf([view], data, own)).toEqual([may, may, may]),
);

test("cleanUp is an error on a view", async () => {
  const retriever = create();
  for (const filter of [GULL, {}])
    await expect(retriever.withFilter(filter).cleanUp()).rejects.toThrow(/limitWrites.*cleanUp/);
  expect(await retriever.cleanUp()).toBe(0);
});
