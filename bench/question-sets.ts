// Public sets of questions with labelled evidence, each read as documents with their questions.
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import { readFinanceBench } from "./finance-bench.js";
import { append, empty, locate, readCorpora, readJsonLines } from "./questions.js";
import type { Corpus, Question } from "./questions.js";
import type { Span } from "./spans.js";
import { findFiles } from "./texts.js";

export interface QuestionSet {
  name: string;
  documents: Corpus[];
  /** Whether a question searches only its own document, and not the whole set. */
  searchesAlone: boolean;
}

const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, "utf8")) as T;
const readCsv = (path: string): Record<string, string>[] =>
  parse(readFileSync(path), { columns: true, bom: true, relax_column_count: true });

interface Squad {
  data: {
    paragraphs: {
      context: string;
      qas: { question: string; answers: { text: string; answer_start: number }[] }[];
    }[];
  }[];
}

/** COVID-QA, XQuAD and CMRC 2018. */
function readSquad(path: string): Corpus[] {
  return readJson<Squad>(path).data.map(({ paragraphs }, index) => {
    const document = empty(`${index}`);
    for (const { context, qas } of paragraphs) {
      const { start } = append(document, context);
      for (const { question: query, answers } of qas) {
        const [{ text: content, answer_start: offset }] = answers;
        if (!context.includes(content) || content.trim() === "") continue;
        const answer = locate(document.text, { content, start_index: start + offset });
        document.questions.push({ query, answers: [answer] });
      }
    }
    return document;
  });
}

/** The evidence is whole sections of a story. */
function readFairytales(files: string[]): Corpus[] {
  return files.map((file) => {
    const document = empty(basename(file));
    const story = file
      .replace(/\bquestions(?=[/\\])/, "section-stories")
      .replace(/-questions\.csv$/, "-story.csv");
    const sections = new Map(
      readCsv(story).map(({ section, text }) => [section, append(document, text.trim())]),
    );
    for (const { question: query, cor_section: labels } of readCsv(file)) {
      const answers = labels.split(",").flatMap((label) => sections.get(label.trim()) ?? []);
      if (answers.length > 0) document.questions.push({ query, answers });
    }
    return document;
  });
}

interface SelQa {
  question: string;
  article: string;
  section: string;
  candidates: string[];
  answers: number[];
}

/** It has only the sections that were asked about, which are put under their headings here. */
function readSelQa(path: string): Corpus[] {
  const articles = new Map<string, Corpus>();
  const sentences = new Map<string, Span[]>();
  for (const { question: query, article, section, candidates, answers } of readJson<SelQa[]>(
    path,
  )) {
    const document = articles.get(article) ?? { ...empty(`${article}.md`), text: `# ${article}` };
    articles.set(article, document);
    const key = [article, section, candidates[0]].join();
    if (!sentences.has(key)) {
      append(document, `## ${section}`);
      sentences.set(
        key,
        candidates.map((text, index) => append(document, text, index > 0 ? " " : "\n\n")),
      );
    }
    const spans = answers.flatMap((index) => sentences.get(key)?.[index] ?? []);
    if (spans.length > 0) document.questions.push({ query, answers: spans });
  }
  return [...articles.values()];
}

/** The evidence is sections of a manual in Markdown. Only that in its first file counts. */
function readOrdQa(path: string): Corpus[] {
  type Source = { source: string; knowledge: { content: string }[] };
  const places = new Map<string, [Corpus, Span]>();
  const documents = readJson<Source[]>(
    path.replace("ORD-QA.jsonl", "openroad_documentation.json"),
  ).map(({ source, knowledge }) => {
    const document = empty(`${source}.md`);
    for (const { content } of knowledge) {
      const [, id, text] = /^id:(\S+)\s*([^]*)/.exec(content) ?? [];
      if (id !== undefined) places.set(id, [document, append(document, text.trim())]);
    }
    return document;
  });
  type Row = { question: string; reference: string[] };
  for (const { question, reference } of readJsonLines<Row>(path)) {
    const found = reference.flatMap((id) =>
      places.has(id) ? [places.get(id) as [Corpus, Span]] : [],
    );
    const answers = found.filter(([document]) => document === found[0][0]).map(([, span]) => span);
    found[0]?.[0].questions.push({ query: question.trim(), answers } satisfies Question);
  }
  return documents;
}

interface ClapNq {
  input: string;
  passages: { title: string; sentences: string[] }[];
  output: { selected_sentences?: string[] }[];
}

/**
 * Each question has one passage of Wikipedia, which is put under its title here. The passages of
 * the questions without an answer are searched too.
 */
function readClapNq(path: string): Corpus[] {
  const rows = [path, path.replace("_answerable", "_unanswerable")].flatMap(readJsonLines<ClapNq>);
  const documents = new Map<string, Corpus>();
  for (const { input: query, passages, output } of rows) {
    const [{ title, sentences }] = passages;
    const text = `${title}\n\n${sentences.join(" ")}`;
    const document = documents.get(text) ?? { ...empty(title), text };
    documents.set(text, document);
    const answers = (output[0]?.selected_sentences ?? [])
      .filter((content) => text.includes(content))
      .map((content) => locate(text, { content, start_index: title.length }));
    if (answers.length > 0) document.questions.push({ query, answers });
  }
  return [...documents.values()];
}

/** The reader of each set that is one file, by a part of that file's name. */
const READERS: Record<string, (path: string) => Corpus[] | Promise<Corpus[]>> = {
  "ORD-QA": readOrdQa,
  selqa: readSelQa,
  clapnq: readClapNq,
  financebench: readFinanceBench,
};

function readDocuments(path: string): Corpus[] | Promise<Corpus[]> {
  if (!statSync(path).isDirectory()) {
    const name = Object.keys(READERS).find((part) => basename(path).includes(part));
    return (name === undefined ? readSquad : READERS[name])(path);
  }
  const fairytales = findFiles([path], /-questions\.csv$/);
  return fairytales.length > 0 ? readFairytales(fairytales) : readCorpora(path);
}

/** `ASKED=TEXT` are two translations of a set: the retriever is asked the first's questions of the second. */
export async function readSet(paths: string): Promise<QuestionSet> {
  const [documents, asked] = await Promise.all(paths.split("=").reverse().map(readDocuments));
  asked?.forEach(({ questions }, index) => {
    if (questions.length !== documents[index].questions.length)
      throw new Error(`${paths} are no translations of each other.`);
    questions.forEach(
      ({ query }, place) => (documents[index].questions[place].translation = query),
    );
  });
  return {
    name: paths
      .split("=")
      .map((path) => basename(path))
      .join(" on "),
    documents,
    searchesAlone: basename(paths).includes("financebench"),
  };
}
