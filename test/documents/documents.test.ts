import {
  AdaptiveTextSplitter,
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
} from "../../src";

const TEXT = "Rain fell all week\nwind rose at dusk.";
const create = (fields = {}) =>
  new RecursiveCharacterTextSplitter({ chunkSize: 30, chunkOverlap: 8, ...fields });
const second = async (fields, metadata = {}, text = TEXT) =>
  (await create(fields).createDocuments([text], [metadata]))[1].metadata;

test("full metadata", async () => {
  const theirs = Object.freeze({ source: "log", loc: Object.freeze({ pageNumber: 3 }) });
  expect(await second({}, theirs)).toEqual({
    source: "log",
    head: "all week\n",
    body: "wind rose at dusk.",
    tail: "",
    loc: {
      pageNumber: 3,
      lines: { from: 1, to: 2 },
      chars: { from: 10, to: 37 },
      body: { from: 19, to: 37 },
      chunk: 1,
      totalChunks: 2,
    },
  });
});

test("flat metadata", async () => {
  expect(await second({ chunkMetadata: "flat" })).toEqual({
    loc: { lines: { from: 1, to: 2 } },
    chunk: 1,
    totalChunks: 2,
    startIndex: 10,
    endIndex: 37,
    bodyStart: 19,
    bodyEnd: 37,
  });
});

test("a function gives the keys to add", async () => {
  expect(
    await second({ chunkMetadata: (chunk) => ({ at: chunk.start }) }, { source: "log" }),
  ).toEqual({ source: "log", at: 10 });
});

test("the caller's keys are never replaced", async () => {
  expect(await second({}, { body: "mail", loc: "Bergen" })).toMatchObject({
    body: "mail",
    loc: "Bergen",
    chunkHead: "all week\n",
    chunkBody: "wind rose at dusk.",
    chunkTail: "",
    chunkLoc: { chunk: 1 },
  });
  expect(await second({ chunkMetadata: "flat" }, { startIndex: "A1" })).toMatchObject({
    startIndex: "A1",
    chunkStartIndex: 10,
  });
});

test.each([{}, { body: "mail" }, { chunk: "first" }])(
  "splitting a chunk of %j again replaces our keys",
  async (theirs) => {
    for (const first of ["full", "flat"]) {
      for (const chunkMetadata of ["full", "flat", "lines"]) {
        const parents = await create({
          chunkSize: 100,
          chunkMetadata: first,
          allowFallback: false,
        }).createDocuments([TEXT], [theirs]);
        const splitter = create({ chunkMetadata });
        expect(await splitter.splitDocuments(parents)).toEqual(
          await splitter.createDocuments([TEXT], [theirs]),
        );
      }
    }
  },
);

test("half a surrogate pair stays in the content and becomes U+FFFD in the copies", async () => {
  const splitter = new AdaptiveTextSplitter({ format: "markdown" });
  const [{ pageContent, metadata }] = await splitter.createDocuments(["# 🦦 \ud83e"]);
  expect([pageContent, metadata.body, metadata.headings]).toEqual([
    "# 🦦 \ud83e",
    "# 🦦 \ufffd",
    "🦦 \ufffd",
  ]);
});

test("NUL stays in the content and becomes a space in the copies", async () => {
  const [document] = await create().createDocuments(["a\0b"]);
  expect([document.pageContent, document.metadata.body]).toEqual(["a\0b", "a b"]);
});

test.each([
  ["full", [false, true]],
  ["flat", [false, true]],
  ["lines", [undefined, true]],
  [() => ({}), [undefined, true]],
])("an oversized chunk says so in mode %p", async (chunkMetadata, flags) => {
  const documents = await new CharacterTextSplitter({
    chunkSize: 5,
    chunkMetadata,
  }).createDocuments(["oak\n\nhornbeam"]);
  expect(documents.map(({ metadata }) => metadata.oversized)).toEqual(flags);
});

test.each([{}, { encodingName: "gpt2" }, { lengthFunction: async (text) => text.length }])(
  "countChunkHeader counts the headers with %p",
  async (fields) => {
    const headers = {
      chunkHeader: "log: ",
      chunkOverlapHeader: "+ ",
      appendChunkOverlapHeader: true,
    };
    const splitter = create({
      ...fields,
      chunkSize: fields.encodingName ? 6 : 16,
      chunkOverlap: 0,
      countChunkHeader: true,
    });
    const documents = await splitter.createDocuments(["oak elm ash fir yew alder"], [], headers);
    const measure = create({ ...fields, chunkSize: 1000 });
    for (const { pageContent } of documents) {
      expect((await measure.splitChunks(pageContent))[0].size).toBeLessThanOrEqual(
        splitter.chunkSize,
      );
    }
    expect(documents[0].pageContent).toBe("log: oak elm ash");
    await expect(
      splitter.createDocuments(["oak"], [], { chunkHeader: "log ".repeat(9) }),
    ).rejects.toThrow(/chunkHeader.*chunkSize/);
  },
);

test.each([
  { format: "pdf" },
  { format: "markdown" },
  { headings: ["mine"] },
  { oversized: "ask" },
])("the caller's %j survives a second split by another splitter", async (theirs) => {
  const parents = await create().createDocuments([TEXT], [theirs]);
  const once = await new AdaptiveTextSplitter().splitDocuments(parents);
  const twice = await new AdaptiveTextSplitter().splitDocuments(once);
  expect(once[0].metadata).toMatchObject(theirs);
  expect(twice[0]).toEqual(once[0]);
});
