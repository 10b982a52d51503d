import type { DocumentInterface } from "@langchain/core/documents";
import { isRecord } from "../core/checks.js";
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

/** The offsets of a chunk and of its body, if this is the metadata of one of our chunks. */
export function rangesOf(metadata: Metadata): { chars: Range; body: Range } | undefined {
  const mode = modeOf(metadata);
  if (mode === undefined) return undefined;
  if (mode === "full") return locOf(metadata) as { chars: Range; body: Range };
  const [, , from, to, bodyFrom, bodyTo] = writtenKeys(metadata, FLAT_KEYS).map(
    (key) => metadata[key] as number,
  );
  return { chars: { from, to }, body: { from: bodyFrom, to: bodyTo } };
}

export function locate(document: DocumentInterface, rank: number): Located | undefined {
  const ranges = rangesOf(document.metadata ?? {});
  if (ranges === undefined) return undefined;
  const { chars, body } = ranges;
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
