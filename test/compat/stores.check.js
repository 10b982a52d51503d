import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as langchain from "@langchain/textsplitters";
import {
  CharacterTextSplitter,
  MarkdownTextSplitter,
  chunkOf,
  mergeChunks,
} from "segmenting-text-splitters";
import { STORES, closeStores } from "./stores.js";
import { TEXT } from "./support.js";

after(closeStores);

const MODES = ["full", "flat", "lines", "langchain", (chunk) => ({ at: chunk.start })];
const source = { source: "a.md" };

function plain({ pageContent, metadata }) {
  return JSON.parse(
    JSON.stringify({ pageContent, metadata: { ...metadata, _distance: undefined } }),
  );
}

for (const [name, open] of Object.entries(STORES)) {
  for (const chunkMetadata of MODES) {
    test(`${name} gives back Documents in mode ${chunkMetadata}`, async () => {
      const documents = await new MarkdownTextSplitter({ chunkMetadata }).createDocuments(
        [TEXT],
        source,
      );
      const store = await open();
      await store.addDocuments(documents);
      for (const document of documents.filter((_, index) => index % 40 === 0)) {
        const found = await store.similaritySearch(document.pageContent, 10);
        const same = found.find(({ pageContent }) => pageContent === document.pageContent);
        const { metadata } = document;
        // Chroma's adapter keeps only the lines of `loc`, so "full" loses its offsets there.
        const kept =
          name === "Chroma" && metadata.loc
            ? { ...metadata, loc: { lines: metadata.loc.lines } }
            : metadata;
        assert.deepEqual(plain(same), plain({ ...document, metadata: kept }));
        assert.deepEqual(chunkOf(same), chunkOf({ ...document, metadata: kept }));
      }
    });
  }

  test(`${name} takes "langchain" chunks, oversized ones too, into LangChain's table`, async (context) => {
    const warn = context.mock.method(console, "warn", () => {});
    const store = await open();
    await store.addDocuments(
      await new langchain.CharacterTextSplitter().createDocuments(["Rain fell."], [source]),
    );
    const splitter = new CharacterTextSplitter({ chunkSize: 8, chunkMetadata: "langchain" });
    await store.addDocuments(await splitter.createDocuments(["oak\n\nhornbeam trees"], source));
    assert.equal(
      (await store.similaritySearch("hornbeam trees", 1))[0].pageContent,
      "hornbeam trees",
    );
    // Chroma's client warns of a collection that has no embedding function of its own.
    const isChromas = (call) => name === "Chroma" && /embedding function/.test(call.arguments[0]);
    assert.equal(warn.mock.calls.filter((call) => !isChromas(call)).length, 1);
  });

  test(`${name} takes half a surrogate pair and NUL`, async () => {
    const store = await open();
    const text = "# Trip \ud83e\n\nGreat trip \ud83e more \0 on";
    const [document] = await new MarkdownTextSplitter().createDocuments([text]);
    // Chroma refuses half a pair in the text itself, whoever split it.
    if (name === "Chroma") document.pageContent = text.toWellFormed();
    await store.addDocuments([document]);
    const [{ metadata }] = await store.similaritySearch("trip", 1);
    assert.equal(metadata.body, "# Trip \ufffd\n\nGreat trip \ufffd more   on");
  });

  for (const chunkMetadata of ["full", "flat"]) {
    test(`chunks from ${name} merge in mode ${chunkMetadata}`, async () => {
      const text = "Rain fell all day. Wind rose at dusk. We stayed in the boat.";
      const store = await open();
      const splitter = new MarkdownTextSplitter({ chunkSize: 34, chunkOverlap: 10, chunkMetadata });
      await store.addDocuments(await splitter.createDocuments([text], source));
      const merged = mergeChunks(await store.similaritySearch("wind", 5));
      assert.deepEqual(
        merged.map(({ pageContent }) => pageContent),
        [text],
      );
    });
  }
}
