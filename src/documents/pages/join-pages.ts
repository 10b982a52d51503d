import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import {
  checkChoice,
  checkFlag,
  checkFunction,
  checkOptions,
  checkText,
  isRecord,
} from "../../core/checks.js";
import { checkDocuments, keyOf } from "../locate.js";
import { locKeyOf, locOf, omit } from "../metadata-keys.js";
import type { Metadata } from "../metadata-keys.js";
import { withoutRunningLines } from "./running-lines.js";
import type { Page } from "./sheets.js";

export interface JoinPagesOptions {
  /** Remove page numbers, and further copies of running heads and feet. Default true. */
  removeRunningLines?: boolean;
  /** Is told of each line that was removed, in order. */
  onRemoved?: (line: string, pageNumber: number) => void;
  /** The metadata key of the page number, such as `"page_number"`. Default: `loc.pageNumber`. */
  pageKey?: string;
  /** What `pageKey` holds on the first page. Default 0 for `"page"`, as in Python, and else 1. */
  firstPage?: 0 | 1;
}

/** A loader's Document, and its page if it tells one. */
interface Part {
  document: DocumentInterface;
  /** Without the page number. */
  metadata: Metadata;
  number: number | undefined;
  /** Whether `pageKey` told its number, so that it may be one element of a page. */
  isKeyed: boolean;
}

/** No PDF leaves out so many pages in a row, and each costs a form feed. */
const MOST_PAGES_LEFT_OUT = 100_000;

/** What Unstructured and Python's loaders write of one element or page, and not of its file. */
const PART_KEY =
  /^(?:category(?:_depth)?|(?:element|parent)_id|coordinates|languages|text_as_html|is_continuation|orig_elements|page_label|links|(?:link|emphasized_text|detection|image)_\w+)$/;

/** Whether it is a loader's Document, and not one that was joined or split already. */
function isUntouched(metadata: Metadata): boolean {
  const { pages, lines } = locOf(metadata);
  return pages === undefined && lines === undefined;
}

function partOf(document: DocumentInterface, pageKey: string | undefined, firstPage: number): Part {
  const all: Metadata = document.metadata ?? {};
  const isKeyed = pageKey !== undefined && Number.isSafeInteger(all[pageKey]);
  const given = isKeyed ? (all[pageKey] as number) + 1 - firstPage : locOf(all).pageNumber;
  const number = Number.isSafeInteger(given) && isUntouched(all) ? (given as number) : undefined;
  return { document, metadata: isKeyed ? omit(all, [pageKey]) : all, number, isKeyed };
}

function areEqual(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  // Loaders copy the top of an object for each page, and share the rest.
  const keys = isRecord(first) && isRecord(second) ? Object.keys({ ...first, ...second }) : [];
  const isShared = (key: string): boolean => (first as Metadata)[key] === (second as Metadata)[key];
  if (keys.length > 0 && keys.every(isShared)) return true;
  return keyOf({ value: first }) === keyOf({ value: second });
}

function agree({ metadata: first, isKeyed }: Part, { metadata: second }: Part): boolean {
  const isOwn = (key: string): boolean =>
    key === locKeyOf(first) || (isKeyed && PART_KEY.test(key));
  return Object.keys({ ...first, ...second }).every(
    (key) => isOwn(key) || areEqual(first[key], second[key]),
  );
}

/** LangChain calls the source of every file that came as a blob "blob". */
function namesFile(source: unknown): boolean {
  return typeof source === "string" && source !== "" && source !== "blob";
}

function follows(previous: Part, next: Part): boolean {
  const step = (next.number ?? NaN) - (previous.number ?? NaN);
  if (step === 0 && next.isKeyed)
    return previous.document.pageContent !== next.document.pageContent && agree(previous, next);
  if (!(step > 0 && step <= MOST_PAGES_LEFT_OUT)) return false;
  if (!namesFile(next.metadata.source)) return agree(previous, next);
  const totalOf = ({ metadata }: Part): unknown => (metadata.pdf as Metadata | null)?.totalPages;
  return previous.metadata.source === next.metadata.source && totalOf(previous) === totalOf(next);
}

function pagesOf(run: Part[]): Page[] | undefined {
  const [{ document, metadata, number }] = run;
  if (number === undefined) {
    if (!isUntouched(metadata) || !document.pageContent.includes("\f")) return undefined;
    return document.pageContent
      .split(/(?:\r?\n)?\f/)
      .map((text, index) => ({ number: index + 1, text }))
      .filter(({ text }) => text !== "");
  }
  const pages: Page[] = [];
  for (const part of run) {
    // From here on, a form feed means the end of a page and nothing else.
    const text = part.document.pageContent.replaceAll("\f", "\n");
    const last = pages.at(-1);
    if (last !== undefined && last.number === part.number) last.text += `\n\n${text}`;
    else pages.push({ number: part.number as number, text });
  }
  return pages;
}

function shared(records: Metadata[]): Metadata {
  return Object.fromEntries(
    Object.entries(records[0]).filter(([key, value]) =>
      records.every((record) => key in record && areEqual(record[key], value)),
    ),
  );
}

function join(run: Part[], all: Page[]): Document {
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
  const records = run.map(({ metadata }) => metadata);
  const range = { from: pages[0]?.number ?? 1, to: pages.at(-1)?.number ?? 1 };
  const loc = { ...omit(shared(records.map(locOf)), ["pageNumber"]), pages: range };
  const metadata = { ...shared(records), [locKeyOf(records[0])]: loc };
  const { id } = run[0].document;
  const sharesId = run.every(({ document }) => document.id === id);
  return new Document({ pageContent, metadata, id: sharesId ? id : undefined });
}

/**
 * One Document for each run of pages of one source, so that chunks can cross pages and know their
 * page. A Document with form feeds counts as its pages. Other Documents pass through.
 */
export function joinPages(
  documents: DocumentInterface[],
  options: JoinPagesOptions = {},
): Document[] {
  const { removeRunningLines, onRemoved, pageKey } = checkOptions(options);
  const removes = checkFlag("removeRunningLines", removeRunningLines ?? true);
  if (onRemoved !== undefined) checkFunction("onRemoved", onRemoved);
  if (pageKey !== undefined) checkText("pageKey", pageKey);
  const usual = pageKey === "page" ? 0 : 1;
  const firstPage = checkChoice("firstPage", options.firstPage ?? usual, [0, 1]);
  const parts = checkDocuments(documents).map((document) => partOf(document, pageKey, firstPage));
  const runs: Part[][] = [];
  parts.forEach((part, index) => {
    if (index > 0 && follows(parts[index - 1], part)) runs[runs.length - 1].push(part);
    else runs.push([part]);
  });
  return runs.map((run) => {
    const pages = pagesOf(run);
    if (pages === undefined) return run[0].document;
    return join(run, removes ? withoutRunningLines(pages, onRemoved) : pages);
  });
}
