import { ParentDocumentRetriever } from "@langchain/classic/retrievers/parent_document";
import { InMemoryStore } from "@langchain/core/stores";
import {
  AdaptiveTextSplitter,
  HtmlTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter as Recursive,
} from "../../src";
import { collect } from "../support/check";
import { prose } from "../support/texts";
import { WordStore } from "../support/word-store";

describe("chunkIds", () => {
  const splitter = new Recursive({ chunkSize: 8, chunkOverlap: 0, chunkIds: true });
  const idsOf = async (...documents) =>
    (await splitter.splitDocuments(documents)).map(({ id }) => id);
  const log = (pageContent) => ({ id: "log", pageContent, metadata: {} });

  test("never change, since stores hold them", async () => {
    const [{ id, metadata }] = await splitter.createDocuments(["oak"], [{ source: "a" }]);
    expect([id, metadata.parentId]).toEqual([
      "d6e80d65-431e-50fe-849e-ca5b92118891",
      "cf228a46-a03a-5610-863b-c07a561ed458",
    ]);
  });

  test("are unique within a call, and the same in a stream", async () => {
    const twice = [log("tick oak\n\ntick oak"), log("tick oak")];
    const ids = await idsOf(...twice);
    expect(new Set(ids).size).toBe(3);
    expect((await collect(splitter.streamDocuments(twice))).map(({ id }) => id)).toEqual(ids);
  });

  test("outlast an edit elsewhere, and differ between parents", async () => {
    const ids = await idsOf(log("tall oak\n\nwych elm"));
    expect((await idsOf(log("new fir\n\ntall oak\n\nwych elm"))).slice(1)).toEqual(ids);
    expect(await idsOf({ ...log("tall oak"), id: "other" })).not.toContain(ids[0]);
  });

  test("a second split names the chunk as parent, and a caller's parentId stays", async () => {
    const [first] = await splitter.splitDocuments([log("oak")]);
    const [second] = await splitter.splitDocuments([first]);
    expect([first.metadata.parentId, second.metadata.parentId]).toEqual(["log", first.id]);
    const [own] = await splitter.splitDocuments([
      { ...log("oak"), metadata: { parentId: "mine" } },
    ]);
    expect(own.metadata).toMatchObject({ parentId: "mine", chunkParentId: "log" });
  });

  test("a chunkMetadata function gets the input Document", async () => {
    const chunkMetadata = (_chunk, { id, pageContent }) => ({ of: `${id} ${pageContent}` });
    const [{ id, metadata }] = await new Recursive({ chunkMetadata }).splitDocuments([log("oak")]);
    expect([id, metadata]).toEqual([undefined, { of: "log oak" }]);
  });
});

describe("headingKeys", () => {
  // Plain Recursive warns that it finds no headings.
  beforeAll(() => jest.spyOn(console, "warn").mockImplementation());
  const fields = { headingKeys: ["h1", "h2", "h3"], splitAtHeadings: 3 };
  const levelsOf = async (splitter, text) =>
    (await splitter.createDocuments([text])).map(({ metadata: { h1, h2, h3 } }) =>
      [h1, h2, h3].join(),
    );

  test.each([
    [MarkdownTextSplitter, "x\n\n# A > B\n\nx\n\n### C\n\nx\n\n## D\n\nx"],
    [HtmlTextSplitter, "<p>x</p><h1>A &gt; B</h1><p>x</p><h3>C</h3><p>x</p><h2>D</h2><p>x</p>"],
  ])("%p writes each title under the key of its level", async (Splitter, text) => {
    expect(await levelsOf(new Splitter(fields), text)).toEqual([
      ",,",
      "A > B,,",
      "A > B,,C",
      "A > B,D,",
    ]);
  });

  test("are empty in plain text", async () => {
    expect(await levelsOf(new Recursive(fields), "# A")).toEqual([",,"]);
  });

  test.each([["h1"], [["h1", "h1"]], [["loc"]], [[1]]])("%j is refused", (headingKeys) => {
    expect(() => new Recursive({ headingKeys })).toThrow(/headingKeys/);
  });
});

describe("a second split keeps the heading path", () => {
  const sectionsOf = (marks) =>
    ["Guide", "Fees", "Guests", "Fuel", "Tides"]
      .map((title, index) => `${marks[index]} ${title}\n\n${prose(1 + (index % 3), index + 7)}`)
      .join("\n\n");
  const GUIDE = sectionsOf(["#", "##", "###", "##", "#"]);
  const sized = (Splitter, chunkSize, fields = {}) =>
    new Splitter({ chunkSize, chunkOverlap: 0, ...fields });

  async function expectPaths(text, store, Child) {
    const whole = await sized(MarkdownTextSplitter, 5000, { splitAtHeadings: 6 }).splitChunks(text);
    for (const chunkSize of [400, 900, 1500, 2500])
      for (const parent of await sized(MarkdownTextSplitter, chunkSize).createDocuments([text])) {
        const child = sized(Child, 200, { prependContext: true });
        for (const { pageContent, metadata } of await child.splitDocuments([store(parent)])) {
          const start = parent.metadata.loc.chars.from + metadata.loc.body.from;
          const { headings } = whole.findLast(({ bodyStart }) => bodyStart <= start);
          expect([metadata.headings, pageContent.split("\n")[0]]).toEqual([headings, headings]);
        }
      }
  }

  test("of a stored chunk", () =>
    expectPaths(GUIDE, (parent) => JSON.parse(JSON.stringify(parent)), MarkdownTextSplitter));

  test("where the text skips levels", () =>
    expectPaths(
      sectionsOf(["##", "##", "####", "###", "##"]),
      (parent) => parent,
      MarkdownTextSplitter,
    ));

  test.each([Recursive, AdaptiveTextSplitter])(
    "with %p in ParentDocumentRetriever",
    async (Child) => {
      const vectorstore = new WordStore();
      await new ParentDocumentRetriever({
        vectorstore,
        byteStore: new InMemoryStore(),
        parentSplitter: sized(MarkdownTextSplitter, 600),
        childSplitter: sized(Child, 200, { prependContext: true }),
      }).addDocuments([{ pageContent: `# Guide\n\n## Fees\n\n${prose(6)}`, metadata: {} }]);
      const paths = vectorstore.documents.map(
        ({ pageContent, metadata }) => `${metadata.headings}|${pageContent.split("\n")[0]}`,
      );
      expect(new Set(paths)).toEqual(new Set(["Guide > Fees|Guide > Fees"]));
    },
  );
});
