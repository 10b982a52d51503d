// How often the answer to a question is cut in two.
import { FastChunker, RecursiveChunker } from "@chonkiejs/core";
import * as langchain from "@langchain/textsplitters";
import * as llmSplitter from "llm-splitter";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import type { Corpus } from "./questions.js";
import { percent, printTable } from "./report.js";
import { spansOf } from "./spans.js";
import type { Span } from "./spans.js";

interface Sizes {
  chunkSize: number;
  chunkOverlap: number;
}

type Split = (text: string, sizes: Sizes) => Promise<Span[]> | Span[];

function chonkieSpans(chunks: { startIndex: number; endIndex: number }[]): Span[] {
  return chunks.map(({ startIndex, endIndex }) => ({ start: startIndex, end: endIndex }));
}

export async function langChainSpans(text: string, sizes: Sizes): Promise<Span[]> {
  const chunks = await new langchain.RecursiveCharacterTextSplitter(sizes).splitText(text);
  return spansOf(text, chunks, sizes.chunkOverlap);
}

const WITH_OVERLAP: Record<string, Split> = {
  ours: (text, sizes) => new RecursiveCharacterTextSplitter(sizes).splitChunks(text),
  LangChain: langChainSpans,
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

async function evaluate(
  corpora: Corpus[],
  split: Split,
  sizes: Sizes,
): Promise<(string | number)[]> {
  const isCut: boolean[] = [];
  let lengths: number[] = [];
  for (const { text, questions } of corpora) {
    const chunks = await split(text, sizes);
    lengths = lengths.concat(chunks.map(({ start, end }) => end - start));
    for (const { start, end } of questions.flatMap(({ answers }) => answers))
      isCut.push(!chunks.some((chunk) => chunk.start <= start && end <= chunk.end));
  }
  const cut = isCut.filter(Boolean).length;
  return [
    `${percent(cut / isCut.length)} (${cut} of ${isCut.length})`,
    lengths.length,
    lengths.filter((length) => length > sizes.chunkSize).length,
    lengths.filter((length) => length < sizes.chunkSize / 10).length,
  ];
}

export async function reportAnswers(corpora: Corpus[]): Promise<void> {
  const rows = [];
  for (const [chunkSize, chunkOverlap] of [
    [1000, 0],
    [500, 0],
    [1000, 200],
  ]) {
    for (const [name, split] of Object.entries(chunkOverlap > 0 ? WITH_OVERLAP : WITHOUT_OVERLAP))
      rows.push([
        `${chunkSize}/${chunkOverlap}`,
        name,
        ...(await evaluate(corpora, split, { chunkSize, chunkOverlap })),
      ]);
  }
  printTable(
    "Answers cut",
    ["Size", "Splitter", "Answers cut", "Chunks", "Over the size", "Under a tenth"],
    rows,
  );
}
