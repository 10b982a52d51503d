import { Document } from "@langchain/core/documents";
import fc from "fast-check";
import {
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  chunkOf,
  mergeChunks,
} from "../../src";
import { check } from "../support/check";
import { flattened } from "../support/flattened";
import { lineAt } from "../support/invariants";
import { budget, prose, textOf } from "../support/texts";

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

test("neighbours with a space between them stay apart, since it could be any character", async () => {
  const chunks = await split(
    { chunkOverlap: 0, stripWhitespace: true },
    {},
    TEXT.replace(/\n+/g, " "),
  );
  expect(mergeChunks(chunks)).toEqual(chunks);
});

describe.each(["\n", "\r\n", "\r"])("with the line end %j", (lineEnd) => {
  test.each(["full", "flat"])("%s neighbours join over line breaks", async (chunkMetadata) => {
    const text = "# Dock\n\nIt is open.\n\n\n## Fees\nPay here.\n## Fuel\nAsk us.".replaceAll(
      "\n",
      lineEnd,
    );
    const splitter = new MarkdownTextSplitter({ splitAtHeadings: 2, chunkMetadata });
    const chunks = await splitter.createDocuments([text]);
    expect(chunks).toHaveLength(3);
    expect(mergeChunks(chunks).map(({ pageContent }) => pageContent)).toEqual([text]);
  });

  test("text between two chunks is never made up", () =>
    check(
      fc.asyncProperty(
        textOf(["tide", "a", "Heron.", " ", "\t", "\n", "\n", "\n\n"]),
        budget(30),
        fc.infiniteStream(fc.boolean()),
        async (given, sizes, areFound) => {
          const text = given.replaceAll("\n", lineEnd);
          // The first two lines show the kind of line end.
          const all = await split(
            { ...sizes, chunkSize: sizes.chunkSize + 4, stripWhitespace: true },
            { source: "a" },
            `a${lineEnd}b ${text}`,
          );
          const found = all.filter((_, index) => index === 0 || areFound.next().value);
          fc.pre(found.some(({ pageContent }) => pageContent.includes(lineEnd)));
          for (const { pageContent, metadata } of mergeChunks(found)) {
            const { from, to } = metadata.loc.chars;
            expect(pageContent).toBe(`a${lineEnd}b ${text}`.slice(from, to));
          }
        },
      ),
    ));
});

test("chunks join after a store has flattened their keys", async () => {
  const stored = (await split()).map((chunk) => flattened(chunk));
  const merged = mergeChunks(stored);
  expect(merged.map(({ pageContent }) => pageContent)).toEqual([TEXT]);
  expect(chunkOf(merged[0])).toMatchObject({ start: 0, end: TEXT.length, body: TEXT });
});

describe("without offsets, as from Chroma", () => {
  const fromChroma = (chunks) =>
    chunks.map(({ pageContent, metadata }) => ({
      pageContent,
      metadata: { ...metadata, loc: { lines: metadata.loc.lines } },
    }));
  const STORY =
    "Rain fell all day.\nWind rose at dusk. We sat still.\n\nDay came. Nobody spoke of it, nor of the boat.";
  const contents = (documents) => documents.map(({ pageContent }) => pageContent);

  test.each([0, 0.5, 1])("neighbours join at tailRate %d", async (tailRate) => {
    const chunks = fromChroma(
      await split({ chunkSize: 80, chunkOverlap: 24, tailRate, stripWhitespace: true }, {}, STORY),
    );
    const [merged, ...rest] = mergeChunks([...chunks, chunks[1]].reverse());
    expect([merged.pageContent, merged.metadata.body, merged.metadata.loc, rest]).toEqual([
      STORY,
      STORY,
      { lines: { from: 1, to: 4 } },
      [],
    ]);
  });

  test("whatever is joined is a slice of the text", async () => {
    const text = prose(40);
    const chunks = fromChroma(await split({ stripWhitespace: true }, {}, text)).filter(
      (_, index) => index % 3 > 0,
    );
    const merged = mergeChunks(chunks);
    expect(contents(merged).filter((content) => !text.includes(content))).toEqual([]);
    expect(merged.length).toBeLessThan(0.7 * chunks.length);
  });

  test("a short word is too little to join by", async () => {
    const fields = { chunkSize: 24, chunkOverlap: 4, stripWhitespace: true };
    const chunks = fromChroma(await split(fields, {}, "Rain fell all day. Wind rose at dusk."));
    expect([chunks[1].metadata.head, mergeChunks(chunks)]).toEqual(["day. ", chunks]);
  });

  test("a chunk with two possible neighbours joins neither", async () => {
    const fields = { chunkSize: 40, chunkOverlap: 20, stripWhitespace: true };
    const [first, second] = fromChroma(
      await split(fields, {}, "Rain fell all day. Wind rose at dusk. We stayed in."),
    );
    const [, other] = fromChroma(
      await split(fields, {}, "Rain fell all day. Wind rose at dusk. We rowed out."),
    );
    expect(mergeChunks([first, second])).toHaveLength(1);
    expect(mergeChunks([first, second, other])).toHaveLength(3);
  });
});
