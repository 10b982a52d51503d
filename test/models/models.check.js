// Needs a build, and downloads its models from Hugging Face: npm run test:models
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { describe, test } from "node:test";
import {
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "segmenting-text-splitters";

const { AutoTokenizer } = createRequire(resolve("examples/local-model/package.json"))(
  "@huggingface/transformers",
);

const FOLDER = "test/models/handbook";
const read = (name) => readFileSync(`${FOLDER}/${name}`, "utf8");

/** The first four letters of each word, so that two forms of one word count as shared too. */
const stemsOf = (text) =>
  (text.toLowerCase().match(/\p{L}+/gu) ?? []).map((word) => word.slice(0, 4));

test("example:ask finds each answer by its meaning, with no shared word", () => {
  const cases = [
    ["Which doctor treats sick people?", "health.txt", "A nurse sees patients"],
    ["Dogs welcome?", "rules.md", "Pets must stay on a leash"],
    ["Hungry: where can I eat dinner?", "village.html", "serves fish soup"],
  ];
  const output = execFileSync(
    "npm",
    ["run", "-s", "example:ask", "--", FOLDER, ...cases.map(([question]) => question)],
    { encoding: "utf8" },
  );
  for (const [question, file, answer] of cases) {
    const text = read(file);
    assert.deepEqual(
      stemsOf(question).filter((stem) => stemsOf(text).includes(stem)),
      [],
    );
    const [, best] = output.split(`\n# ${question}\n`)[1].split(/^--- /m);
    const [, source, from, to] = /^(.*), lines (\d+) to (\d+)$/m.exec(best);
    assert.equal(source, file, question);
    assert.ok(best.includes(answer), best);
    assert.ok(
      text
        .split("\n")
        .slice(from - 1, to)
        .join("\n")
        .includes(answer),
    );
  }
});

const TEXT = [
  read("rules.md"),
  "L’été, le bateau déjà amarré reçoit des élèves. Прилив начинается в полдень. ".repeat(12),
  "潮が満ちると、船は港を出る。🦦👩‍👩‍👧 ".repeat(12),
  `[SEP] </s> <|endoftext|> ${"harbourmaster".repeat(40)}\r\n`,
  read("health.txt"),
].join("\n\n");

for (const [kind, model] of [
  ["WordPiece", "Xenova/all-MiniLM-L6-v2"],
  ["SentencePiece", "google-t5/t5-small"],
]) {
  const tokenizer = await AutoTokenizer.from_pretrained(model);
  const sizeOf = (text) => tokenizer.encode(text).length;

  describe(`the ${kind} tokenizer of ${model}`, () => {
    for (const Splitter of [
      RecursiveCharacterTextSplitter,
      MarkdownTextSplitter,
      TokenTextSplitter,
    ])
      test(`${Splitter.name} gives exact sizes within the limit, and loses no text`, async () => {
        for (const chunkSize of [16, 64, 256]) {
          const splitter = new Splitter({ tokenizer, chunkSize, chunkOverlap: chunkSize / 8 });
          const chunks = await splitter.splitChunks(TEXT);
          for (const { text, start, end, size } of chunks) {
            assert.equal(text, TEXT.slice(start, end));
            assert.equal(size, sizeOf(text));
            assert.ok(size <= chunkSize && text.isWellFormed(), text);
          }
          const bodies = chunks.map(({ body }) => body).join("");
          assert.equal(bodies.replace(/\s/g, ""), TEXT.replace(/\s/g, ""));
          assert.ok(chunks.length < (2.5 * sizeOf(TEXT)) / chunkSize, "The chunks are too small.");
          const streamed = [];
          for await (const chunk of splitter.streamChunks(TEXT.match(/[^]{1,50}/g)))
            streamed.push(chunk);
          assert.deepEqual(streamed, chunks);
        }
      });

    test("a counted header and the marks fit the size together with the text", async () => {
      const options = { tokenizer, chunkSize: 32, chunkOverlap: 0, countChunkHeader: true };
      const splitter = new RecursiveCharacterTextSplitter(options);
      const chunks = await splitter.createDocuments([TEXT], [], { chunkHeader: "passage: " });
      assert.ok(chunks.every(({ pageContent }) => pageContent.startsWith("passage: ")));
      assert.equal(Math.max(...chunks.map(({ pageContent }) => sizeOf(pageContent))), 32);
    });
  });
}
