import type { DocumentInterface } from "@langchain/core/documents";
import { invalid, isRecord } from "../core/checks.js";
import { FLAT_KEYS, locOf, modeOf, writtenKeys } from "./metadata-keys.js";
import type { Metadata, Range } from "./metadata-keys.js";

/** Keys that stores and rerankers add to each result, and that say nothing of its source. */
const RANKING_KEY = /^_?(score|distance|similarity|relevance_?score)$/i;

/** A retrieved chunk, with its place in its text. */
export interface Located {
  document: DocumentInterface;
  /** Its place among the retrieved Documents. */
  rank: number;
  chars: Range;
  body: Range;
  /** The page content without headers or context. */
  text: string;
}

export function checkDocuments(documents: DocumentInterface[]): DocumentInterface[] {
  if (!Array.isArray(documents)) throw invalid("documents", "an array of Documents", documents);
  return Array.from(documents, (document, index) => {
    if (typeof document?.pageContent === "string") return document;
    throw invalid(`documents[${index}]`, "a Document", document);
  });
}

export function locate(document: DocumentInterface, rank: number): Located | undefined {
  const metadata: Metadata = document.metadata ?? {};
  const mode = modeOf(metadata);
  if (mode === undefined) return undefined;
  const [, , from, to, bodyFrom, bodyTo] = writtenKeys(metadata, FLAT_KEYS).map(
    (key) => metadata[key],
  );
  const places =
    mode === "full"
      ? locOf(metadata)
      : { chars: { from, to }, body: { from: bodyFrom, to: bodyTo } };
  const { chars, body } = places as { chars: Range; body: Range };
  const prefixLength = document.pageContent.length - (chars.to - chars.from);
  if (prefixLength < 0) return undefined;
  return { document, rank, chars, body, text: document.pageContent.slice(prefixLength) };
}

/** Equal for equal metadata, whatever order a store gave its keys. */
export function keyOf(theirs: Metadata, ...more: unknown[]): string {
  const entries = Object.entries(theirs).filter(([key]) => !RANKING_KEY.test(key));
  return JSON.stringify([more, Object.fromEntries(entries)], (_key, value: unknown) => {
    if (typeof value === "bigint") return String(value);
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

export function groupBy<T>(items: T[], keyFor: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyFor(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
