import fc from "fast-check";
import { SemanticTextSplitter } from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { anyText, budget, expectCuts, prose } from "../support/texts";

const embeddingsWith = (vectorOf) => ({
  embedDocuments: jest.fn(async (texts) => texts.map(vectorOf)),
});
const byLetters = () =>
  embeddingsWith((text) => [..."aeiou"].map((letter) => text.split(letter).length - 1));
const BOATS =
  "Boats need rope. Boats need sails. Rope holds sails.│ Bread needs yeast. Yeast lifts bread. Bread wants butter.";

test.each([
  [BOATS, 80],
  ["帆船需要绳子。绳子拉住帆船。帆船靠近码头。│面包用了酵母。酵母发起面包。面包抹上黄油。", 32],
])("cuts %j where the words change", (marked, chunkSize) =>
  expectCuts(new SemanticTextSplitter({ chunkSize, chunkOverlap: 0 }), marked),
);

test("cuts where the vectors change", () => {
  const embeddings = embeddingsWith((text) => (/wheat|oven|crust/.test(text) ? [0, 1] : [1, 0]));
  const marked =
    "The mast creaks. The tide turns.│ The wheat ripens. The oven glows. The crust browns.";
  return expectCuts(
    new SemanticTextSplitter({ chunkSize: 70, chunkOverlap: 0, embeddings }),
    marked,
  );
});

test("a paragraph beats a change of topic, and minChunkSize holds", async () => {
  const text = BOATS.replace("│", "");
  await expectCuts(
    new SemanticTextSplitter({ chunkSize: 80, chunkOverlap: 0 }),
    text.replace("yeast. ", "yeast.│\n\n"),
  );
  await expectCuts(
    new SemanticTextSplitter({ chunkSize: 80, chunkOverlap: 0, minChunkSize: 60 }),
    text.replace("yeast. ", "yeast.│ "),
  );
});

test.each([{}, { embeddings: byLetters() }, { lengthFunction: async (text) => text.length }])(
  "keeps the invariants (%#)",
  (fields) =>
    check(
      fc.asyncProperty(anyText, budget(90), fc.boolean(), async (text, sizes, stripWhitespace) => {
        const splitter = new SemanticTextSplitter({ ...fields, ...sizes, stripWhitespace });
        const chunks = await splitter.splitChunks(text);
        assertInvariants(text, chunks, sizes);
        expect(await collect(splitter.streamChunks([text]))).toEqual(chunks);
      }),
      150,
    ),
);

test("embeds in batches, each stretch once, and nothing of a text that fits", async () => {
  const embeddings = byLetters();
  const splitter = new SemanticTextSplitter({ embeddings });
  await splitter.splitText("Rain fell. Wind rose. We left. Fog came.");
  expect(embeddings.embedDocuments).not.toHaveBeenCalled();
  const text = prose(60).replaceAll(" a.", " lot.");
  await splitter.splitText(`${text}\n\n${text}`);
  const batches = embeddings.embedDocuments.mock.calls.map(([texts]) => texts);
  expect(batches.flat().sort()).toEqual([...new Set(text.match(/Then[^.]+\./g))].sort());
  expect(batches.length).toBeLessThan(6);
});

test.each([
  [async () => [[1]], /count of vectors.*is 1/],
  [async (texts) => texts.map(() => [1, NaN]), /vector 0.*NaN/],
  [async (texts) => texts.map((_, index) => Array(index + 1).fill(1)), /length of vector 1.*2/],
])("names a bad result (%#)", (embedDocuments, message) =>
  expect(
    new SemanticTextSplitter({ embeddings: { embedDocuments } }).splitText(prose(9)),
  ).rejects.toThrow(message),
);

test("a signal ends the wait for vectors, and bad embeddings are named", async () => {
  const controller = new AbortController();
  const embeddings = {
    embedDocuments: () => new Promise(() => controller.abort(new Error("enough"))),
  };
  await expect(
    new SemanticTextSplitter({ embeddings }).splitText(prose(9), controller),
  ).rejects.toThrow("enough");
  expect(() => new SemanticTextSplitter({ embeddings: "ada" })).toThrow(/embeddings.*"ada"/);
});

test("batchSize bounds each call of the embeddings", async () => {
  const embedDocuments = jest.fn(async (texts) => texts.map(({ length }) => [1, length]));
  await new SemanticTextSplitter({ batchSize: 7, embeddings: { embedDocuments } }).splitText(
    prose(9),
  );
  expect(Math.max(...embedDocuments.mock.calls.map(([texts]) => texts.length))).toBe(7);
  expect(() => new SemanticTextSplitter({ batchSize: 0 })).toThrow(/batchSize.*0/);
});
