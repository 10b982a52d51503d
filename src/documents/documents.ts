import { Document } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunker.js";
import type { Plan } from "../chunking/plan.js";
import { invalid, isRecord } from "../core/checks.js";
import { wellFormed } from "../text/characters.js";
import type { Format } from "../incisions/format.js";
import {
  FLAT_KEYS,
  PAGE_KEYS,
  PART_KEYS,
  freeKeys,
  locKeyOf,
  withoutOurKeys,
} from "./metadata-keys.js";
import type { Metadata, OptionalKey, Range } from "./metadata-keys.js";

function isStorable(text: string): boolean {
  const { isWellFormed } = text as { isWellFormed?: (this: string) => boolean };
  return !text.includes("\0") && (isWellFormed?.call(text) ?? wellFormed(text) === text);
}

/** Postgres refuses NUL and half of a surrogate pair in metadata, which its adapter leaves as it is. */
export function storable(text: string): string {
  return isStorable(text) ? text : wellFormed(text).replaceAll("\0", " ");
}

/** Adding keys to the result of a spread is several times slower, but only a spread keeps this key. */
function copyOf(record: Metadata): Metadata {
  return Object.hasOwn(record, "__proto__") ? { ...record } : Object.assign({}, record);
}

/** Text that a subclass rewrote has none. */
function hasOffsets(chunk: Chunk): boolean {
  return chunk.start >= 0;
}

/** Word for word as LangChain does, since people filter their logs for it. */
function warnOfSize(size: number, chunkSize: number): void {
  console.warn(
    `Created a chunk of size ${size}, +\nwhich is longer than the specified ${chunkSize}`,
  );
}

/** Turns the chunks of one text into Documents. */
export class DocumentWriter {
  private readonly theirs: Metadata;
  private readonly theirLoc: Metadata | undefined;
  private readonly locKey: string;
  private readonly modeKeys: string[];
  private readonly oversizedKey: string;
  private readonly headingsKey: string;
  private readonly formatKey: string;
  private readonly hasHeadings: boolean;
  private readonly formatName: string | undefined;

  constructor(
    metadata: Metadata,
    private readonly plan: Plan,
    format: Format | undefined,
  ) {
    this.formatName = plan.formats?.isReported ? format?.name : undefined;
    // Whatever the format of each text, one splitter writes the same keys.
    this.hasHeadings = format?.hasHeadings === true || this.formatName !== undefined;
    const rewritten: OptionalKey[] = this.hasHeadings ? ["headings"] : [];
    if (this.formatName) rewritten.push("format");
    const theirs = withoutOurKeys(metadata, rewritten);
    this.theirs = theirs;
    this.locKey = plan.chunkMetadata === "langchain" ? "loc" : locKeyOf(theirs);
    const loc = theirs[this.locKey];
    this.theirLoc = isRecord(loc) ? loc : undefined;
    this.modeKeys = freeKeys(theirs, plan.chunkMetadata === "flat" ? FLAT_KEYS : PART_KEYS);
    [this.oversizedKey] = freeKeys(theirs, ["oversized"]);
    [this.headingsKey] = freeKeys(theirs, ["headings"]);
    [this.formatKey] = freeKeys(theirs, ["format"]);
  }

  /** `totalChunks` is unknown while a text is streamed. */
  write(chunk: Chunk, totalChunks: number | undefined): Document {
    const { chunkMetadata: mode, headers, budget, flagsEverySize } = this.plan;
    const metadata =
      typeof mode === "function" ? this.custom(chunk, mode) : this.located(chunk, totalChunks);
    const isDetailed = mode === "full" || mode === "flat";
    if (isDetailed && this.hasHeadings) metadata[this.headingsKey] = storable(chunk.headings ?? "");
    if (isDetailed && this.formatName) metadata[this.formatKey] = this.formatName;
    if (mode === "langchain") {
      if (chunk.oversized) warnOfSize(chunk.size, budget.size);
    } else if (chunk.oversized || (isDetailed && flagsEverySize)) {
      metadata[this.oversizedKey] = chunk.oversized;
    }
    const pageContent = headers[chunk.index === 0 ? 0 : 1] + (chunk.context ?? "") + chunk.text;
    return new Document({ pageContent, metadata });
  }

  private custom(chunk: Chunk, keysOf: (chunk: Chunk) => Metadata): Metadata {
    const added: unknown = keysOf(chunk);
    if (isRecord(added) && !(added instanceof Promise)) {
      const metadata = { ...this.theirs };
      if (chunk.pages)
        metadata[this.locKey] = {
          ...this.theirLoc,
          pages: chunk.pages,
          pageNumber: chunk.pages.from,
        };
      return { ...metadata, ...added };
    }
    throw invalid("The result of chunkMetadata", "an object", added);
  }

  private located(chunk: Chunk, totalChunks: number | undefined): Metadata {
    const mode = this.plan.chunkMetadata;
    const metadata = copyOf(this.theirs);
    const loc: Metadata = this.theirLoc === undefined ? {} : copyOf(this.theirLoc);
    loc.lines = chunk.lines;
    if (mode === "full") this.addFull(metadata, loc, chunk, totalChunks);
    else if (mode === "flat") this.addFlat(metadata, chunk, totalChunks);
    if (chunk.pages !== undefined) this.addPages(metadata, loc, chunk.pages);
    metadata[this.locKey] = loc;
    return metadata;
  }

  private addPages(metadata: Metadata, loc: Metadata, pages: Range): void {
    const mode = this.plan.chunkMetadata;
    loc.pageNumber = pages.from;
    // The chunks of LangChain's own pages have only a number.
    if (mode === "langchain") delete loc.pages;
    else loc.pages = pages;
    if (mode !== "flat") return;
    const [fromKey, toKey] = freeKeys(this.theirs, PAGE_KEYS);
    Object.assign(metadata, { [fromKey]: pages.from, [toKey]: pages.to });
  }

  private addFull(
    metadata: Metadata,
    loc: Metadata,
    chunk: Chunk,
    total: number | undefined,
  ): void {
    const keys = this.modeKeys;
    const isSafe = isStorable(chunk.text);
    metadata[keys[0]] = isSafe ? chunk.head : storable(chunk.head);
    metadata[keys[1]] = isSafe ? chunk.body : storable(chunk.body);
    metadata[keys[2]] = isSafe ? chunk.tail : storable(chunk.tail);
    if (hasOffsets(chunk)) {
      loc.chars = { from: chunk.start, to: chunk.end };
      loc.body = { from: chunk.bodyStart, to: chunk.bodyEnd };
    }
    loc.chunk = chunk.index;
    if (total !== undefined) loc.totalChunks = total;
  }

  private addFlat(metadata: Metadata, chunk: Chunk, total: number | undefined): void {
    const offsets = hasOffsets(chunk)
      ? [chunk.start, chunk.end, chunk.bodyStart, chunk.bodyEnd]
      : [];
    [chunk.index, total, ...offsets].forEach((value, index) => {
      if (value !== undefined) metadata[this.modeKeys[index]] = value;
    });
  }
}
