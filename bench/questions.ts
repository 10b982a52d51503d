import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { readTexts } from "./texts.js";
import type { NamedText } from "./texts.js";
import type { Span } from "./spans.js";

export interface Question {
  query: string;
  /** The same question in another language than the text. */
  translation?: string;
  answers: Span[];
}

interface Row {
  question: string;
  references: string;
  corpus_id: string;
}

interface Reference {
  content: string;
  start_index: number;
}

/** The file counts code points and may count CRLF as one, so the nearest copy of the text decides. */
export function locate(text: string, { content, start_index: guess }: Reference): Span {
  const starts = [text.indexOf(content, guess), text.lastIndexOf(content, guess)].filter(
    (start) => start >= 0,
  );
  if (starts.length === 0)
    throw new Error(`An answer is not in its text: ${JSON.stringify(content)}`);
  const [start] = starts.sort((a, b) => Math.abs(a - guess) - Math.abs(b - guess));
  return {
    start: start + content.length - content.trimStart().length,
    end: start + content.trimEnd().length,
  };
}

export interface Corpus extends NamedText {
  questions: Question[];
}

export const empty = (name: string): Corpus => ({ name, text: "", questions: [] });

/** Adds `part` to the text of a document, and gives where it lies. */
export function append(document: Corpus, part: string, gap = "\n\n"): Span {
  const start = document.text === "" ? 0 : document.text.length + gap.length;
  document.text += (start === 0 ? "" : gap) + part;
  return { start, end: document.text.length };
}

export function readJsonLines<T>(path: string): T[] {
  const lines = readFileSync(path, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line) as T);
}

export function readCorpora(folder: string): Corpus[] {
  return readTexts(folder).map(({ name, text }) => ({
    name,
    text,
    questions: readQuestions(folder, name, text),
  }));
}

function readQuestions(folder: string, name: string, text: string): Question[] {
  return parse<Row>(readFileSync(join(folder, "questions_df.csv")), { columns: true, bom: true })
    .filter((row) => row.corpus_id === name)
    .map((row) => ({
      query: row.question,
      answers: (JSON.parse(row.references) as Reference[]).map((reference) =>
        locate(text, reference),
      ),
    }));
}
