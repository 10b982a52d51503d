import { AdaptiveTextSplitter, MarkdownTextSplitter, joinPages } from "../../src";
import { collect } from "../support/check";

const pagesOf = (texts, source = "a.pdf") =>
  texts.map((pageContent, index) => ({
    pageContent,
    metadata: { source, loc: { pageNumber: index + 1 } },
  }));
const split = (documents, fields = {}) =>
  new AdaptiveTextSplitter({ chunkOverlap: 0, ...fields }).splitDocuments(documents);
const rows = (from, to) =>
  Array.from({ length: to - from }, (_, index) => `| Boat ${from + index} | 12 |`).join("\n");
const HEADER = "| Boat | Fee |\n| --- | --- |";

describe("the top of a joined page", () => {
  test.each([
    ["markdown", "# Fees\n\n<table><tr><td>12</td></tr></table>", "# Fuel\n\nAt noon."],
    ["markdown", "Fees\n====\n\nPay at the office", "Fuel\n====\n\nAt noon."],
    ["rst", "Fees\n====\n\nPay here.", "Fuel\n====\n\nAt noon."],
    ["asciidoc", "= Fees\n\nPay here.", "= Fuel\n\nAt noon."],
    ["mediawiki", "= Fees =\n\nPay here.", "= Fuel =\n\nAt noon."],
    ["latex", "\\section{Fees}\nPay here.", "\\section{Fuel}\nAt noon."],
    ["html", "<h1>Fees</h1><p>Pay here.</p>", "<h1>Fuel</h1><p>At noon.</p>"],
  ])("may be a heading in %s", async (format, ...texts) => {
    const chunks = await split(joinPages(pagesOf(texts)), { format, splitAtHeadings: 1 });
    expect(chunks.map(({ metadata }) => [metadata.headings, metadata.loc.pageNumber])).toEqual([
      ["Fees", 1],
      ["Fuel", 2],
    ]);
  });

  test.each([
    ["dialogue", "Ann: Shall we sail.\nIt is calm.", "Bo: Not yet.\nWait for the tide."],
    ["logs", "10:00:01 INFO pump is up\n at a", "10:00:02 WARN tide\n at b\n at c"],
    ["csv", "1,Tern\n2,Auk with a long name", '"3\nand 4",Gull of the north'],
  ])("may start a block in %s, in a stream too", async (format, ...texts) => {
    const splitter = new AdaptiveTextSplitter({ format, chunkSize: 46, chunkOverlap: 0 });
    const text = texts.join("\n\f");
    expect(await splitter.splitText(text)).toEqual(texts);
    expect(await collect(splitter.streamChunks([...text]))).toEqual(
      await splitter.splitChunks(text),
    );
  });

  test("may go on with a table or a sentence", async () => {
    const texts = [
      `# Fees\n\n${HEADER}\n${rows(0, 4)}`,
      `${rows(4, 9)}\n\nIt is due. Pay`,
      "at six. Or at noon.",
    ];
    const chunks = await split(joinPages(pagesOf(texts)), { chunkSize: 100, prependContext: true });
    for (const { pageContent } of chunks.slice(0, -1)) expect(pageContent).toContain(HEADER);
    expect(chunks.at(-1).pageContent).toContain("Pay\n\fat six.");
  });
});

test.each([
  ["markdown", "a.pdf", "# Fees\n\nPay at the office."],
  ["markdown", "a.pdf", `${HEADER}\n${rows(0, 2)}`],
  ["markdown", "book.md", "Pay at the office."],
  ["plain", "a.pdf", "Boats\n\n# Berths\n\n12\n\n# Moorings\n\n40"],
  ["plain", "a.pdf", "Run this:\n\n# apt install tides\n\n## set it up\nx <- 1"],
])("pages are %s: %s with %j", async (format, source, text) => {
  const [chunk] = await split(joinPages(pagesOf([text, "It is open."], source)));
  expect(chunk.metadata.format).toBe(format);
});

