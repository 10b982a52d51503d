import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import { CLIENTS, Table } from "./clients.js";

const note = (id, pageContent, owner = "ann") => ({ id, pageContent, metadata: { owner } });
const contents = (passages) => passages.map(({ pageContent }) => pageContent);

function create(name) {
  const table = new Table();
  return { table, retriever: new PassageRetriever({ vectorstore: CLIENTS[name](table) }) };
}

for (const name of Object.keys(CLIENTS))
  test(`${name}'s adapter replaces, filters within the server's limits, and deletes`, async () => {
    const { table, retriever } = create(name);
    const ids = await retriever.addDocuments([
      ...Array.from({ length: 1100 }, (_, index) => note(`${index}`, `Gulls fly ${index}`)),
      note("small", "Puffins nest in April.", "bo"),
    ]);
    await retriever.addDocuments([note("small", "Puffins nest in May.", "bo")]);
    const found = await retriever.invoke("Puffins nest", {
      configurable: { filter: { owner: "bo" } },
    });
    assert.deepEqual(
      [contents(found), table.size, table.refusals],
      [["Puffins nest in May."], 1101, 0],
    );
    for (const [owner, count] of [
      [{ $in: ["bo"] }, 1],
      [null, 0],
    ])
      assert.equal((await retriever.withFilter({ owner }).invoke("Puffins nest")).length, count);
    await retriever.deleteDocuments(ids);
    assert.equal(table.size, 0);
  });

test("Supabase's error in a delete is not lost", async () => {
  const { table, retriever } = create("Supabase");
  await retriever.addDocuments([note("a", "Puffins")]);
  table.error = { message: "timeout" };
  await assert.rejects(retriever.deleteDocuments(["a"]), /timeout/);
  table.error = undefined;
  await retriever.deleteDocuments(["a"]);
  assert.equal(table.size, 0);
});

test("rows that format 1 left in Redis under the adapter's own keys are deleted", async () => {
  const { table, retriever } = create("Redis");
  await retriever.addDocuments([note("a", "Puffins nest here. ".repeat(40)), note("b", "Gulls")]);
  [...table].forEach(
    ([key, row], index) => table.delete(key) && table.set(`doc:notes:${index}`, row),
  );
  const { store } = retriever.byteStore;
  for (const key of Object.keys(store))
    store[key] = Buffer.from(Buffer.from(store[key]).toString().replace(',"state":"stored"', ""));
  await retriever.deleteDocuments(["a"]);
  assert.deepEqual(
    [...table.values()].map(({ content }) => content),
    ["Gulls"],
  );
});
