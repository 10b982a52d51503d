// How many cuts fall on a change of topic, in a text that is patched from distant passages.
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { RecursiveCharacterTextSplitter, SemanticTextSplitter } from "segmenting-text-splitters";
import { seeded } from "./random.js";
import { percent, printTable } from "./report.js";
import type { NamedText } from "./texts.js";

const SIZES = { chunkSize: 1000, chunkOverlap: 0 };

/** Paragraphs in a random order, joined by spaces so that only their words tell where they end. */
function patchwork(texts: NamedText[]): { text: string; changes: Set<number> } {
  const random = seeded(7);
  const paragraphs = texts
    .flatMap(({ text }) => text.split("\n").map((line) => line.trim()))
    .filter((line) => line.length >= 300 && line.length <= 1200 && line.endsWith("."))
    .map((line) => ({ line, place: random(1e9) }))
    .sort((first, second) => first.place - second.place)
    .map(({ line }) => line);
  let end = -1;
  return {
    text: paragraphs.join(" "),
    changes: new Set(paragraphs.map(({ length }) => (end += length + 1))),
  };
}

export async function reportTopics(
  texts: NamedText[],
  embeddings: EmbeddingsInterface | undefined,
): Promise<void> {
  const { text, changes } = patchwork(texts);
  const rows = [];
  for (const splitter of [
    new RecursiveCharacterTextSplitter(SIZES),
    new SemanticTextSplitter({ ...SIZES, embeddings }),
  ]) {
    const cuts = (await splitter.splitChunks(text)).slice(0, -1);
    const right = cuts.filter(({ end }) => changes.has(end)).length;
    let chunks = 0;
    for (const whole of texts) chunks += (await splitter.splitText(whole.text)).length;
    rows.push([
      splitter.constructor.name,
      `${percent(right / cuts.length)} (${right} of ${cuts.length})`,
      chunks,
    ]);
  }
  printTable(
    "Topics, at 1000/0",
    ["Splitter", "Cuts on a change of topic", "Chunks of the corpora"],
    rows,
  );
}
