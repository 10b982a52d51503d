import fc from "fast-check";
import { getEncoding } from "js-tiktoken";
import * as llmSplitter from "llm-splitter";
import defaultExport, { getChunk, iterateChunks, split } from "../../src/functions";
import { check } from "../support/check";
import { PIECES, budget, textOf } from "../support/texts";

const T = "Hello world! This is a test.";
const words = (text) => text.split(/\s+/);
const encoding = getEncoding("cl100k_base");
const tiktoken = (text) => encoding.encode(text, [], []).map((token) => encoding.decode([token]));
const spans = (chunks) => chunks.map(({ start, end }) => `${start}-${end}`).join(" ");

test.each([
  [T, { chunkSize: 10, chunkOverlap: 2 }, "0-10 8-18 16-26 24-28"],
  [T, { chunkSize: 3, chunkOverlap: 1, splitter: words }, "0-17 13-22 21-28"],
  [["Hello world!", "This is a test."], { chunkSize: 5, splitter: words }, "0-21 22-27"],
  [T, { chunkSize: 5, splitter: (text) => text.split(/[.!?]+/) }, "0-27"],
  [T, { chunkSize: 3, chunkOverlap: 1, splitter: tiktoken }, "0-12 11-20 17-27 22-28"],
  ["🦦🦦🦦", { chunkSize: 2 }, "0-4 4-6"],
  ["🦦🦦🦦", { chunkSize: 3, splitter: (text) => text.split("") }, "0-2 2-4 4-6"],
  ["cafe\u0301s", { chunkSize: 4 }, "0-3 3-6"],
  ["a b\r\n \r\nc d e", { chunkSize: 4, chunkStrategy: "paragraph", splitter: words }, "0-3 8-13"],
  [
    "a b c\n\nd e f",
    { chunkSize: 4, chunkOverlap: 2, chunkStrategy: "paragraph", splitter: words },
    "0-5 4-12",
  ],
  ["a\ufffd b\ufffd c", { chunkSize: 1, splitter: words }, "0-2 3-5 6-7"],
  [[], {}, ""],
])("%j with %p", (input, options, expected) => {
  expect(spans(split(input, options))).toBe(expected);
});

test("an array gives arrays", () => {
  expect(
    defaultExport(["Hello world!", "This is a test."], { chunkSize: 5, splitter: words })[0],
  ).toEqual({ text: ["Hello world!", "This is a"], start: 0, end: 21 });
});

describe("side by side with llm-splitter", () => {
  const ascii = textOf(["tide", "a", "Heron", " ", " ", "  ", ".", "\n\n", "\n\n\n", "b\nc"], 40);
  const input = fc.oneof(ascii, fc.array(ascii, { maxLength: 4 }));

  // It stretches each end over the gap after the last token.
  const stretched = (input, chunks) =>
    chunks.map(({ start, end }, index) => {
      const reach = Math.max(end, chunks[index + 1]?.start ?? [input].flat().join("").length);
      return { text: getChunk(input, start, reach), start, end: reach };
    });

  test.each(["character", "paragraph"])("%s gives its chunks", (chunkStrategy) =>
    check(
      fc.property(
        input,
        budget(30),
        fc.constantFrom(undefined, words, tiktoken),
        (input, { chunkSize, chunkOverlap }, splitter) => {
          const options = { chunkSize, chunkOverlap, chunkStrategy, splitter };
          // It cuts a paragraph that fits only without the overlap, and we shrink the overlap.
          const sizes = [input]
            .flat()
            .flatMap((item) => item.split("\n\n"))
            .map((part) => (splitter ?? Array.from)(part.trim()).filter(Boolean).length);
          fc.pre(
            chunkStrategy === "character" ||
              sizes.every((size) => size > chunkSize || size + chunkOverlap <= chunkSize),
          );
          expect(stretched(input, split(input, options))).toEqual(
            llmSplitter.split(input, options),
          );
        },
      ),
      600,
    ),
  );

  test("getChunk gives its text", () =>
    check(
      fc.property(
        input,
        fc.integer({ min: -3, max: 99 }),
        fc.integer({ min: 1, max: 99 }),
        (input, start, length) => {
          expect(getChunk(input, start, start + length)).toEqual(
            // Only from a start below 0 does it take in empty items at the very start.
            llmSplitter.getChunk(input, Math.max(0, start), start + length),
          );
        },
      ),
    ));

  test("a start below 0 is 0", () => {
    expect([getChunk([""], -1, 2), getChunk(["", "oak"], -1, 2)]).toEqual([[], ["oa"]]);
  });
});

test.each([
  ["characters", undefined],
  ["tiktoken", tiktoken],
])("with %s the size holds, and no character is lost or broken", (_name, splitter) => {
  const text = textOf([...PIECES.filter((piece) => piece !== "\ufeff"), "\ufffd", "鷺", "🦦🦦"]);
  return check(
    fc.property(
      fc.oneof(text, fc.array(text, { maxLength: 3 })),
      budget(30),
      (input, { chunkSize, chunkOverlap }) => {
        let covered = 0;
        for (const { text, start, end, oversized } of split(input, {
          chunkSize,
          chunkOverlap,
          splitter,
        })) {
          const parts = [text].flat();
          expect(getChunk(input, start, end)).toEqual(text);
          expect(parts.every((part) => part.isWellFormed())).toBe(true);
          if (oversized) expect([...parts.join("")]).toHaveLength(1);
          else
            expect(
              parts.flatMap((part) => (splitter ?? Array.from)(part)).length,
            ).toBeLessThanOrEqual(chunkSize);
          expect(chunkOverlap === 0 ? start === covered : start <= covered).toBe(true);
          covered = end;
        }
        expect(covered).toBe([input].flat().join("").length);
      },
    ),
    600,
  );
});

test("tiktoken chunks of CJK and emoji are well filled", () => {
  const text = "潮が満ちると鷺は港を出る🦦".repeat(300);
  expect(split(text, { chunkSize: 100, splitter: tiktoken }).length).toBeLessThan(
    (tiktoken(text).length / 100) * 1.05,
  );
});

test("iterateChunks tokenizes only what it needs", () => {
  const splitter = jest.fn(words);
  iterateChunks(Array(1000).fill("one two three"), { chunkSize: 6, splitter }).next();
  expect(splitter.mock.calls.length).toBeLessThan(12);
});

test("getChunk has defaults", () => {
  expect([getChunk(T), getChunk(T, 23), getChunk(["ab", "cd"], 1)]).toEqual([
    T,
    "test.",
    ["b", "cd"],
  ]);
});

test.each([
  [T, { chunkSize: 0 }, /chunkSize.*0/],
  [T, { chunkSize: 5, chunkOverlap: 5 }, /chunkOverlap is 5/],
  [T, { chunkStrategy: "word" }, /chunkStrategy.*"word"/],
  [T, { splitter: "words" }, /splitter.*"words"/],
  [T, { splitter: () => 3 }, /splitter.*3/],
  [T, { splitter: () => [3] }, /splitter.*3/],
  [T, { splitter: (text) => words(text.toUpperCase()) }, /splitter must not alter.*"HELLO"/],
  [7, {}, /input.*7/],
  [[T, null], {}, /input\[1\].*null/],
])("rejects %j with %p", (input, options, message) => {
  expect(() => split(input, options)).toThrow(message);
});

test("a long run of tokens that all end inside a character is kept whole", () => {
  const text = `a${"🦦".repeat(50_000)}`;
  const chunks = split(text, { splitter: (part) => part.match(/[^]{1,2}/g) });
  expect(chunks).toEqual([{ text, start: 0, end: text.length, oversized: true }]);
});