test.each([
  [`${HEADER}\n`, ""],
  ["Boat | Fee\n--- | ---\n", ""],
  ["<table>\n<tr><th>Boat</th></tr>\n", "\n</table>"],
  ["## Report\n\n```sh\n", "\n```\n\n<!-- image -->"],
  ["Report\n======\n", "\n\n![Logo](logo.png)"],
])("markup is no running line: %j and %j", (top, foot) => {
  const texts = ["oak", "elm", "ash", "fir"].map((tree) => `${top}${tree} one\n${tree} two${foot}`);
  expect(joinPages(pagesOf(texts))[0].pageContent).toBe(texts.join("\n\f"));
});

describe("pageMarker", () => {
  const join = (pageContent, options) => {
    const [joined] = joinPages([{ pageContent, metadata: {} }], options);
    return [joined.pageContent, joined.metadata.loc?.pages];
  };
  const NUMBERED = /\{(\d+)\}-{5,}/;

  test.each([
    [
      "oak\n<!-- Break -->\nelm<!-- Break -->ash\ffir",
      "<!-- Break -->",
      "oak\n\felm\n\fash\n\ffir",
      1,
      4,
    ],
    ["\n\n{0}-----\noak\r\n{2}-----\r\nelm", NUMBERED, "oak\n\f\felm", 1, 3],
    ["oak\n{4}-----\nelm", NUMBERED, "oak\n\felm", 3, 4],
    ["oak\n{1}-----\nelm\n{2}-----\nash", NUMBERED, "oak\nelm\n\fash", 1, 2],
  ])("reads %j", (text, pageMarker, joined, from, to) =>
    expect(join(text, { pageMarker })).toEqual([joined, { from, to }]),
  );

  test("counts from firstPage", () =>
    expect(join("{3}-----\noak", { pageMarker: NUMBERED, firstPage: 0 })).toEqual([
      "oak",
      { from: 4, to: 4 },
    ]));

  test.each([
    ["oak", { pageMarker: 7 }, /pageMarker.*7/],
    ["oak", { pageMarker: /x*/ }, /pageMarker.*x\*/],
    ["{3}-----oak{2}-----elm", { pageMarker: NUMBERED }, /pageMarker.*from 3.*"2"/],
    ["oak[two]elm", { pageMarker: /\[(\w+)\]/ }, /pageMarker.*"two"/],
  ])("names what is wrong in %j with %p", (text, options, message) =>
    expect(() => join(text, options)).toThrow(message),
  );
});

describe("elements", () => {
  const filesOf = (...all) =>
    joinPages(
      all.map(([page_number, more]) => ({
        pageContent: "Fees",
        metadata: { filename: "a.pdf", page_number, ...more },
      })),
      { pageKey: "page_number" },
    ).map(({ pageContent }) => pageContent.match(/Fees/g).length);

  test("join, though they are equal or have keys that we do not know", () => {
    expect(filesOf([1], [1], [1, { font: "a" }], [2, { sheet: "b" }])).toEqual([4]);
    expect(filesOf([1, { order: 0 }], [1, { order: 1 }], [1, { order: 2 }])).toEqual([3]);
  });

  test.each(["owner", "team", "file_directory", "data_source"])(
    "of two files stay apart by %s",
    (key) =>
      expect(
        filesOf([1, { [key]: "a" }], [1, { [key]: "a" }], [1, { [key]: "b" }], [2, { [key]: "b" }]),
      ).toEqual([2, 2]),
  );
});

test.each([
  [
    "padded",
    `| Boat${" ".repeat(99)}| Fee |\n|${"-".repeat(104)}|-----|`,
    "| Boat | Fee |\n|---|---|\n",
  ],
  ["below an empty header", "|  |  |\n| --- | --- |\n| Boat | Fee |", `${HEADER}\n`],
])("column names are repeated when they are %s", async (_name, header, context) => {
  const splitter = new MarkdownTextSplitter({
    chunkSize: 280,
    chunkOverlap: 0,
    prependContext: true,
  });
  const chunks = await splitter.splitChunks(`${header}\n${rows(0, 50)}`);
  expect(new Set(chunks.slice(1).map((chunk) => chunk.context))).toEqual(new Set([context]));
});
