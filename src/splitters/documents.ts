import { Document } from "@langchain/core/documents";
import type { Chunk } from "../text/chunker.js";
import { invalid } from "../text/settings.js";
import {
  FLAT_KEYS,
  PART_KEYS,
  freeKeys,
  isRecord,
  locKeyOf,
  locOf,
  withoutOurKeys,
} from "./metadata-keys.js";
import type { ChunkMetadata, Metadata } from "./params.js";

export interface DocumentStyle {
  mode: ChunkMetadata;
  headers: [string, string];
  /** Whether every Document says if it is oversized, and not only those that are. */
  alwaysFlagsSize: boolean;
  hasHeadings: boolean;
  /** The detected format, for a splitter that reports it. */
  format: string | undefined;
}

/** Postgres cannot store NUL, and its adapter cleans only the content. */
export function withoutNul(text: string): string {
  return text.replaceAll("\0", " ");
}

/** Turns the chunks of one text into Documents. */
export class DocumentWriter {
  private readonly theirs: Metadata;
  private readonly theirLoc: Metadata;
  private readonly locKey: string;
  private readonly modeKeys: string[];
  private readonly oversizedKey: string;
  private readonly headingsKey: string;
  private readonly formatKey: string;

  constructor(
    metadata: Metadata,
    private readonly style: DocumentStyle,
  ) {
    const rewritten = [
      ...(style.hasHeadings ? ["headings"] : []),
      ...(style.format ? ["format"] : []),
    ];
    const theirs = withoutOurKeys(metadata, rewritten);
    this.theirs = theirs;
    this.theirLoc = locOf(theirs);
    this.locKey = locKeyOf(theirs);
    this.modeKeys = freeKeys(theirs, style.mode === "flat" ? FLAT_KEYS : PART_KEYS);
    [this.oversizedKey] = freeKeys(theirs, ["oversized"]);
    [this.headingsKey] = freeKeys(theirs, ["headings"]);
    [this.formatKey] = freeKeys(theirs, ["format"]);
  }

  /** `totalChunks` is unknown while a text is streamed. */
  write(chunk: Chunk, totalChunks: number | undefined): Document {
    const { mode, headers, format } = this.style;
    const metadata =
      typeof mode === "function" ? this.custom(chunk, mode) : this.located(chunk, totalChunks);
    const isDetailed = mode === "full" || mode === "flat";
    if (isDetailed && chunk.headings !== undefined) metadata[this.headingsKey] = chunk.headings;
    if (isDetailed && format !== undefined) metadata[this.formatKey] = format;
    if (chunk.oversized || (isDetailed && this.style.alwaysFlagsSize)) {
      metadata[this.oversizedKey] = chunk.oversized;
    }
    const pageContent = headers[chunk.index === 0 ? 0 : 1] + (chunk.context ?? "") + chunk.text;
    return new Document({ pageContent, metadata });
  }

  private custom(chunk: Chunk, keysOf: (chunk: Chunk) => Metadata): Metadata {
    const added: unknown = keysOf(chunk);
    if (isRecord(added) && !(added instanceof Promise)) return { ...this.theirs, ...added };
    throw invalid("The result of chunkMetadata", "an object", added);
  }

  private located(chunk: Chunk, totalChunks: number | undefined): Metadata {
    const { modeKeys: keys, style } = this;
    const metadata = { ...this.theirs };
    const loc: Metadata = { ...this.theirLoc };
    loc.lines = chunk.lines;
    // Text that a subclass rewrote has no offsets.
    const isSlice = chunk.start >= 0;
    if (style.mode === "full") {
      const hasNul = chunk.text.includes("\0");
      metadata[keys[0]] = hasNul ? withoutNul(chunk.head) : chunk.head;
      metadata[keys[1]] = hasNul ? withoutNul(chunk.body) : chunk.body;
      metadata[keys[2]] = hasNul ? withoutNul(chunk.tail) : chunk.tail;
      if (isSlice) {
        loc.chars = { from: chunk.start, to: chunk.end };
        loc.body = { from: chunk.bodyStart, to: chunk.bodyEnd };
      }
      loc.chunk = chunk.index;
      if (totalChunks !== undefined) loc.totalChunks = totalChunks;
    } else if (style.mode === "flat") {
      metadata[keys[0]] = chunk.index;
      if (totalChunks !== undefined) metadata[keys[1]] = totalChunks;
      if (isSlice) {
        metadata[keys[2]] = chunk.start;
        metadata[keys[3]] = chunk.end;
        metadata[keys[4]] = chunk.bodyStart;
        metadata[keys[5]] = chunk.bodyEnd;
      }
    }
    metadata[this.locKey] = loc;
    return metadata;
  }
}
