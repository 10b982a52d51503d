import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { RecursiveCharacterTextSplitter } from "../../src";
import { assertInvariants } from "../support/invariants";
import { prose } from "../support/texts";

async function measureWork(text, fields, measure) {
  const work = { calls: 0, characters: 0 };
  const lengthFunction = (part) => {
    work.calls++;
    work.characters += part.length;
    return measure(part);
  };
  const chunks = await new RecursiveCharacterTextSplitter({ ...fields, lengthFunction }).splitText(
    text,
  );
  return {
    callsPerChunk: work.calls / chunks.length,
    timesMeasured: work.characters / text.length,
  };
}

describe.each([
  ["prose", prose(300)],
  ["words alone", prose(300).replace(/\.\s+/g, " ")],
])("on %s", (_name, text) => {
  test.each([
    ["characters", { chunkSize: 1000, chunkOverlap: 200 }, (part) => part.length],
    ["async characters", { chunkSize: 1000, chunkOverlap: 200 }, async (part) => part.length],
    ["tokens and two", { chunkSize: 512, chunkOverlap: 64 }, (part) => countTokens(part) + 2],
    ["words", { chunkSize: 100, chunkOverlap: 20 }, (part) => part.split(/\s+/).length],
  ])("a lengthFunction of %s is called sparingly", async (_measure, fields, measure) => {
    const { callsPerChunk, timesMeasured } = await measureWork(text, fields, measure);
    expect(callsPerChunk).toBeLessThanOrEqual(12);
    expect(timesMeasured).toBeLessThanOrEqual(3.5);
  });
});

describe.each(["a", "潮汐港", "\n", ". ", "🦦", "🇳🇴", "\u0301", "QUJD+/9z"])(
  "a long run of %j",
  (unit) => {
    const runOf = (length) => `x${unit.repeat(length / unit.length)}x`;

    test("keeps the invariants", async () => {
      const text = runOf(48_000);
      const sizes = { chunkSize: 200, chunkOverlap: 40 };
      assertInvariants(
        text,
        await new RecursiveCharacterTextSplitter(sizes).splitChunks(text),
        sizes,
      );
      const inTokens = await new RecursiveCharacterTextSplitter({
        ...sizes,
        encodingName: "cl100k_base",
      }).splitChunks(text);
      assertInvariants(text, inTokens, { ...sizes, measure: countTokens });
    });

    test("is measured a bounded number of times", async () => {
      const { timesMeasured } = await measureWork(runOf(240_000), {}, (part) => part.length);
      expect(timesMeasured).toBeLessThanOrEqual(3.5);
    });
  },
);
