import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  RecursiveCharacterTextSplitter,
  joinPages,
  mergeChunks,
} from "../../src";
import { check } from "../support/check";
import { budget, prose } from "../support/texts";

const page = (pageNumber, pageContent, more = {}) => ({
  pageContent,
  metadata: { source: "a.pdf", ...more, loc: { pageNumber } },
});
const BODIES = prose(12)
  .split("\n\n")
  .map((text) => text.replace(/(.{50,}?) /g, "$1\n"));
const joinedText = (textOf, count = 12) =>
  joinPages(
    BODIES.slice(0, count).map((body, index) => page(index + 1, textOf(body, index + 1))),
  )[0].pageContent;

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
});

describe("running lines", () => {
  const ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split(" ");
  test.each([
    ["a head and a number", (body, number) => `Harbour Handbook\n${body}\n${number + 10}`],
    ["Roman numerals", (body, number) => `${body}\n\n- ${ROMAN[number - 1]} -`],
    [
      "odd and even heads",
      (body, number) => `${number % 2 ? `Fees ${number}` : `${number} Handbook`}\n${body}`,
    ],
    [
      "chapter heads",
      (body, number) => `${["Fees", "Fuel", "Dogs", "Tides"][Math.ceil(number / 3) - 1]}\n${body}`,
    ],
    [
      "a foot of two lines",
      (body, number) => `${body}\r\nAll rights reserved.\r\nPage ${number} of 12`,
    ],
  ])("go: %s", (_name, textOf) => {
    for (const count of [3, 12])
      expect(joinedText(textOf, count)).toBe(BODIES.slice(0, count).join("\n\f"));
  });

  test.each([
    ["a closing bracket", (body) => `${body}\n}`],
    ["numbers that do not advance", (body, number) => `${body}\n${(number * number * 7) % 100}`],
    ["a sentence with the number", (body, number) => `This is berth ${number}.\n${body}`],
    ["pages that are all alike", () => "Sign here\nand here"],
  ])("stay: %s", (_name, textOf) => {
    expect(joinedText(textOf)).toBe(
      BODIES.map((body, index) => textOf(body, index + 1)).join("\n\f"),
    );
  });

  test("a foot goes that repeats a heading of its page", () => {
    const section = (body, number) =>
      `Text.\n1.${number} ${"ABCDEFGHIJKL"[number - 1]}ide\n${body}`.replace(
        "Text.",
        body.slice(0, 99),
      );
    const footed = (body, number) =>
      `${section(body, number)}\n1.${number}. ${"ABCDEFGHIJKL"[number - 1]}ide\n\n${number}`;
    expect(joinedText(footed)).toBe(
      BODIES.map((body, index) => section(body, index + 1)).join("\n\f"),
    );
  });

  test("a table's header survives once", () => {
    const text = joinedText(
      (_, number) =>
        `Fleet list\nBoat Year Berth\nTern${number} 1998 A\nAuk${number} 2010 B\n${number}`,
    );
    expect([text.match(/Fleet list|Boat Year Berth/g), text.match(/Tern|Auk/g).length]).toEqual([
      ["Boat Year Berth"],
      24,
    ]);
  });

  test("stay if asked to", () => {
    const [joined] = joinPages(
      [1, 2, 3].map((number) => page(number, `${number}`)),
      { removeRunningLines: false },
    );
    expect(joined.pageContent).toBe("1\n\f2\n\f3");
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
