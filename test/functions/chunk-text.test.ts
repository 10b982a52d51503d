import fc from "fast-check";
import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import * as functions from "../../src/functions";
import { check, collect } from "../support/check";
import { FORMAT_PIECES, PIECES, prose, textOf } from "../support/texts";

const { chunkText, estimateTokens, streamChunkText } = functions;
const STRATEGIES = Object.keys(functions).filter((name) => name.endsWith("Strategy"));
const tokenizer = (text) => text.length;

test.each(STRATEGIES)("%s loses, reorders and alters nothing", (name) =>
  check(
    fc.property(
      textOf([...FORMAT_PIECES, ...PIECES]),
      fc.integer({ min: 3, max: 40 }),
      fc.boolean(),
      (text, maxTokens, allowFallback) => {
        let rest = text;
        for (const chunk of chunkText(text, { maxTokens, allowFallback }, functions[name])) {
          expect(rest.trimStart().startsWith(chunk.trimStart())).toBe(true);
          if (allowFallback) expect(estimateTokens(chunk)).toBeLessThanOrEqual(maxTokens);
          rest = rest.trimStart().slice(chunk.trimStart().length);
        }
        expect(rest.trim()).toBe("");
      },
    ),
    150,
  ),
);

test.each([
  ["paragraphStrategy", ["One.", "Two three.\nFour five."]],
  ["sentenceStrategy", ["One.\n\nTwo three.", "Four five."]],
  ["lineStrategy", ["One.\n\nTwo three.", "Four five."]],
  ["fixedStrategy", ["One.\n\nTwo three.\nFour", "five."]],
])("%s cuts at its own unit", (name, chunks) => {
  expect(
    chunkText("One.\n\nTwo three.\nFour five.", { maxTokens: 22, tokenizer }, functions[name]),
  ).toEqual(chunks);
});

test.each([
  ["plainTextStrategy", "One.", "Two three. Four five.\nSix seven.", "Ten."],
  ["markdownStrategy", "One.", "```\ntwo three\n\nfour five\n```", "Ten."],
  ["codeStrategy", "a();", "function two() {\n  three();\n\n  four();\n}", "b();"],
  ["htmlStrategy", "<p>a</p>", "<table><tr><td>two<tr><td>three</table>", "<p>b</p>"],
  ["logsStrategy", "INFO a", "ERROR two three\n  at four", "INFO b"],
])("without fallback, %s keeps an oversized block whole and in its place", (name, ...blocks) => {
  expect(
    chunkText(
      blocks.join("\n\n"),
      { maxTokens: 10, tokenizer, allowFallback: false },
      functions[name],
    ),
  ).toEqual(blocks);
});

test("overlap repeats the end of the chunk before", () => {
  expect(chunkText("Rain fell. Wind rose.", { maxTokens: 16, overlap: 5, tokenizer })).toEqual([
    "Rain fell.",
    "fell. Wind rose.",
  ]);
});

test("a strategy of one's own gets the options with their defaults", async () => {
  const own = (options) =>
    function* (text) {
      yield `${text} ${options.maxTokens}`;
    };
  expect(chunkText("size", undefined, own)).toEqual(["size 256"]);
  expect(await collect(streamChunkText(prose(20)))).toEqual(chunkText(prose(20)));
});

test.each([
  [{ maxTokens: -1 }, /maxTokens.*-1/],
  [{ overlap: 256 }, /overlap is 256/],
  [{ tokenizer: () => NaN }, /tokenizer.*NaN/],
  [{ tokenizer: async () => 1 }, /tokenizer.*Promise/],
  [{ allowFallback: 1 }, /allowFallback.*1/],
])("rejects %p", (options, message) => {
  expect(() => chunkText(prose(1), options)).toThrow(message);
});

test.each([
  "The ferry leaves at dawn and returns after dark, unless the wind has turned. Nobody on the island remembers a winter when it ran every day.",
  "function row(boat, oars) {\n  if (oars.length < 2) return false;\n  boat.position += oars.length * STROKE;\n  return true;\n}\n",
  "今天早上下雨了，我们没有出海。船停在港口里，等风小一些再走。",
  "潮が満ちると船は港を出る。風が強い日には、誰も海に出ない。",
])("estimateTokens is within a fifth of cl100k_base on %j", (text) => {
  expect(Math.abs(estimateTokens(text) / countTokens(text) - 1)).toBeLessThan(0.2);
});
