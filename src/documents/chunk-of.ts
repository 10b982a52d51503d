import type { DocumentInterface } from "@langchain/core/documents";
import type { Chunk, Range } from "../chunking/chunk.js";
import { isRecord } from "../core/checks.js";
import { storable } from "./documents.js";
import { locate, rangesOf } from "./locate.js";
import {
  FLAT_KEYS,
  PAGE_KEYS,
  PART_KEYS,
  isRange,
  locKeyOf,
  locOf,
  modeOf,
  writtenKeys,
} from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";

/** What `chunkOf` reads from a Document. Offsets count UTF-16 units in the Document that was split. */
export interface DocumentChunk extends Pick<
  Chunk,
  | "head"
  | "body"
  | "tail"
  | "start"
  | "end"
  | "bodyStart"
  | "bodyEnd"
  | "lines"
  | "headings"
  | "pages"
> {
  /** Its number among the chunks of its Document, counted from 0. */
  index?: number;
}

// "loc.lines.from" from Pinecone, and "loc_lines_from" from Weaviate
const FLATTENED = /^loc[._](?:(lines|chars|body|pages)[._](from|to)|(chunk))$/;

/** Puts `loc` together again, for a store that gives nested keys back flat. */
function withNestedLoc(metadata: Metadata): Metadata {
  const loc = { ...locOf(metadata) };
  for (const [key, value] of Object.entries(metadata)) {
    const [, range, end, single] = FLATTENED.exec(key) ?? [];
    if (single !== undefined) loc[single] = value;
    else if (range !== undefined) loc[range] = { ...(loc[range] as Range), [end]: value };
  }
  return { ...metadata, [locKeyOf(metadata)]: loc };
}

/** A copy, since some stores give objects of their own. */
function rangeOf(value: unknown): Range | undefined {
  return isRange(value) ? { from: value.from, to: value.to } : undefined;
}

/** Head, body and tail, unless the text is no longer that of the chunk. */
function partsOf(document: DocumentInterface, stored: unknown[] | undefined): string[] | undefined {
  const place = locate(document, 0);
  const edges = place && [place.chars.from, place.body.from, place.body.to, place.chars.to];
  const slices = edges
    ?.slice(1)
    .map((end, index) => place?.text.slice(edges[index] - edges[0], end - edges[0]) ?? "");
  if (stored === undefined || slices?.every((slice, index) => storable(slice) === stored[index]))
    return slices;
  // A store may have trimmed the text, or dropped a character that it cannot hold.
  const squeezed = (text: string): string => storable(text).replace(/\s/g, "");
  const isIntact = squeezed(document.pageContent).endsWith(squeezed(stored.join("")));
  return isIntact && stored.every((part) => typeof part === "string") && stored[1] !== ""
    ? stored
    : undefined;
}

/**
 * Reads the head, body, tail and place of a Document that a splitter made in `"full"` or `"flat"`
 * mode, also after a round trip through a store. For any other Document it gives `undefined`.
 *
 * @example
 * ```ts
 * import { RecursiveCharacterTextSplitter, chunkOf } from "segmenting-text-splitters";
 *
 * const [document] = await new RecursiveCharacterTextSplitter().createDocuments(["Rain fell."]);
 * chunkOf(document)?.body; // "Rain fell."
 * ```
 */
export function chunkOf(document: DocumentInterface): DocumentChunk | undefined {
  if (typeof document?.pageContent !== "string" || !isRecord(document.metadata)) return undefined;
  const metadata = withNestedLoc(document.metadata);
  const valuesOf = (keys: string[]): unknown[] =>
    writtenKeys(metadata, keys).map((key) => metadata[key]);
  const isFull = modeOf(metadata) === "full";
  const loc = locOf(metadata);
  const [lines, ranges] = [rangeOf(loc.lines), rangesOf(metadata)];
  if (lines === undefined || ranges === undefined) return undefined;
  const { chars, body } = ranges;
  if (!(0 <= chars.from && chars.from <= body.from && body.from <= body.to && body.to <= chars.to))
    return undefined;
  // Some stores leave out a key whose value is empty.
  const stored = isFull ? valuesOf(PART_KEYS).map((part) => part ?? "") : undefined;
  const parts = partsOf({ pageContent: document.pageContent, metadata }, stored);
  if (parts === undefined) return undefined;

  const [headings] = valuesOf(["headings"]);
  const [from, to] = isFull ? [] : valuesOf(PAGE_KEYS);
  const pages = rangeOf(loc.pages) ?? rangeOf({ from, to });
  const index = isFull ? loc.chunk : valuesOf(FLAT_KEYS)[0];
  return {
    head: parts[0],
    body: parts[1],
    tail: parts[2],
    start: chars.from,
    end: chars.to,
    bodyStart: body.from,
    bodyEnd: body.to,
    lines,
    ...(typeof headings === "string" && { headings }),
    ...(pages && { pages }),
    ...(typeof index === "number" && { index }),
  };
}
