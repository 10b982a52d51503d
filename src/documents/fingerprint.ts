// Stores hold ids and keys that are made from these, so their results must never change.
import { isRecord } from "../core/checks.js";
import type { Metadata } from "./metadata-keys.js";

/** Keys that stores and rerankers add to each result, and that say nothing of its source. */
export const RANKING_KEY = /^_?(score|distance|similarity|relevance_?score)$/i;

/** A string that is equal for equal metadata, in whatever order a store gave its keys. */
export function keyOf(theirs: Metadata, ...more: unknown[]): string {
  const entries = Object.entries(theirs).filter(([key]) => !RANKING_KEY.test(key));
  return JSON.stringify([more, Object.fromEntries(entries)], (_key, value: unknown) => {
    if (typeof value === "bigint") return String(value);
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
