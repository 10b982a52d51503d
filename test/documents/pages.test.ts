import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  RecursiveCharacterTextSplitter,
  joinPages,
  mergeChunks,
} from "../../src";
import { check } from "../support/check";
import { budget } from "../support/texts";

const page = (pageNumber, pageContent, more = {}) => ({
  pageContent,
  metadata: { source: "a.pdf", ...more, loc: { pageNumber } },
});

test("joins each run of pages, and leaves the input as it was", () => {
  const other = { pageContent: "note", metadata: {} };
  const input = [
    page(2, "oak\felm", { pdf: { totalPages: 9 }, angle: 0 }),
    page(5, "ash", { pdf: { totalPages: 9 }, angle: 90 }),
    page(2, "oak"),
    other,
    page(3, "fir"),
    page(4, "yew", { source: "b.pdf" }),
  ];
  const before = JSON.stringify(input);
  const joined = joinPages(input);
  expect(joined.map(({ pageContent }) => pageContent)).toEqual([
    "oak\nelm\n\f\f\fash",
    "oak",
    "note",
    "fir",
    "yew",
  ]);
  expect(joined[0].metadata).toEqual({
    source: "a.pdf",
    pdf: { totalPages: 9 },
    loc: { pages: { from: 2, to: 5 } },
  });
  expect([joined[2], JSON.stringify(input), joinPages(joined)]).toEqual([other, before, joined]);
});

test("takes the form feeds of one Document", () => {
  const [{ pageContent, metadata }] = joinPages([
    { pageContent: "\foak\n\f\felm\r\n\fash\n\f", metadata: {} },
  ]);
  expect([pageContent, metadata.loc.pages]).toEqual(["oak\n\f\felm\n\fash", { from: 2, to: 5 }]);
});

test("names bad input", () => {
  expect(() => joinPages(["oak"])).toThrow(/documents\[0\].*"oak"/);
  expect(() => joinPages([], { removeRunningLines: "no" })).toThrow(/removeRunningLines.*"no"/);
  expect(() => joinPages([], { onRemoved: 1 })).toThrow(/onRemoved.*1/);
  expect(() => joinPages([], { pageKey: 1 })).toThrow(/pageKey.*1/);
  expect(() => joinPages([], { firstPage: 2 })).toThrow(/firstPage.*2/);
});

test.each([undefined, "", "blob"])(
  "with the source %j, pages join only if they agree",
  (source) => {
    const owners = ["ann", "ann", "bob"];
    const joined = joinPages(
      owners.map((owner, index) => page(index + 1, owner, { source, owner })),
    );
    expect(joined.map(({ pageContent, metadata }) => [pageContent, metadata.owner])).toEqual([
      ["ann\n\fann", "ann"],
      ["bob", "bob"],
    ]);
  },
);

test("keeps an id only if all the pages share it", () => {
  const idOf = (...ids) => joinPages(ids.map((id, index) => ({ ...page(index, "oak"), id })))[0].id;
  expect([idOf("a", "a"), idOf("a", "b"), idOf("a", undefined)]).toEqual([
    "a",
    undefined,
    undefined,
  ]);
});

describe("pageKey", () => {
  const parts = (...rows) => rows.map(([pageContent, metadata]) => ({ pageContent, metadata }));

  test("counts Python's pages from 0", () => {
    const pages = parts(
      ["oak", { page: 0, page_label: "i" }],
      ["elm", { page: 1, page_label: "1" }],
    );
    const warn = jest.spyOn(console, "warn").mockImplementation();
    expect(joinPages(pages)).toEqual(pages);
    expect(warn).toHaveBeenCalledTimes(1);
    warn.mockRestore();
    const [{ pageContent, metadata }] = joinPages(pages, { pageKey: "page" });
    expect([pageContent, metadata]).toEqual(["oak\n\felm", { loc: { pages: { from: 1, to: 2 } } }]);
    const [own] = joinPages(pages.slice(1), { pageKey: "page", firstPage: 1 });
    expect(own.metadata.loc.pages).toEqual({ from: 1, to: 1 });
  });

  test("joins Unstructured's elements, file by file", () => {
    const elements = parts(
      ["Fees", { filename: "a.pdf", page_number: 1, category: "Title" }],
      ["Pay here.", { filename: "a.pdf", page_number: 1, category: "NarrativeText" }],
      ["Or there.", { filename: "a.pdf", page_number: 2, category: "NarrativeText" }],
      ["Tides", { filename: "b.pdf", page_number: 2, category: "Title" }],
    );
    const joined = joinPages(elements, { pageKey: "page_number" });
    expect(joined.map(({ pageContent }) => pageContent)).toEqual([
      "Fees\n\nPay here.\n\fOr there.",
      "Tides",
    ]);
    expect(joined[0].metadata).toEqual({ filename: "a.pdf", loc: { pages: { from: 1, to: 2 } } });
  });
});

