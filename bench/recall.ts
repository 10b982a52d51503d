// How much of each answer a search brings back within a budget of characters.
import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import {
  AdaptiveTextSplitter,
  RecursiveCharacterTextSplitter,
  SemanticTextSplitter,
} from "segmenting-text-splitters";
import type { SegmentingTextSplitter } from "segmenting-text-splitters";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import { langChainSpans } from "./answers.js";
import type { Corpus, Question } from "./questions.js";
import { mean, pairedInterval } from "./random.js";
import { percent, printTable } from "./report.js";
import type { Span } from "./spans.js";
import { createStore } from "./stores.js";

const BUDGETS = [1000, 2000, 4000];
const LARGE_BUDGET = 8000;
const MOST_HITS = 200;
const LANGCHAIN_SIZES = [200, 300, 400, 600, 800, 1000].flatMap((chunkSize) =>
  [0, chunkSize / 5].map((chunkOverlap) => ({ chunkSize, chunkOverlap })),
);

type Model = EmbeddingsInterface | undefined;

/** Indexes a text, and gives a search whose results are best first. */
type Method = (
  text: string,
  model: Model,
) => Promise<{ vectors: number; search: (query: string, budget: number) => Promise<Span[]> }>;

interface Result {
  name: string;
  vectors: number;
  /** For each question, at each budget and then at the large one. */
  recalls: number[][];
}

function chunked(split: (text: string) => Promise<(Span & { context?: string })[]>): Method {
  return async (text, model) => {
    const chunks = await split(text);
    const store = createStore(model);
    await store.addDocuments(
      chunks.map(({ start, end, context = "" }) => ({
        pageContent: context + text.slice(start, end),
        metadata: { start, end },
      })),
    );
    const search = async (query: string): Promise<Span[]> =>
      (await store.similaritySearch(query, MOST_HITS)).map(({ metadata }) => metadata as Span);
    return { vectors: chunks.length, search };
  };
}

const ours = (splitter: SegmentingTextSplitter): Method =>
  chunked((text) => splitter.splitChunks(text));

const passages: Method = async (text, model) => {
  const vectorstore = createStore(model);
  const add = vectorstore.addDocuments.bind(vectorstore);
  let vectors = 0;
  vectorstore.addDocuments = (documents) => ((vectors += documents.length), add(documents));
  const retriever = new PassageRetriever({ vectorstore });
  await retriever.addDocuments([{ pageContent: text, metadata: {} }]);
  const search = async (query: string, budget: number): Promise<Span[]> => {
    const found = await Object.assign(retriever, { budget }).invoke(query);
    return found.map(({ metadata: { loc } }) => ({ start: loc.chars.from, end: loc.chars.to }));
  };
  return { vectors, search };
};

/** Overlap counts once, and the last chunk is cut to the budget. */
function recallOf({ answers }: Question, ranked: Span[], budget: number): number {
  const seen = new Set<number>();
  for (const { start, end } of ranked)
    for (let position = start; position < end && seen.size < budget; position++) seen.add(position);
  const wanted = new Set(
    answers.flatMap(({ start, end }) =>
      Array.from({ length: end - start }, (_, index) => start + index),
    ),
  );
  return [...wanted].filter((position) => seen.has(position)).length / wanted.size;
}

async function run(name: string, method: Method, corpora: Corpus[], model: Model): Promise<Result> {
  const result: Result = { name, vectors: 0, recalls: [] };
  for (const { text, questions } of corpora) {
    const { vectors, search } = await method(text, model);
    result.vectors += vectors;
    for (const question of questions) {
      const recalls = [];
      for (const budget of [...BUDGETS, LARGE_BUDGET])
        recalls.push(recallOf(question, await search(question.query, budget), budget));
      result.recalls.push(recalls);
    }
  }
  return result;
}

const averagesOf = ({ recalls }: Result): number[] =>
  recalls.map((atBudgets) => mean(atBudgets.slice(0, BUDGETS.length)));

function gainOver(baseline: Result, result: Result): string {
  if (result === baseline) return "";
  const [values, others] = [averagesOf(result), averagesOf(baseline)];
  const [gain, low, high] = [mean(values) - mean(others), ...pairedInterval(values, others)].map(
    (share) => (100 * share).toFixed(1),
  );
  return `${gain} (${low} to ${high})`;
}

function print(title: string, baselines: Result[], others: Result[]): void {
  const rows = [...baselines, ...others].map((result) => [
    result.name,
    result.vectors,
    ...[...BUDGETS, LARGE_BUDGET].map((_, index) =>
      percent(mean(result.recalls.map((recalls) => recalls[index]))),
    ),
    percent(mean(averagesOf(result))),
    ...baselines.map((baseline) => gainOver(baseline, result)),
  ]);
  const header = [
    "Method",
    "Vectors",
    ...[...BUDGETS, LARGE_BUDGET].map(String),
    "Mean of the first three",
    ...baselines.map(({ name }) => `Points over ${name}`),
  ];
  printTable(`${title}, ${baselines[0].recalls.length} questions`, header, rows);
}

export async function reportRecall(corpora: Corpus[], model: Model): Promise<void> {
  const theirs: Result[] = [];
  for (const sizes of LANGCHAIN_SIZES) {
    const name = `LangChain ${sizes.chunkSize}/${sizes.chunkOverlap}`;
    theirs.push(
      await run(
        name,
        chunked((text) => langChainSpans(text, sizes)),
        corpora,
        model,
      ),
    );
  }
  const best = theirs.reduce((leader, next) =>
    mean(averagesOf(next)) > mean(averagesOf(leader)) ? next : leader,
  );
  print(
    "Recall",
    [...new Set([theirs[theirs.length - 1], best])],
    [
      await run("Recursive 1000/200", ours(new RecursiveCharacterTextSplitter()), corpora, model),
      await run(
        "Semantic 1000/200",
        ours(new SemanticTextSplitter({ embeddings: model })),
        corpora,
        model,
      ),
      await run("PassageRetriever", passages, corpora, model),
    ],
  );

  const wiki = corpora.filter(({ name }) => name === "wikitexts");
  if (wiki.length === 0) return;
  print(
    "Recall on wikitexts",
    [await run("Adaptive 1000/200", ours(new AdaptiveTextSplitter()), wiki, model)],
    [
      await run(
        "with `prependContext`",
        ours(new AdaptiveTextSplitter({ prependContext: true })),
        wiki,
        model,
      ),
    ],
  );
}
