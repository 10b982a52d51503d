import { createHash } from "node:crypto";
import {
  CharacterTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
} from "../../src";
import { collect } from "../support/check";
import { assertInvariants } from "../support/invariants";

const DATA = createHash("shake256", { outputLength: 9001 }).digest("base64");
const wrapped = (lineEnd) => DATA.match(/.{1,76}/g).join(lineEnd);
const SIZES = { chunkSize: 500, chunkOverlap: 100 };

describe.each([
  ["a data URI", "See the pier. ![pier](data:image/png;base64,", DATA, ") It is old."],
  ["an attachment", "Content-Type: image/png", `\r\n\r\n${wrapped("\r\n")}\r\n`, "Regards"],
  ["a notebook", '{"image/png": "', wrapped("\\n"), '\\n", "text/plain": []}'],
])("%s", (_name, before, data, after) => {
  const text = before + data + after;

  test.each([RecursiveCharacterTextSplitter, MarkdownTextSplitter])(
    "shares no chunk with prose in %p",
    async (Splitter) => {
      const chunks = await new Splitter(SIZES).splitChunks(text);
      assertInvariants(text, chunks, SIZES);
      expect([chunks[0].text, chunks.at(-1).text]).toEqual([before, after]);
    },
  );

  test.each([RecursiveCharacterTextSplitter, MarkdownTextSplitter, CharacterTextSplitter])(
    "is left out by %p",
    async (Splitter) => {
      const chunks = await new Splitter({ ...SIZES, skipEmbeddedData: true }).splitChunks(text);
      expect(chunks.map(({ text, start }) => [text, start])).toEqual([
        [before, 0],
        [after, text.length - after.length],
      ]);
    },
  );

  test.each([true, false])("streams alike with skipEmbeddedData %p", async (skipEmbeddedData) => {
    const splitter = new RecursiveCharacterTextSplitter({ ...SIZES, skipEmbeddedData });
    const twice = `${text} ${text}`;
    expect(await collect(splitter.streamChunks(twice.match(/[^]{1,97}/g)))).toEqual(
      await splitter.splitChunks(twice),
    );
  });
});

test.each(["ACGT".repeat(200), "0f3a".repeat(200), "Tern4\n".repeat(140), DATA.slice(0, 200)])(
  "other runs are kept (%#)",
  async (run) => {
    const text = `See ${run} here`;
    expect(
      await new RecursiveCharacterTextSplitter({ skipEmbeddedData: true }).splitText(text),
    ).toEqual([text]);
  },
);

test.each([{ chunkSize: 2000 }, { chunkSize: 1200, encodingName: "cl100k_base" }])(
  "a row that fits is not cut at its data, with %p",
  async (fields) => {
    const text = `| Key | Value |\n| --- | --- |\n| gate | ${DATA.slice(0, 1400)} |`;
    expect(await new MarkdownTextSplitter(fields).splitText(text)).toEqual([text]);
  },
);