describe("chunks", () => {
  // Each word names its page.
  const joined = joinPages(
    [3, 4, 7, 8].map((number) =>
      page(
        number,
        `So p${number} rowed p${number}. `
          .replace(/[A-Za-z]{2,}/g, `$&${number}`)
          .repeat(number)
          .trim(),
      ),
    ),
    { removeRunningLines: false },
  );
  const pagesIn = (text) => text.match(/\d/g)?.map(Number) ?? [];

  test("know their pages, after a second split and a merge too", () =>
    check(
      fc.asyncProperty(
        budget(80),
        fc.constantFrom("full", "flat"),
        fc.boolean(),
        async (sizes, chunkMetadata, stripWhitespace) => {
          const fields = {
            ...sizes,
            chunkSize: sizes.chunkSize + 20,
            chunkMetadata,
            stripWhitespace,
          };
          const chunks = await new RecursiveCharacterTextSplitter(fields).splitDocuments(joined, {
            chunkHeader: "#",
          });
          const again = await new RecursiveCharacterTextSplitter({
            chunkSize: 15,
            chunkMetadata,
          }).splitDocuments(chunks);
          for (const { pageContent, metadata } of [
            ...chunks,
            ...again,
            ...mergeChunks(chunks.slice(1)),
          ]) {
            const numbers = pagesIn(pageContent);
            if (numbers.length === 0 || /#\s/.test(pageContent)) continue;
            const [from, to] = [numbers[0], numbers.at(-1)];
            expect(metadata.loc).toMatchObject({ pageNumber: from, pages: { from, to } });
            expect([metadata.pageFrom, metadata.pageTo]).toEqual(
              chunkMetadata === "flat" ? [from, to] : [undefined, undefined],
            );
          }
          if (!stripWhitespace) expect(mergeChunks(chunks)).toHaveLength(1);
        },
      ),
      100,
    ));

  test("keep a sentence whole across a page, and are plain", async () => {
    const pages = [
      page(1, "# It shuts at dusk. Late boats must call"),
      page(2, "Harbour Control first. Pilots board at dawn."),
    ];
    const chunks = await new AdaptiveTextSplitter({
      chunkSize: 50,
      chunkOverlap: 0,
    }).splitDocuments(joinPages(pages));
    expect(chunks[1]).toMatchObject({
      pageContent: "Late boats must call\n\fHarbour Control first.",
      metadata: { format: "plain" },
    });
  });

  test('have only the keys of a PDF page in mode "langchain"', async () => {
    const [{ metadata }] = await new RecursiveCharacterTextSplitter({
      chunkMetadata: "langchain",
    }).splitDocuments(joined);
    expect(Object.keys(metadata.loc).sort()).toEqual(["lines", "pageNumber"]);
  });

  test.each([{}, { pages: 12 }, { pages: { from: 1, to: 9 } }])(
    "of a text with the loc %j gain no key",
    async (loc) => {
      const [{ metadata }] = await new RecursiveCharacterTextSplitter({
        chunkMetadata: "lines",
      }).createDocuments(["oak\felm"], { loc });
      expect(metadata.loc).toEqual({ ...loc, lines: { from: 1, to: 1 } });
    },
  );
});
