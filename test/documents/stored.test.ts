import { AdaptiveTextSplitter, mergeChunks } from "../../src";
import stored from "../fixtures/format-1.json";

const keysOf = (value) =>
  typeof value === "object"
    ? Object.entries(value).map(([key, inner]) => [key, keysOf(inner)])
    : typeof value;

describe.each(["full", "flat"])("Documents that format 1 stored in mode %s", (chunkMetadata) => {
  const documents = stored[chunkMetadata];

  test("join to their text", () => {
    expect(mergeChunks(documents).map(({ pageContent }) => pageContent)).toEqual([stored.text]);
  });

  test("have the keys that are written today, also after a second split", async () => {
    const splitter = new AdaptiveTextSplitter({ chunkMetadata });
    const [fresh] = await splitter.createDocuments([stored.text], { source: "stdin" });
    const [again] = await splitter.splitDocuments(documents);
    for (const { metadata } of [fresh, again])
      expect(keysOf(metadata).sort()).toEqual(keysOf(documents[0].metadata).sort());
  });
});
