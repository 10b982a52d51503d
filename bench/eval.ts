// npm run eval -- FOLDER
import { FastChunker, RecursiveChunker } from "@chonkiejs/core";
import * as langchain from "@langchain/textsplitters";
import * as llmSplitter from "llm-splitter";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import { createSearch } from "./bm25.js";
import { readQuestions } from "./questions.js";
import type { Question, Span } from "./questions.js";
import { percent, printTable } from "./report.js";
import { readTexts } from "./texts.js";

const RETRIEVED_CHARACTERS = 3000;

interface Sizes {
  chunkSize: number;
  chunkOverlap: number;
}

type Split = (text: string, sizes: Sizes) => Promise<Span[]> | Span[];

function spansOf(text: string, chunks: string[], overlap: number): Span[] {
  let previous = { start: -1, end: 0 };
  return chunks.map((chunk) => {
    // LangChain's overlap can be over its budget by the separators in it.
    const start = text.indexOf(chunk, Math.max(previous.start + 1, previous.end - 2 * overlap));
    if (start < 0) throw new Error(`A chunk is not in its text: ${JSON.stringify(chunk)}`);
    return (previous = { start, end: start + chunk.length });
  });
}

function chonkieSpans(chunks: { startIndex: number; endIndex: number }[]): Span[] {
  return chunks.map(({ startIndex, endIndex }) => ({ start: startIndex, end: endIndex }));
}

const WITH_OVERLAP: Record<string, Split> = {
  ours: (text, sizes) => new RecursiveCharacterTextSplitter(sizes).splitChunks(text),
  LangChain: async (text, sizes) =>
    spansOf(
      text,
      await new langchain.RecursiveCharacterTextSplitter(sizes).splitText(text),
      sizes.chunkOverlap,
    ),
  "llm-splitter, paragraph": (text, sizes) =>
    llmSplitter.split(text, { ...sizes, chunkStrategy: "paragraph" }),
};

const WITHOUT_OVERLAP: Record<string, Split> = {
  ...WITH_OVERLAP,
  "chonkie Recursive": async (text, { chunkSize }) =>
    chonkieSpans(await (await RecursiveChunker.create({ chunkSize })).chunk(text)),
  "chonkie Fast": async (text, { chunkSize }) =>
    chonkieSpans((await FastChunker.create({ chunkSize })).chunk(text)),
};

/** The share of the answers' characters in the best chunks, the last of them cut to the budget. */
function recallOf({ answers }: Question, ranked: Span[]): number {
  const wanted = new Set(
    answers.flatMap(({ start, end }) =>
      Array.from({ length: end - start }, (_, index) => start + index),
    ),
  );
  const total = wanted.size;
  let room = RETRIEVED_CHARACTERS;
  for (const { start, end } of ranked) {
    for (let position = start; position < end && room > 0; position++, room--)
      wanted.delete(position);
  }
  return 1 - wanted.size / total;
}

const folder = process.argv[2];
if (folder === undefined) {
  console.error("Usage: npm run eval -- FOLDER (see docs/benchmarks.md for the data)");
  process.exit(2);
}
const corpora = readTexts(folder).map(({ name, text }) => ({
  text,
  questions: readQuestions(folder, name, text),
}));

async function evaluate(split: Split, sizes: Sizes): Promise<(string | number)[]> {
  const isCut: boolean[] = [];
  const recalls: number[] = [];
  let lengths: number[] = [];
  for (const { text, questions } of corpora) {
    const chunks = await split(text, sizes);
    const search = createSearch(chunks.map(({ start, end }) => text.slice(start, end)));
    lengths = lengths.concat(chunks.map(({ start, end }) => end - start));
    for (const question of questions) {
      recalls.push(
        recallOf(
          question,
          search(question.query).map((index) => chunks[index]),
        ),
      );
      for (const { start, end } of question.answers)
        isCut.push(!chunks.some((chunk) => chunk.start <= start && end <= chunk.end));
    }
  }
  const cut = isCut.filter(Boolean).length;
  return [
    `${percent(cut / isCut.length)} (${cut} of ${isCut.length})`,
    percent(recalls.reduce((sum, recall) => sum + recall, 0) / recalls.length),
    lengths.length,
    lengths.filter((length) => length > sizes.chunkSize).length,
    lengths.filter((length) => length < sizes.chunkSize / 10).length,
  ];
}

const rows = [];
for (const [chunkSize, chunkOverlap] of [
  [1000, 0],
  [500, 0],
  [1000, 200],
]) {
  for (const [name, split] of Object.entries(chunkOverlap > 0 ? WITH_OVERLAP : WITHOUT_OVERLAP)) {
    rows.push([
      `${chunkSize}/${chunkOverlap}`,
      name,
      ...(await evaluate(split, { chunkSize, chunkOverlap })),
    ]);
  }
}
printTable(
  "Cut quality",
  ["Size", "Splitter", "Answers cut", "Recall", "Chunks", "Over the size", "Under a tenth"],
  rows,
);
