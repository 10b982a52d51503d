// The types of `"full"` and `"flat"` metadata. They use the usual key names; a key gets the prefix
// `chunk` if the input's metadata has it too.
import type { Range } from "../chunking/chunk.js";
import type { FormatName } from "../formats/formats.js";

/** The keys that `"full"` and `"flat"` metadata share. */
export interface CommonChunkMetadata {
  /** The heading path at the start of the body, such as `"Coast > Otters"`, in a format that has one. */
  headings?: string;
  /** The format that `AdaptiveTextSplitter` read the text in. */
  format?: FormatName;
  /** Whether the chunk is over `chunkSize`. With the default separators, only such a chunk has this key. */
  oversized?: boolean;
  /** With `chunkIds`, the id of the Document that was split. */
  parentId?: string;
}

/** What `metadata.loc` holds in `"flat"` mode. */
export interface FlatChunkLocation {
  /** The chunk's first and last line, counted from 1. */
  lines: Range;
  /** Its first and last page, for a Document from `joinPages`. */
  pages?: Range;
  /** The first of its pages. */
  pageNumber?: number;
}

/** What `metadata.loc` holds in `"full"` mode. */
export interface FullChunkLocation extends FlatChunkLocation {
  /** The offsets of head, body and tail together, with `to` exclusive. */
  chars: Range;
  /** The offsets of the body, with `to` exclusive. */
  body: Range;
  /** The chunk's number in its Document, counted from 0. */
  chunk: number;
  /** How many chunks its Document gave. The command leaves this out while it streams. */
  totalChunks?: number;
}

/** The metadata that a chunk gains by default. `chunkOf` reads it even where a key had to be renamed. */
export interface FullChunkMetadata extends CommonChunkMetadata {
  /** Context borrowed from before the body. */
  head: string;
  /** The chunk's own text. */
  body: string;
  /** Context borrowed from after the body. It is empty unless `tailRate` is set. */
  tail: string;
  /** Where the chunk lies in its Document. */
  loc: FullChunkLocation;
}

/** The metadata that a chunk gains with `chunkMetadata: "flat"`: numbers, and no second copy of the text. */
export interface FlatChunkMetadata extends CommonChunkMetadata {
  /** The chunk's number in its Document, counted from 0. */
  chunk: number;
  /** How many chunks its Document gave. The command leaves this out while it streams. */
  totalChunks?: number;
  /** The offset at which the head starts. */
  startIndex: number;
  /** The offset at which the tail ends, exclusive. */
  endIndex: number;
  /** The offset at which the body starts. */
  bodyStart: number;
  /** The offset at which the body ends, exclusive. */
  bodyEnd: number;
  /** Its first page, for a Document from `joinPages`. */
  pageFrom?: number;
  /** Its last page. */
  pageTo?: number;
  /** Its lines and pages. */
  loc: FlatChunkLocation;
}
