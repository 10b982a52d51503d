import assert from "node:assert/strict";
import * as langchain from "@langchain/textsplitters";
import fc from "fast-check";
import {
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { budget, prose } from "../support/texts";

/** Lines that the default ladder would take for titles, fences, tables, wraps or several sentences. */
const LINES = [
  "# The depth",
  "## Fees",
  "```js",
  "```",
  "| Loft | 150 |",
  "------",
  "**Guests**",
  "Harbour Fees",
  "we rowed back to the",
  '{"a":"Go. Row on."}',
];
const WIDTH = 24;
const lines = fc.array(fc.constantFrom(...LINES), { minLength: 2, maxLength: 40, size: "max" });

test.each([
  ["CharacterTextSplitter", CharacterTextSplitter, (gap) => ({ separator: gap })],
  [
    "RecursiveCharacterTextSplitter",
    RecursiveCharacterTextSplitter,
    (gap) => ({ separators: [gap] }),
  ],
])("%s gives LangChain's chunks, overlap included", (name, Splitter, fieldsFor) =>
  check(
    fc.asyncProperty(
      lines,
      fc.constantFrom("\n", "\n\n"),
      fc.integer({ min: 0, max: 4 }),
      fc.integer({ min: 1, max: 4 }),
      async (all, gap, shared, fresh) => {
        // LangChain counts separators in its own way. With pieces of one width, and sizes that fall
        // in the middle of a piece, that moves no cut.
        const text = all.map((line) => line.padEnd(WIDTH, line.at(-1))).join(gap);
        const sizeOf = (pieces) => pieces * (WIDTH + gap.length) + WIDTH / 2;
        const sizes = { chunkSize: sizeOf(shared + fresh), chunkOverlap: sizeOf(shared) };
        const fields = { ...fieldsFor(gap), ...sizes };
        assert.deepEqual(
          await new Splitter(fields).splitText(text),
          await new langchain[name](fields).splitText(text),
        );
      },
    ),
    500,
  ),
);

test.each([
  ["Recursive", (sizes) => new RecursiveCharacterTextSplitter({ ...sizes, separators: ["\n"] })],
  [
    "Character with fallback",
    (sizes) => new CharacterTextSplitter({ ...sizes, separator: "\n", allowFallback: true }),
  ],
  ["Token", (sizes) => new TokenTextSplitter({ ...sizes, separators: ["\n"] })],
])("in %s, head and tail are whole pieces", (_name, create) =>
  check(
    fc.asyncProperty(lines, budget(80), async (all, given) => {
      const text = all.join("\n");
      const splitter = create({ ...given, chunkSize: given.chunkSize + WIDTH });
      for (const chunk of await splitter.splitChunks(text))
        for (const line of chunk.text.split("\n")) assert.ok(LINES.includes(line), line);
    }),
  ),
);

const sections = fc.array(
  fc.array(fc.constantFrom(...LINES, "Rain fell. Wind rose.", ""), { minLength: 1, maxLength: 4 }),
  { minLength: 2, maxLength: 12, size: "max" },
);

test.each([[["\n## ", "\n\n", "\n", " "]], [["\n## ", "\n\n", "\n", ". ", " ", ""]]])(
  "with %j, overlap at a heading holds whole sections, as LangChain's does",
  (separators) =>
    check(
      fc.asyncProperty(sections, budget(200), async (all, given) => {
        const parts = all.map((part) => ["## Dues", ...part].join("\n").replace("## Fees", "Fees"));
        const text = parts.join("\n").trim();
        const fields = { ...given, separators, chunkSize: given.chunkSize + 100 };
        const chunks = await new RecursiveCharacterTextSplitter(fields).splitChunks(text);
        for (const chunk of chunks) {
          assert.match(chunk.text, /^## /);
          assert.match(text.slice(chunk.end), /^\s*(?:$|## )/);
        }
      }),
    ),
);

test.each([[["\n"]], [["\n", ""]], [["\n\n", "\n", ". ", " ", ""]]])(
  "with %j, the tail and the head at a line end are whole lines, whatever stands in them",
  (separators) =>
    check(
      fc.asyncProperty(lines, fc.integer({ min: 1, max: 3 }), async (all, shared) => {
        const text = all.map((line) => line.padEnd(WIDTH, line.at(-1))).join("\n");
        const chunkOverlap = 2 * (shared * (WIDTH + 1) + WIDTH / 2);
        const fields = { separators, chunkOverlap, chunkSize: chunkOverlap + 90, tailRate: 0.5 };
        const chunks = await new RecursiveCharacterTextSplitter(fields).splitChunks(text);
        for (const { head, tail, end } of chunks) {
          assert.equal(head.length % (WIDTH + 1), 0);
          assert.ok(end === text.length || tail.length === shared * (WIDTH + 1), tail);
        }
      }),
    ),
);

test.each([
  ["a record", '{"id":1,"text":"Rain fell. Wind rose."}\n{"id":2,"text":"We rowed."}'],
  ["a sentence", "The ferry sailed without its cook.\nEach boat pays by its length."],
])("a weaker separator lends no part of %s from the line above", async (_name, text) => {
  const fields = { separators: ["\n\n", "\n", ". ", " ", ""], chunkSize: 50, chunkOverlap: 20 };
  expect(await new RecursiveCharacterTextSplitter(fields).splitText(text)).toEqual(
    text.split("\n"),
  );
});

test('with "" in the list, overlap may hold part of a piece', async () => {
  const text = "Rain fell. Wind rose.\nWe stayed aboard.";
  const headsOf = async (separators) => {
    const fields = { separators, chunkSize: 30, chunkOverlap: 12 };
    const chunks = await new RecursiveCharacterTextSplitter(fields).splitChunks(text);
    return chunks.map(({ head }) => head);
  };
  expect(await headsOf(["\n", ""])).toEqual(["", "Wind rose.\n"]);
  expect(await headsOf(["\n"])).toEqual(["", ""]);
});

test("a piece over the size is cut as the default ladder cuts it", () =>
  check(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...LINES, prose(2), prose(5)), { minLength: 1, maxLength: 30 }),
      budget(200),
      fc.constantFrom("\n", "\r\n", "\n\n"),
      fc.boolean(),
      async (all, given, gap, stripWhitespace) => {
        const text = all.join(gap);
        const sizes = { ...given, stripWhitespace };
        const own = new RecursiveCharacterTextSplitter({ ...sizes, separators: ["§§"] });
        const chunks = await own.splitChunks(text);
        assertInvariants(text, chunks, sizes);
        assert.deepEqual(chunks, await new RecursiveCharacterTextSplitter(sizes).splitChunks(text));
        assert.deepEqual(await collect(own.streamChunks(text.match(/[^]{1,59}/g))), chunks);
      },
    ),
  ));
