import { Document } from "@langchain/core/documents";
import { RecursiveCharacterTextSplitter, mergeChunks } from "../../src";
import { lineAt } from "../support/invariants";
import { prose } from "../support/texts";

const TEXT = prose(8);
const split = (fields = {}, metadata = { source: "a" }, text = TEXT, headers = {}) =>
  new RecursiveCharacterTextSplitter({
    chunkSize: 60,
    chunkOverlap: 25,
    stripWhitespace: false,
    ...fields,
  }).createDocuments([text], [metadata], headers);

test.each([
  ["full", 25, 0.5],
  ["flat", 25, 0],
  ["full", 0, 0],
])(
  "all chunks in %s mode with overlap %d join to the text",
  async (chunkMetadata, chunkOverlap, tailRate) => {
    const merged = mergeChunks((await split({ chunkMetadata, chunkOverlap, tailRate })).reverse());
    expect(merged.map((document) => document.pageContent)).toEqual([TEXT]);
    expect(merged[0].metadata.loc.lines).toEqual({ from: 1, to: lineAt(TEXT, TEXT.length) });
    expect(merged[0].metadata).toMatchObject(
      chunkMetadata === "flat"
        ? { endIndex: TEXT.length, bodyEnd: TEXT.length }
        : { head: "", body: TEXT, tail: "" },
    );
  },
);

test("results keep the order of their best chunk, and the input stays as it was", async () => {
  const chunks = await split();
  const before = JSON.stringify(chunks);
  const foreign = new Document({ pageContent: "not ours" });
  const merged = mergeChunks([chunks[20], chunks[4], foreign, chunks[3], chunks[4]]);
  const { from } = chunks[3].metadata.loc.chars;
  expect(merged.map((document) => document.pageContent)).toEqual([
    chunks[20].pageContent,
    TEXT.slice(from, chunks[4].metadata.loc.chars.to),
    "not ours",
  ]);
  expect(merged[1].metadata.head).toBe(chunks[3].metadata.head);
  expect(JSON.stringify(chunks)).toBe(before);
});

test.each([
  [{ source: "b" }, TEXT],
  [{ source: "a", loc: { pageNumber: 2 } }, TEXT],
  [{ source: "a" }, TEXT.replaceAll("e", "o")],
])("another text %j stays apart", async (metadata, text) => {
  expect(mergeChunks([(await split())[0], (await split({}, metadata, text))[1]])).toHaveLength(2);
});

test("headers stand once, and scores and key order do not matter", async () => {
  const [first, second] = await split({}, { source: "a", body: "mail" }, TEXT, {
    chunkHeader: "log: ",
    appendChunkOverlapHeader: true,
  });
  second.metadata = Object.fromEntries([
    ["_distance", 0.3],
    ...Object.entries(second.metadata).reverse(),
  ]);
  const text = TEXT.slice(0, second.metadata.loc.chars.to);
  expect(mergeChunks([first, second])).toMatchObject([
    { pageContent: `log: ${text}`, metadata: { body: "mail", chunkBody: text } },
  ]);
});

test("text between two chunks is never made up", async () => {
  const chunks = await split({ chunkOverlap: 0, stripWhitespace: true });
  expect(mergeChunks(chunks)).toEqual(chunks);
});
