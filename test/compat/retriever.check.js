import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { LocalFileStore } from "@langchain/classic/storage/file_system";
import { MarkdownTextSplitter } from "segmenting-text-splitters";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import { STORES, closeStores } from "./stores.js";
import { HERE, TEXT } from "./support.js";

after(closeStores);

const QUERY = "Puffins nest on the northern cliffs";
const notice = (month) => ({
  id: "notes/birds.md",
  pageContent: `# Birds\n\n${QUERY} in ${month}.`,
  metadata: { year: 1, tags: [month] },
});

for (const [name, open] of Object.entries(STORES)) {
  test(`PassageRetriever adds, replaces and deletes on ${name}`, async () => {
    const vectorstore = await open();
    const splitter = new MarkdownTextSplitter({ chunkSize: 200, chunkOverlap: 0 });
    // Each call has a retriever of its own, so that all it knows comes from the two stores.
    const retriever = async () =>
      new PassageRetriever({
        vectorstore,
        splitter,
        budget: 1500,
        byteStore: await LocalFileStore.fromPath(join(HERE, ".work/bytes", name)),
      });
    const text = TEXT.slice(0, 60_000);
    await (
      await retriever()
    ).addDocuments([{ id: "text", pageContent: text, metadata: { source: "a.md" } }]);
    for (const month of ["April", "May"]) await (await retriever()).addDocuments([notice(month)]);

    const [first, ...others] = await (await retriever()).invoke(QUERY);
    assert.deepEqual(
      [first.pageContent, first.metadata.tags, first.metadata.headings],
      [notice("May").pageContent, ["May"], "Birds"],
    );
    assert.ok(others.length > 0);
    for (const { pageContent, metadata } of others)
      assert.equal(pageContent, text.slice(metadata.loc.chars.from, metadata.loc.chars.to));

    await (await retriever()).deleteDocuments([notice("May").id]);
    const rest = await (await retriever()).invoke(QUERY);
    assert.ok(rest.length > 0 && rest.every(({ metadata }) => metadata.source === "a.md"));
  });
}
