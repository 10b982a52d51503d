import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  HtmlTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  SemanticTextSplitter,
  TokenTextSplitter,
} from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { budget, prose } from "../support/texts";

const FIELDS = { chunkSize: 70, chunkOverlap: 24, overlapAcrossParagraphs: false };
const LONG = "Boats wait at the buoy. A pilot rows out.";
const overlapsOf = async (splitter, text) =>
  (await splitter.splitChunks(text)).map(({ head, tail }) => (head + tail).trim());

describe.each([
  RecursiveCharacterTextSplitter,
  MarkdownTextSplitter,
  AdaptiveTextSplitter,
  SemanticTextSplitter,
])("%p", (Splitter) => {
  test.each([
    ["borrows no part of a paragraph", `${LONG}\n\n${LONG}`, {}, ["", ""]],
    ["borrows no part of a paragraph as a tail", `${LONG}\n\n${LONG}`, { tailRate: 1 }, ["", ""]],
    [
      "borrows nothing at a heading",
      `${LONG}\n\nPay here.\n\n## Fees\n\n${LONG}`,
      { minChunkSize: 50 },
      ["", ""],
    ],
    [
      "borrows no heading as a tail",
      `${LONG} So it is done.\n\n## Fees\n\nPay.`,
      { tailRate: 1 },
      ["", ""],
    ],
    [
      "borrows a whole paragraph",
      `${LONG}\n\nPay here.\n\n${LONG}`,
      { minChunkSize: 50 },
      ["", "Pay here."],
    ],
  ])("%s", async (_name, text, fields, overlaps) =>
    expect(await overlapsOf(new Splitter({ ...FIELDS, ...fields }), text)).toEqual(overlaps),
  );

  test("is as ever inside a paragraph", async () => {
    const text = `${LONG} `.repeat(9);
    const usual = await overlapsOf(
      new Splitter({ ...FIELDS, overlapAcrossParagraphs: true }),
      text,
    );
    expect(usual[1]).not.toBe("");
    expect(await overlapsOf(new Splitter(FIELDS), text)).toEqual(usual);
  });
});

test.each([
  [new HtmlTextSplitter(FIELDS), `<p>${LONG}</p><p>${LONG}</p>`],
  [new RecursiveCharacterTextSplitter(FIELDS), `${LONG}\n${LONG}`],
  [
    new RecursiveCharacterTextSplitter({ ...FIELDS, separators: ["\n\n", " "] }),
    `${LONG}\n\n${LONG}`,
  ],
  [
    new TokenTextSplitter({ ...FIELDS, chunkSize: 16, chunkOverlap: 6, separators: ["\n\n"] }),
    `${LONG}\n\n${LONG}`,
  ],
])("other paragraphs are known too (%#)", async (splitter, text) =>
  expect(await overlapsOf(splitter, text)).toEqual(["", ""]),
);

test("the invariants hold, and a stream gives the same chunks", () =>
  check(
    fc.asyncProperty(budget(400), async (sizes) => {
      const text = `${prose(4)}\n\nFees\n----\n\n${prose(3)}\n## Fuel\n${prose(2)}`;
      const splitter = new RecursiveCharacterTextSplitter({
        ...sizes,
        overlapAcrossParagraphs: false,
      });
      const chunks = await splitter.splitChunks(text);
      assertInvariants(text, chunks, sizes);
      expect(await collect(splitter.streamChunks(text.match(/[^]{1,61}/g)))).toEqual(chunks);
    }),
    30,
  ));
