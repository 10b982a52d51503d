// Groups retrieved chunks by their metadata, and judges whether a group is of one text.
import { isRecord } from "../core/checks.js";
import { groupBy } from "../core/lists.js";
import { FORMAT_NAMES } from "../formats/formats.js";
import { PATH_SEPARATOR } from "../incisions/headings.js";
import { HASHED_ID } from "./chunk-ids.js";
import { RANKING_KEY, keyOf } from "./fingerprint.js";
import { areConsistent } from "./merge-runs.js";
import type { Group, Placed } from "./merge-runs.js";
import { PAGE_KEYS, locKeyOf, locOf, omit, writtenKeys } from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";
import { withoutOurKeys } from "./stored-chunk.js";
import type { StoredChunk } from "./stored-chunk.js";

export type Retrieved = StoredChunk & Placed;

/** The usual names of `headingKeys`, such as "h1" and "Header 1". */
const HEADING_KEY = /^(?:chunk)?h(?:eader|eading)?[ _]?\d$/i;

/** A chunk's metadata, less what differs between the chunks of one text. */
function steadyPartOf({ metadata, mode, pages }: StoredChunk, ignoreKeys: string[]): Metadata {
  const pageKeys = mode === "flat" ? writtenKeys(metadata, PAGE_KEYS) : [];
  const steady = omit(withoutOurKeys(metadata, ["headings"]), [...pageKeys, ...ignoreKeys]);
  if (pages) steady[locKeyOf(steady)] = omit(locOf(steady), ["pages", "pageNumber"]);
  return steady;
}

/** Whether it is missing, `""`, or a list or object of such values. */
function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isEmpty);
  if (isRecord(value) && !("toJSON" in value)) return Object.values(value).every(isEmpty);
  return (value ?? "") === "";
}

/**
 * Whether the caller has put anything into the metadata that could tell one text from another. What
 * a splitter or a store writes is the same for many texts, and so is what LangChain gives every Blob.
 */
function namesText(chunk: StoredChunk, ignoreKeys: string[]): boolean {
  const steady = steadyPartOf(chunk, ignoreKeys);
  const path = `${PATH_SEPARATOR}${chunk.headings ?? ""}${PATH_SEPARATOR}`;
  const isOurs = (key: string, value: unknown): boolean =>
    HEADING_KEY.test(key) ||
    (typeof value === "string" && path.includes(PATH_SEPARATOR + value + PATH_SEPARATOR)) ||
    (/^(?:f|chunkF)ormat$/.test(key) && FORMAT_NAMES.includes(value as string));
  const isOfBlob = (key: string): boolean =>
    steady.source === "blob" && (key === "source" || key === "blobType");
  return Object.entries(steady).some(([key, value]) => {
    if (key === locKeyOf(steady)) return !isEmpty(omit(locOf(steady), ["pageNumber"]));
    // For an input without an id, `parentId` is only a hash of the rest of the metadata.
    if (key === "parentId" && HASHED_ID.test(String(value))) return false;
    return !(isEmpty(value) || RANKING_KEY.test(key) || isOurs(key, value) || isOfBlob(key));
  });
}

/**
 * Whether these sorted chunks are all those of one text, once each. Two do not count, since a first
 * and a second chunk of different texts are too common among the hits of a search.
 */
function areWhole(chunks: Retrieved[]): boolean {
  const { length } = chunks;
  const indexes = new Set(chunks.map(({ index }) => index));
  return length > 2 && chunks[0].totalChunks === length && chunks.every((_, at) => indexes.has(at));
}

export function groupsOf(all: Retrieved[], ignoreKeys: string[]): Group[] {
  const sorted = all.toSorted((first, second) => first.chars.from - second.chars.from);
  const groups = [
    ...groupBy(sorted, (chunk) =>
      keyOf(steadyPartOf(chunk, ignoreKeys), chunk.mode, chunk.totalChunks),
    ).values(),
  ];
  const unnamed = new Set(groups.filter(([first]) => !namesText(first, ignoreKeys)));
  return groups.map((chunks) => {
    const isWhole = areWhole(chunks);
    // A second group without a name shows that the list mixes texts that nothing tells apart.
    const isProven = !unnamed.has(chunks) || (isWhole && unnamed.size === 1);
    return { chunks, isWhole, isOneText: isProven && areConsistent(chunks) };
  });
}
