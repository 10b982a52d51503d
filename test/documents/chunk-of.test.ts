import { RunnableLambda } from "@langchain/core/runnables";
import {
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  chunkOf,
  joinPages,
  mergeChunks,
} from "../../src";
import { collect } from "../support/check";
import { prose } from "../support/texts";

const TEXT = `# Fees\n\n${prose(3)}\n\n## Fuel\n\n${prose(3)}`;
const FIELDS = { chunkSize: 200, chunkOverlap: 60, tailRate: 0.5 };

const flattened = (record, prefix = "") =>
  Object.entries(record).flatMap(([key, value]) =>
    typeof value === "object" ? flattened(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );

describe.each(["full", "flat"])("chunkOf in mode %s", (chunkMetadata) => {
  const splitter = new MarkdownTextSplitter({ ...FIELDS, chunkMetadata, prependContext: true });

  test.each([
    ["as it was made", {}, (metadata) => metadata],
    [
      "with renamed keys",
      { body: "mail", chunk: 7, headings: 1, loc: "Bergen" },
      (metadata) => metadata,
    ],
    ["after JSON", { source: "a" }, (metadata) => JSON.parse(JSON.stringify(metadata))],
    ["from a store that flattens keys", {}, (metadata) => Object.fromEntries(flattened(metadata))],
  ])("reads a Document behind a header, %s", async (_name, metadata, store) => {
    const documents = await splitter.createDocuments([TEXT], [metadata], {
      chunkHeader: "Guide\n",
    });
    const expected = (await splitter.splitChunks(TEXT)).map(
      ({ head, body, tail, start, end, bodyStart, bodyEnd, lines, headings, index }) => ({
        head,
        body,
        tail,
        start,
        end,
        bodyStart,
        bodyEnd,
        lines,
        headings,
        index,
      }),
    );
    expect(
      documents.map(({ pageContent, metadata }) =>
        chunkOf({ pageContent, metadata: store(metadata) }),
      ),
    ).toEqual(expected);
  });

  test("reads pages", async () => {
    const [document] = await splitter.splitDocuments(
      joinPages([{ pageContent: "\foak\n\felm", metadata: {} }]),
    );
    expect(chunkOf(document).pages).toEqual({ from: 2, to: 3 });
  });

  test("gives nothing for a chunk whose text was replaced", async () => {
    const [{ metadata }] = await splitter.createDocuments([TEXT]);
    expect(chunkOf({ pageContent: "oak", metadata })).toBeUndefined();
  });
});

test.each([
  undefined,
  { pageContent: "oak" },
  {
    pageContent: "oak",
    metadata: { head: "", body: "oak", tail: "", loc: { lines: { from: 1, to: 1 } } },
  },
])("chunkOf gives nothing for %j", (document) => expect(chunkOf(document)).toBeUndefined());

test("mergeChunks joins sections with ignoreKeys, and still works in a chain", async () => {
  const chunks = await new MarkdownTextSplitter({
    ...FIELDS,
    headingKeys: ["h1", "h2"],
  }).createDocuments([TEXT], { source: "dock.md" });
  expect(await RunnableLambda.from(mergeChunks).invoke(chunks)).toHaveLength(2);
  expect(mergeChunks(chunks, { ignoreKeys: ["h1", "h2"] })).toMatchObject([
    { pageContent: TEXT, metadata: { h1: "Fees", h2: "" } },
  ]);
  expect(() => mergeChunks(chunks, { ignoreKeys: "h1" })).toThrow(/ignoreKeys.*"h1"/);
});

describe("a function as chunkHeader", () => {
  const inputs = ["A", "A much longer title"].map((title) => ({
    pageContent: TEXT,
    metadata: { title },
  }));
  const chunkHeader = ({ metadata }) => `${metadata.title}\n`;

  test.each([false, true])(
    "gives what a call for each Document does, counted: %p",
    async (countChunkHeader) => {
      const splitter = new RecursiveCharacterTextSplitter({ ...FIELDS, countChunkHeader });
      const options = { chunkHeader, appendChunkOverlapHeader: true };
      const expected = [];
      for (const input of inputs)
        expected.push(
          ...(await splitter.splitDocuments([input], {
            ...options,
            chunkHeader: chunkHeader(input),
          })),
        );
      expect(await splitter.splitDocuments(inputs, options)).toEqual(expected);
      expect(await collect(splitter.streamDocuments(inputs, options))).toEqual(expected);
    },
  );

  test("must give a string", () =>
    expect(
      new RecursiveCharacterTextSplitter().splitDocuments(inputs, { chunkHeader: () => undefined }),
    ).rejects.toThrow(/chunkHeader.*undefined/));
});
