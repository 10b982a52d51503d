import assert from "node:assert/strict";
import fc from "fast-check";
import { encode } from "gpt-tokenizer/encoding/cl100k_base";
import {
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "../../src";
import { check } from "../support/check";
import { assertInvariants, assertWhole } from "../support/invariants";
import { anyText, budget, textOf } from "../support/texts";

// Some of these chunks are oversized on purpose, and each would print a warning.
beforeEach(() => void jest.spyOn(console, "warn").mockImplementation());
afterEach(() => void jest.restoreAllMocks());

const tokens = (text) => encode(text, { disallowedSpecial: new Set() }).length;
const wordsAndTwo = (text) => 2 + (text.match(/\S+/g)?.length ?? 0);
const squared = (text) => Math.ceil(text.length ** 2 / 20);

const MEASURES = [
  { name: "characters", fields: {}, measure: (text) => text.length, largest: 80 },
  { name: "tokens", fields: { encodingName: "cl100k_base" }, measure: tokens, largest: 30 },
  { name: "a token function", fields: { lengthFunction: tokens }, measure: tokens, largest: 30 },
  {
    name: "an async function with overhead",
    fields: { lengthFunction: async (text) => wordsAndTwo(text) },
    measure: wordsAndTwo,
    largest: 20,
  },
  {
    name: "a function that is far from additive",
    fields: { lengthFunction: squared },
    measure: squared,
    largest: 80,
  },
];

const keeps = fc.constantFrom(true, "start", "end");
const SEPARATORS = [
  "\n\n",
  "\n",
  " ",
  ". ",
  ",",
  "---",
  "。",
  /\d+/,
  /(?=H)/u,
  /\s*/y,
  /(t)(i)?/gi,
  { pattern: "! ", hard: true },
  { pattern: "a", level: 2 },
];
const separators = fc.shuffledSubarray(SEPARATORS, { maxLength: 4 });

describe.each(MEASURES)("measured in $name", ({ fields, measure, largest }) => {
  test("the prose ladder keeps the invariants", () =>
    check(
      fc.asyncProperty(
        anyText,
        budget(largest),
        fc.boolean(),
        keeps,
        async (text, sizes, stripWhitespace, keepSeparator) => {
          const chunks = await new RecursiveCharacterTextSplitter({
            ...fields,
            ...sizes,
            stripWhitespace,
            keepSeparator,
          }).splitChunks(text);
          assertInvariants(text, chunks, {
            ...sizes,
            measure,
            dropped: stripWhitespace ? /^\s*$/ : /^$/,
          });
          assert.ok(!stripWhitespace || chunks.every((chunk) => chunk.text === chunk.text.trim()));
        },
      ),
    ));

  test("kept separators keep the invariants", () =>
    check(
      fc.asyncProperty(
        anyText,
        budget(largest),
        separators,
        fc.boolean(),
        keeps,
        async (text, sizes, list, stripWhitespace, keepSeparator) => {
          const splitter = new RecursiveCharacterTextSplitter({
            ...fields,
            ...sizes,
            separators: [...list, ""],
            stripWhitespace,
            keepSeparator,
          });
          assertInvariants(text, await splitter.splitChunks(text), {
            ...sizes,
            measure,
            dropped: stripWhitespace ? /^\s*$/ : /^$/,
          });
        },
      ),
    ));

  test("a dropped separator is all that goes missing", () =>
    check(
      fc.asyncProperty(
        anyText,
        budget(largest),
        fc.constantFrom(",", "---", "\n\n", " "),
        fc.boolean(),
        fc.boolean(),
        async (text, sizes, pattern, hard, stripWhitespace) => {
          const chunks = await new CharacterTextSplitter({
            ...fields,
            ...sizes,
            separator: { pattern, hard },
            stripWhitespace,
          }).splitChunks(text);
          const dropped = pattern.trim() === "" ? /^\s*$/ : new RegExp(`^(\\s|${pattern})*$`);
          assertInvariants(text, chunks, {
            ...sizes,
            measure,
            dropped,
            mayBeOversized: (chunk) => !chunk.text.includes(pattern),
          });
          assert.ok(!hard || chunks.every((chunk) => !chunk.text.includes(pattern)));
        },
      ),
    ));
});

describe.each(MEASURES.slice(0, 4))("measured in $name", ({ fields, measure, largest }) => {
  const word = fc.constantFrom("tide", "heron", "rowed", "lighthouse", "we", "harbour");
  const sentence = fc
    .array(word, { minLength: 1, maxLength: 8 })
    .map((words) => `Then ${words.join(" ")}.`);
  const paragraph = fc
    .array(sentence, { minLength: 1, maxLength: 4 })
    .map((sentences) => sentences.join(" "));
  const article = fc
    .array(paragraph, { minLength: 1, maxLength: 8 })
    .map((paragraphs) => paragraphs.join("\n\n"));

  test("a paragraph, sentence or word that fits is not cut, by a body or by its overlap", () =>
    check(
      fc.asyncProperty(article, budget(2 * largest), async (text, sizes) => {
        const chunks = await new RecursiveCharacterTextSplitter({
          ...fields,
          ...sizes,
        }).splitChunks(text);
        for (const unit of [/.+/g, /Then[^.]+\./g, /\S+/g]) {
          for (const { 0: match, index } of text.matchAll(unit)) {
            if (measure(match) <= sizes.chunkSize) assertWhole(chunks, index, index + match.length);
          }
        }
        const inWord = (position) =>
          /^\S\S$/.test(text.slice(Math.max(0, position - 1), position + 1));
        assert.ok(
          chunks.every(
            (chunk) =>
              (!inWord(chunk.start) || inWord(chunk.bodyStart)) &&
              (!inWord(chunk.end) || inWord(chunk.bodyEnd)),
          ),
        );
      }),
    ));
});

test("no two neighbours would fit together", () =>
  check(
    fc.asyncProperty(
      anyText,
      fc.integer({ min: 2, max: 80 }),
      fc.constantFrom(0, undefined),
      async (text, chunkSize, minChunkSize) => {
        const chunks = await new RecursiveCharacterTextSplitter({
          chunkSize,
          chunkOverlap: 0,
          minChunkSize,
        }).splitChunks(text);
        assert.ok(
          chunks.slice(1).every((chunk, index) => chunk.end - chunks[index].start > chunkSize),
        );
      },
    ),
  ));

test("a lengthFunction that counts characters gives the default chunks", () =>
  check(
    fc.asyncProperty(anyText, budget(80), async (text, sizes) => {
      const split = (fields) =>
        new RecursiveCharacterTextSplitter({ ...sizes, ...fields }).splitText(text);
      expect(await split({ lengthFunction: (part) => part.length })).toEqual(await split({}));
    }),
  ));

test("token windows keep the invariants and all whitespace", () =>
  check(
    fc.asyncProperty(
      anyText.filter((text) => text.trim() !== ""),
      budget(30),
      async (text, sizes) => {
        const chunks = await new TokenTextSplitter({
          ...sizes,
          encodingName: "cl100k_base",
        }).splitChunks(text);
        assertInvariants(text, chunks, { ...sizes, measure: tokens, dropped: /^$/ });
      },
    ),
  ));

test("a grapheme that fits is not cut", () => {
  const segmenter = new Intl.Segmenter("en", { granularity: "grapheme" });
  const text = textOf(
    ["🦦", "👩‍👩‍👧", "🇳🇴", "🇮🇸", "e\u0301", "👍🏽", "각", "กำ", "潮", "a", "。", "❤️"],
    40,
  );
  return check(
    fc.asyncProperty(text, budget(30), async (text, sizes) => {
      const chunks = await new RecursiveCharacterTextSplitter(sizes).splitChunks(text);
      for (const { segment, index } of segmenter.segment(text)) {
        if (segment.length <= sizes.chunkSize) assertWhole(chunks, index, index + segment.length);
      }
    }),
  );
});
