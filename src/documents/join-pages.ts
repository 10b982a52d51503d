import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { checkFlag, checkOptions } from "../core/checks.js";
import { checkDocuments, keyOf } from "./locate.js";
import { locKeyOf, locOf, omit } from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";
import { withoutRunningLines } from "./running-lines.js";
import type { Page } from "./running-lines.js";

export interface JoinPagesOptions {
  /** Remove running heads, feet and page numbers. Default true. */
  removeRunningLines?: boolean;
}

/** No PDF leaves out so many pages in a row, and each costs a form feed. */
const MOST_PAGES_LEFT_OUT = 100_000;

/** Whether it is a loader's Document, and not one that was joined or split already. */
function isUntouched({ metadata }: DocumentInterface): boolean {
  const { pages, lines } = locOf(metadata ?? {});
  return pages === undefined && lines === undefined;
}

function pageNumberOf(document: DocumentInterface): number | undefined {
  const { pageNumber } = locOf(document.metadata ?? {});
  return Number.isSafeInteger(pageNumber) && isUntouched(document)
    ? (pageNumber as number)
    : undefined;
}

function follows(previous: DocumentInterface, next: DocumentInterface): boolean {
  const step = (pageNumberOf(next) ?? NaN) - (pageNumberOf(previous) ?? NaN);
  // Files that were loaded from blobs all have the same source.
  const fileOf = ({ metadata }: DocumentInterface): unknown[] => [
    metadata.source,
    (metadata.pdf as Metadata | undefined)?.totalPages,
  ];
  return (
    step > 0 &&
    step <= MOST_PAGES_LEFT_OUT &&
    fileOf(previous).every((value, index) => value === fileOf(next)[index])
  );
}

function pagesOf(run: DocumentInterface[]): Page[] | undefined {
  const [first] = run;
  if (pageNumberOf(first) !== undefined) {
    // From here on, a form feed means the end of a page and nothing else.
    return run.map((page) => ({
      number: pageNumberOf(page) as number,
      text: page.pageContent.replaceAll("\f", "\n"),
    }));
  }
  if (!isUntouched(first) || !first.pageContent.includes("\f")) return undefined;
  return first.pageContent
    .split(/(?:\r?\n)?\f/)
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ text }) => text !== "");
}

function shared(records: Metadata[]): Metadata {
  const areEqual = (first: unknown, second: unknown): boolean =>
    first === second || keyOf({ first }) === keyOf({ first: second });
  return Object.fromEntries(
    Object.entries(records[0]).filter(([key, value]) =>
      records.every((record) => key in record && areEqual(record[key], value)),
    ),
  );
}

function join(run: DocumentInterface[], all: Page[]): Document {
  // The range ends at pages that have text, so that trimming the text does not change its pages.
  const hasText = ({ text }: Page): boolean => text.trim() !== "";
  const pages = all.some(hasText)
    ? all.slice(all.findIndex(hasText), all.findLastIndex(hasText) + 1)
    : all.slice(0, 1);
  const pageContent = pages
    .map(({ number, text }, index) =>
      index === 0 ? text : `\n${"\f".repeat(number - pages[index - 1].number)}${text}`,
    )
    .join("");
  const records = run.map(({ metadata }): Metadata => metadata ?? {});
  const range = { from: pages[0]?.number ?? 1, to: pages.at(-1)?.number ?? 1 };
  const loc = { ...omit(shared(records.map(locOf)), ["pageNumber"]), pages: range };
  const metadata = { ...shared(records), [locKeyOf(records[0])]: loc };
  return new Document({ pageContent, metadata, id: run.length === 1 ? run[0].id : undefined });
}

/**
 * One Document for each run of pages of one source, so that chunks can cross pages and know their
 * page. A Document with form feeds counts as its pages. Other Documents pass through.
 */
export function joinPages(
  documents: DocumentInterface[],
  options: JoinPagesOptions = {},
): Document[] {
  const removes = checkFlag("removeRunningLines", checkOptions(options).removeRunningLines ?? true);
  const runs: DocumentInterface[][] = [];
  checkDocuments(documents).forEach((document, index) => {
    if (index > 0 && follows(documents[index - 1], document)) runs[runs.length - 1].push(document);
    else runs.push([document]);
  });
  return runs.map((run) => {
    const pages = pagesOf(run);
    return pages === undefined ? run[0] : join(run, removes ? withoutRunningLines(pages) : pages);
  });
}
