// FinanceBench: questions on company reports, with the stretches of their PDFs that answer them.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PDFLoader } from "@langchain/community/document_loaders/fs/pdf";
import { append, empty, readJsonLines } from "./questions.js";
import type { Corpus } from "./questions.js";
import type { Span } from "./spans.js";
import { cached } from "./texts.js";

const PAGES_PER_REPORT = 20;
/** A shorter line of the evidence, such as one amount, could stand anywhere on its page. */
const SHORTEST_ANCHOR = 12;

interface Row {
  doc_name: string;
  question: string;
  evidence: { evidence_text: string; evidence_page_num: number }[];
}

/**
 * The evidence was copied by another PDF reader, whose whitespace differs. So its span runs from the
 * first to the last of its lines that stand on the page exactly once, whitespace aside.
 */
function locateOnPage(page: string, evidence: string): Span | undefined {
  const offsets = [...page.matchAll(/\S/g)].map(({ index }) => index);
  const squeezed = page.replace(/\s/g, "");
  const edges = evidence.split("\n").flatMap((given) => {
    const line = given.replace(/\s/g, "");
    const start = squeezed.indexOf(line);
    const isAnchor =
      line.length >= SHORTEST_ANCHOR && start >= 0 && start === squeezed.lastIndexOf(line);
    return isAnchor ? [offsets[start], offsets[start + line.length - 1] + 1] : [];
  });
  return edges.length > 0 ? { start: Math.min(...edges), end: Math.max(...edges) } : undefined;
}

/** The text of each page, by its number from 0. */
async function readPages(path: string): Promise<[number, string][]> {
  const pages = await new PDFLoader(path).load();
  return pages.map(({ pageContent, metadata }) => [metadata.loc.pageNumber - 1, pageContent]);
}

/** A report is cut down to the pages with evidence and those nearest to them. */
function reportOf(name: string, pages: [number, string][], rows: Row[]): Corpus {
  const wanted = rows.flatMap(({ evidence }) => evidence.map((part) => part.evidence_page_num));
  const distanceOf = (number: number): number =>
    Math.min(...wanted.map((other) => Math.abs(other - number)));
  const kept = pages
    .toSorted(([first], [second]) => distanceOf(first) - distanceOf(second))
    .slice(0, PAGES_PER_REPORT)
    .sort(([first], [second]) => first - second);
  const report = empty(`${name}.pdf`);
  const places = new Map(kept.map(([number, text]) => [number, append(report, text)]));
  for (const { question: query, evidence } of rows) {
    const answers = evidence.flatMap(({ evidence_text: text, evidence_page_num: number }) => {
      const page = places.get(number);
      const span = page && locateOnPage(report.text.slice(page.start, page.end), text);
      return page && span ? { start: page.start + span.start, end: page.start + span.end } : [];
    });
    if (answers.length > 0) report.questions.push({ query, answers });
  }
  return report;
}

/** `path` is `data/financebench_open_source.jsonl`. A report whose PDF is missing is left out. */
export async function readFinanceBench(path: string): Promise<Corpus[]> {
  const rows = readJsonLines<Row>(path);
  const reports: Corpus[] = [];
  for (const name of new Set(rows.map(({ doc_name }) => doc_name))) {
    const file = join(dirname(path), "../pdfs", `${name}.pdf`);
    if (!existsSync(file)) continue;
    const pages = await cached(readFileSync(file, "latin1"), () => readPages(file));
    const own = rows.filter(({ doc_name }) => doc_name === name);
    reports.push(reportOf(name, pages, own));
  }
  return reports.filter(({ questions }) => questions.length > 0);
}
