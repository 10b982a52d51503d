import assert from "node:assert/strict";
import fc from "fast-check";
import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { AdaptiveTextSplitter } from "../../src";
import { FORMAT_CHOICES } from "../../src/formats/formats";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { FORMAT_PIECES, budget, textOf } from "../support/texts";

const text = fc
  .tuple(
    fc.constantFrom("", "\ufeff"),
    textOf(FORMAT_PIECES, 120),
    fc.constantFrom("\n", "\n", "\r\n", "\r"),
  )
  .map(([mark, text, lineEnd]) => mark + text.replaceAll("\n", lineEnd));
const options = fc.record({
  stripWhitespace: fc.boolean(),
  prependContext: fc.boolean(),
  splitAtHeadings: fc.nat(2),
});
const MEASURES = [
  [{}, (part) => part.length],
  [{ encodingName: "cl100k_base" }, countTokens],
  [{ lengthFunction: async (part) => Buffer.byteLength(part) }, Buffer.byteLength],
];

describe.each(FORMAT_CHOICES)("%s", (format) => {
  test("keeps the invariants on any text", () =>
    check(
      fc.asyncProperty(
        text,
        budget(100),
        options,
        fc.constantFrom(...MEASURES),
        async (text, sizes, options, [fields, measure]) => {
          const chunks = await new AdaptiveTextSplitter({
            format,
            ...sizes,
            ...options,
            ...fields,
          }).splitChunks(text);
          assertInvariants(text, chunks, {
            ...sizes,
            measure,
            dropped: options.stripWhitespace ? /^\s*$/ : /^$/,
          });
          assert.ok(!options.stripWhitespace || chunks.every((chunk) => chunk.body.trim() !== ""));
        },
      ),
      ["markdown", "html", "latex"].includes(format) ? 600 : 80,
    ));

  test("loses nothing with fallback off", () =>
    check(
      fc.asyncProperty(text, budget(100), async (text, sizes) => {
        const chunks = await new AdaptiveTextSplitter({
          format,
          ...sizes,
          allowFallback: false,
        }).splitChunks(text);
        assertInvariants(text, chunks, { ...sizes, mayBeOversized: () => true });
      }),
      40,
    ));
});

test.each(["markdown", "logs", "dialogue", "email", "csv", "subtitles", undefined])(
  "%s streams the chunks of the whole text",
  (format) =>
    check(
      fc.asyncProperty(
        text,
        budget(300),
        fc.integer({ min: 1, max: 999 }),
        async (part, sizes, length) => {
          const splitter = new AdaptiveTextSplitter({
            format,
            ...sizes,
            chunkSize: sizes.chunkSize + 30,
          });
          const whole = part.repeat(40);
          const pieces = whole.match(new RegExp(`[^]{1,${length}}`, "g")) ?? [];
          expect(await collect(splitter.streamChunks(pieces))).toEqual(
            await splitter.splitChunks(whole),
          );
        },
      ),
      15,
    ),
);

const DEEP = 10_000;

test.each([
  ["markdown", `${"> ".repeat(DEEP)}tide\n\nrain`],
  ["markdown", `${"- ".repeat(DEEP)}tide\n\n${"[".repeat(DEEP)}`],
  ["markdown", `\`\`\`\n${"tide\n".repeat(DEEP)}`],
  ["html", `${"<div>".repeat(DEEP)}tide${"</div>".repeat(DEEP)}`],
  ["html", `${"<div><h1>a</b>".repeat(DEEP)}<a href="tide`],
  ["latex", `${"\\begin{a}".repeat(DEEP)}$tide${"\\end{a}".repeat(DEEP)}`],
  ["js", `${"f({\n".repeat(DEEP)}/* tide${"})\n".repeat(DEEP)}`],
  ["json", `${"[1,".repeat(DEEP)}${"]".repeat(DEEP)}`],
  ["email", `${">".repeat(DEEP)} tide\n`.repeat(3)],
])("%s survives deep or unclosed nesting (%#)", async (format, text) => {
  const sizes = { chunkSize: 200, chunkOverlap: 20 };
  const chunks = await new AdaptiveTextSplitter({ format, ...sizes }).splitChunks(text);
  assertInvariants(text, chunks, sizes);
  expect(chunks.length).toBeLessThan(text.length / 80);
});

test("a format with a parser refuses a stream past its limit", async () => {
  const pieces = Array(33).fill("a".repeat(1_000_000));
  await expect(
    collect(new AdaptiveTextSplitter({ format: "html" }).streamChunks(pieces)),
  ).rejects.toThrow(/limit of 32000000/);
});
