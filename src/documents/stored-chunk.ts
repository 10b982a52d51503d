// The one reader of the metadata that we wrote, in whatever shape a store has handed it back.
import type { DocumentInterface } from "@langchain/core/documents";
import { FORMAT_NAMES } from "../formats/formats.js";
import {
  FLAT_KEYS,
  PAGE_KEYS,
  PART_KEYS,
  isRange,
  locKeyOf,
  locOf,
  omit,
  writtenKeys,
} from "./metadata-keys.js";
import type { Metadata, Range } from "./metadata-keys.js";

/** What the metadata of one of our chunks says. */
export interface StoredChunk {
  /** The metadata, with `loc` nested again if a store has flattened it. */
  metadata: Metadata;
  mode: "full" | "flat";
  chars: Range;
  body: Range;
  lines: Range | undefined;
  pages: Range | undefined;
  index: number | undefined;
  totalChunks: number | undefined;
  headings: string | undefined;
}

/** A stored chunk, with its page content taken apart. */
export interface StoredDocument extends StoredChunk {
  /** The header and context in front of the chunk's slice. */
  prefix: string;
  /** The slice, or `undefined` if the page content has become too short for its offsets. */
  text: string | undefined;
}

// "loc.lines.from" from Pinecone, and "loc_lines_from" from Weaviate
const FLATTENED =
  /^loc[._](?:(lines|chars|body|pages)[._](from|to)|(chunk|totalChunks|pageNumber))$/;

/** Puts `loc` together again, for a store that gives nested keys back flat. */
export function withNestedLoc(metadata: Metadata): Metadata {
  if (!("loc.lines.from" in metadata || "loc_lines_from" in metadata)) return metadata;
  const loc = { ...locOf(metadata) };
  const flattened = Object.keys(metadata).filter((key) => FLATTENED.test(key));
  for (const key of flattened) {
    const [, range, end, single] = FLATTENED.exec(key) as string[];
    if (single !== undefined) loc[single] = metadata[key];
    else loc[range] = { ...(loc[range] as Range), [end]: metadata[key] };
  }
  return { ...omit(metadata, flattened), [locKeyOf(metadata)]: loc };
}

/** The values of a group of our keys, under whichever names they were written. */
export function valuesOf(metadata: Metadata, keys: string[]): unknown[] {
  return writtenKeys(metadata, keys).map((key) => metadata[key]);
}

/** Gives a plain copy, since some stores hand back objects of their own classes. */
function rangeOf(value: unknown): Range | undefined {
  return isRange(value) ? { from: value.from, to: value.to } : undefined;
}

const numberOf = (value: unknown): number | undefined =>
  typeof value === "number" ? value : undefined;

/** Gives `undefined` for metadata that has no offsets of ours. */
export function readMetadata(given: Metadata): StoredChunk | undefined {
  const metadata = withNestedLoc(given);
  const loc = locOf(metadata);
  const isFull = isRange(loc.chars) && isRange(loc.body);
  if (!isFull && !("bodyEnd" in metadata || "chunkBodyEnd" in metadata)) return undefined;
  const [index, total, from, to, bodyFrom, bodyTo] = isFull
    ? [loc.chunk, loc.totalChunks]
    : valuesOf(metadata, FLAT_KEYS);
  const chars = rangeOf(isFull ? loc.chars : { from, to });
  const body = rangeOf(isFull ? loc.body : { from: bodyFrom, to: bodyTo });
  if (chars === undefined || body === undefined) return undefined;
  const [pageFrom, pageTo] = isFull ? [] : valuesOf(metadata, PAGE_KEYS);
  const [headings] = valuesOf(metadata, ["headings"]);
  return {
    metadata,
    mode: isFull ? "full" : "flat",
    chars,
    body,
    lines: rangeOf(loc.lines),
    pages: rangeOf(loc.pages) ?? rangeOf({ from: pageFrom, to: pageTo }),
    index: numberOf(index),
    totalChunks: numberOf(total),
    headings: typeof headings === "string" ? headings : undefined,
  };
}

export function readDocument(
  document: Pick<DocumentInterface, "pageContent" | "metadata">,
): StoredDocument | undefined {
  const chunk = readMetadata(document.metadata ?? {});
  if (chunk === undefined) return undefined;
  const { pageContent } = document;
  const start = pageContent.length - (chunk.chars.to - chunk.chars.from);
  return start < 0
    ? { ...chunk, prefix: "", text: undefined }
    : { ...chunk, prefix: pageContent.slice(0, start), text: pageContent.slice(start) };
}

/** Not every splitter writes these keys, so on a chunk of ours they may still be the caller's. */
const LOOKS_OURS = {
  oversized: (value: unknown) => typeof value === "boolean",
  headings: (value: unknown) => typeof value === "string",
  // We always write `headings` beside `format`, so a `format` without it is the caller's.
  format: (value: unknown, metadata: Metadata) =>
    FORMAT_NAMES.includes(value as string) && "headings" in metadata,
};

export type OptionalKey = keyof typeof LOOKS_OURS;

/** The caller's part of some metadata: what is left without our positions and `otherKeys`. */
export function withoutOurKeys(given: Metadata, otherKeys: OptionalKey[]): Metadata {
  const chunk = readMetadata(given);
  if (chunk === undefined) return given;
  const { metadata, mode } = chunk;
  const loc = locOf(metadata);
  const ours = [...writtenKeys(metadata, mode === "full" ? PART_KEYS : FLAT_KEYS)];
  for (const key of ["oversized", ...otherKeys] as const) {
    const [written] = writtenKeys(metadata, [key]);
    if (LOOKS_OURS[key](metadata[written], metadata)) ours.push(written);
  }
  if (mode === "flat" && isRange(loc.pages)) ours.push(...writtenKeys(metadata, PAGE_KEYS));
  const locKeys = mode === "full" ? ["lines", "chars", "body", "chunk", "totalChunks"] : ["lines"];
  return { ...omit(metadata, ours), [locKeyOf(metadata)]: omit(loc, locKeys) };
}
