import type { DocumentInterface } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunk.js";
import { isRecord } from "../core/checks.js";
import { storable } from "./documents.js";
import { PART_KEYS } from "./metadata-keys.js";
import { readDocument, readPassage, unflattened, valuesOf } from "./stored-chunk.js";
import type { StoredDocument } from "./stored-chunk.js";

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

/** Head, body and tail, or `undefined` if the page content is no longer that of the chunk. */
function partsOf(chunk: StoredDocument, pageContent: string): string[] | undefined {
  const { chars, body, text } = chunk;
  const [start, end] = [body.from - chars.from, body.to - chars.from];
  const slices =
    text === undefined
      ? undefined
      : [text.slice(0, start), text.slice(start, end), text.slice(end)];
  if (chunk.mode !== "full") return slices;
  // Some stores leave out a key whose value is empty.
  const stored = valuesOf(chunk.metadata, PART_KEYS).map((part) => part ?? "");
  if (slices?.every((slice, index) => storable(slice) === stored[index])) return slices;
  // A store may have trimmed the text, or dropped a character that it cannot hold.
  const squeezed = (part: string): string => storable(part).replace(/\s/g, "");
  if (!stored.every((part) => typeof part === "string") || stored[1] === "") return undefined;
  return squeezed(pageContent).endsWith(squeezed(stored.join(""))) ? stored : undefined;
}

/**
 * Reads the head, body, tail and place of a Document that a splitter made in `"full"` or `"flat"`
 * mode, also after a round trip through a store. A passage of `PassageRetriever` is all body. For any
 * other Document it gives `undefined`.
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
  const input = unflattened(document);
  const chunk = readDocument(input) ?? readPassage(input);
  if (chunk?.lines === undefined) return undefined;
  const { chars, body, lines, headings, pages, index } = chunk;
  if (!(0 <= chars.from && chars.from <= body.from && body.from <= body.to && body.to <= chars.to))
    return undefined;
  const parts = partsOf(chunk, document.pageContent);
  if (parts === undefined) return undefined;
  return {
    head: parts[0],
    body: parts[1],
    tail: parts[2],
    start: chars.from,
    end: chars.to,
    bodyStart: body.from,
    bodyEnd: body.to,
    lines,
    ...(headings !== undefined && { headings }),
    ...(pages && { pages }),
    ...(index !== undefined && { index }),
  };
}
