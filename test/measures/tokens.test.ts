import fc from "fast-check";
import { getEncoding } from "js-tiktoken";
import { RecursiveCharacterTextSplitter, TokenTextSplitter } from "../../src";
import { check } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { PIECES, budget, expectCuts, prose, textOf } from "../support/texts";

// js-tiktoken takes a byte order mark for whitespace; tiktoken and gpt-tokenizer do not.
const text = textOf([
  ...PIECES.filter((piece) => piece !== "\ufeff"),
  "'",
  "/",
  "_",
  "LL",
  "7",
  "é",
  "—",
  "…",
]);

describe.each(["gpt2", "r50k_base", "p50k_base", "p50k_edit", "cl100k_base", "o200k_base"])(
  "%s",
  (encodingName) => {
    const reference = getEncoding(encodingName);
    const measure = (part) => reference.encode(part, [], []).length;

    test("counts as js-tiktoken does", () =>
      check(
        fc.asyncProperty(text, budget(40), async (text, sizes) => {
          const chunks = await new RecursiveCharacterTextSplitter({
            ...sizes,
            encodingName,
          }).splitChunks(text);
          assertInvariants(text, chunks, { ...sizes, measure });
        }),
        100,
      ));

    test.each([["all"], [[]]])(
      "has tiktoken's special tokens, with %j allowed",
      async (allowedSpecial) => {
        const text =
          `<|im_start|>user<|im_sep|>${allowedSpecial === "all" ? "<|fim_prefix|><|endofprompt|><|endoftext|>" : ""}<|im_end|>\n`.repeat(
            9,
          );
        const sizes = { chunkSize: 20, chunkOverlap: 0 };
        const splitter = new TokenTextSplitter({
          ...sizes,
          encodingName,
          allowedSpecial,
          disallowedSpecial: "all",
        });
        const measure = (part) => reference.encode(part, allowedSpecial).length;
        assertInvariants(text, await splitter.splitChunks(text), { ...sizes, measure });
      },
    );

    test("counts across the blocks of a long text", async () => {
      const long = `${prose(12)} ${"🦦-=".repeat(1500)} ${prose(12, 2)}`;
      const sizes = { chunkSize: 60, chunkOverlap: 10 };
      const chunks = await new TokenTextSplitter({ ...sizes, encodingName }).splitChunks(long);
      assertInvariants(long, chunks, { ...sizes, measure, dropped: /^$/ });
    });
  },
);

test("special tokens are text, one token or an error, as asked", async () => {
  const size = async (fields) =>
    (await new TokenTextSplitter(fields).splitChunks("a<|endoftext|>b"))[0].size;
  expect(await size({})).toBe(9);
  expect(await size({ allowedSpecial: "all" })).toBe(3);
  expect(await size({ allowedSpecial: ["<|endoftext|>"], disallowedSpecial: "all" })).toBe(3);
  await expect(size({ disallowedSpecial: "all" })).rejects.toThrow("<|endoftext|>");
  await expect(size({ allowedSpecial: [] })).rejects.toThrow("<|endoftext|>");
});

test("Token prefers the separators that it is given", () =>
  expectCuts(
    new TokenTextSplitter({ chunkSize: 6, chunkOverlap: 0, separators: [";"] }),
    "one two;│ three four five six seven",
  ));
