// How much of each answer a search of all the documents of a set brings back within a budget.
import {
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  SemanticTextSplitter,
} from "segmenting-text-splitters";
import type { QuestionSet } from "./question-sets.js";
import type { Corpus, Question } from "./questions.js";
import { mean, pairedInterval } from "./random.js";
import { percent, printTable } from "./report.js";
import { ensemble, ours, parents, passages, theirs, theirsForMarkdown } from "./retrievers.js";
import type { Method, Placed } from "./retrievers.js";
import type { Span } from "./spans.js";
import type { Model } from "./stores.js";

const BUDGETS = [1000, 2000, 4000];
const MOST_QUESTIONS = 500;
const OTHER_SIZES = [300, 600, 800, 1500].flatMap((chunkSize) =>
  [0, chunkSize / 5].map((chunkOverlap) => ({ chunkSize, chunkOverlap })),
);

interface LaidOut {
  documents: Placed[];
  questions: Question[];
}

interface Result {
  vectors: number;
  /** For each question, the mean over the budgets. */
  recalls: number[];
}

/** Lays the documents end to end, and takes evenly spread questions. */
function layOut(corpora: Corpus[]): LaidOut {
  let offset = 0;
  const all: Question[] = [];
  const documents = corpora.map(({ name, text, questions }) => {
    const shift = ({ start, end }: Span): Span => ({ start: offset + start, end: offset + end });
    for (const question of questions)
      all.push({ ...question, answers: question.answers.map(shift) });
    const document = { pageContent: text, metadata: { source: name, offset } };
    offset += text.length;
    return document;
  });
  const count = Math.min(all.length, MOST_QUESTIONS);
  const questions = Array.from(
    { length: count },
    (_, index) => all[Math.floor((index * all.length) / count)],
  );
  return { documents, questions };
}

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

async function recallsOf(
  { search }: Awaited<ReturnType<Method>>,
  questions: Question[],
): Promise<number[]> {
  const recalls: number[] = [];
  for (const question of questions) {
    const atBudgets = [];
    for (const budget of BUDGETS)
      atBudgets.push(recallOf(question, await search(question, budget), budget));
    recalls.push(mean(atBudgets));
  }
  return recalls;
}

const USUAL = "LangChain 1000/200";
const THEIR_MARKDOWN = "LangChain's Markdown";

const ENSEMBLE = "EnsembleRetriever with BM25";

/** Each of the `searches` has an index of its own. */
async function resultsOf(
  searches: LaidOut[],
  model: Model,
  triesAllSizes: boolean,
): Promise<Map<string, Result>> {
  const run = async (method: Method): Promise<Result> => {
    const result: Result = { vectors: 0, recalls: [] };
    for (const { documents, questions } of searches) {
      const index = await method(documents, model);
      result.vectors += index.vectors;
      result.recalls.push(...(await recallsOf(index, questions)));
    }
    return result;
  };
  let best = await run(theirs());
  const results = new Map([[USUAL, best]]);
  for (const sizes of triesAllSizes ? OTHER_SIZES : []) {
    const result = await run(theirs(sizes));
    if (mean(result.recalls) > mean(best.recalls)) best = result;
    results.set("LangChain, its best size on each set", best);
  }
  const forEmbedding = { overlapAcrossParagraphs: false };
  const methods: Record<string, Method | undefined> = {
    ParentDocumentRetriever: parents,
    [ENSEMBLE]: model && ensemble,
    "Recursive 1000/200": ours(new RecursiveCharacterTextSplitter()),
    "Recursive, overlapAcrossParagraphs: false": ours(
      new RecursiveCharacterTextSplitter(forEmbedding),
    ),
    "Semantic 1000/200": ours(new SemanticTextSplitter()),
    "PassageRetriever, rerank: false": passages({ rerank: false }),
    PassageRetriever: passages(),
  };
  if (searches[0].documents.every(({ metadata }) => metadata.source.endsWith(".md")))
    Object.assign(methods, {
      [THEIR_MARKDOWN]: theirsForMarkdown,
      "Markdown, prependContext": ours(new MarkdownTextSplitter({ prependContext: true })),
      "Markdown, both options": ours(
        new MarkdownTextSplitter({ prependContext: true, ...forEmbedding }),
      ),
    });
  for (const [name, method] of Object.entries(methods))
    if (method !== undefined) results.set(name, await run(method));
  return results;
}

/** Each set counts alike, however many questions it has. */
function gainOf(results: Result[], baselines: Result[]): string {
  const differences = results.map(({ recalls }, set) =>
    recalls.map((recall, index) => recall - baselines[set].recalls[index]),
  );
  const [gain, low, high] = [mean(differences.map(mean)), ...pairedInterval(differences)].map(
    (share) => (100 * share).toFixed(1),
  );
  return `${gain} (${low} to ${high})`;
}

export async function reportRecall(
  sets: QuestionSet[],
  given: Model,
  triesAllSizes: boolean,
): Promise<void> {
  const laidOut = sets.map(({ documents, searchesAlone }) =>
    searchesAlone ? documents.map((document) => layOut([document])) : [layOut(documents)],
  );
  for (const model of given ? [undefined, given] : [undefined]) {
    const bySet: Map<string, Result>[] = [];
    for (const set of laidOut) bySet.push(await resultsOf(set, model, triesAllSizes));
    const of = (name: string): Result[] => bySet.map((results) => results.get(name) as Result);
    const names = [...bySet[0].keys()].filter((name) =>
      bySet.every((results) => results.has(name)),
    );
    const vectorsOf = (name: string): number => mean(of(name).map(({ vectors }) => vectors));
    printTable(
      `Recall by ${model ? "the model" : "BM25"}`,
      [
        "Method",
        "Vectors",
        ...sets.map(({ name }, index) => `${name} (${of(USUAL)[index].recalls.length})`),
        "Mean",
        "Gain over LangChain 1000/200",
        "Gain over its Markdown, or the ensemble",
      ],
      names.map((name) => [
        name,
        `${(vectorsOf(name) / vectorsOf(names[0])).toFixed(1)}×`,
        ...of(name).map(({ recalls }) => percent(mean(recalls))),
        percent(mean(of(name).map(({ recalls }) => mean(recalls)))),
        name === USUAL ? "" : gainOf(of(name), of(USUAL)),
        name.startsWith("Markdown")
          ? gainOf(of(name), of(THEIR_MARKDOWN))
          : name === "PassageRetriever" && model
            ? gainOf(of(name), of(ENSEMBLE))
            : "",
      ]),
    );
  }
}
