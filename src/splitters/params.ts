import type { TextSplitterChunkHeaderOptions, TextSplitterParams } from "@langchain/textsplitters";
import type { Chunk } from "../chunking/chunker.js";
import { checkEncodingName } from "../measures/encodings.js";
import type { EncodingName } from "../measures/encodings.js";
import { checkKeep } from "../incisions/separators.js";
import type { KeepSeparator } from "../incisions/separators.js";
import {
  checkBudget,
  checkChoice,
  checkFlag,
  checkFunction,
  checkText,
  checkWhole,
  invalid,
} from "../chunking/settings.js";

export type Metadata = Record<string, unknown>;

export const METADATA_MODES = ["full", "flat", "lines"] as const;
export type MetadataMode = (typeof METADATA_MODES)[number];

/** Which keys a Document gets, or a function that gives them. */
export type ChunkMetadata = MetadataMode | ((chunk: Chunk) => Metadata);

export interface SegmentingTextSplitterParams extends Omit<TextSplitterParams, "keepSeparator"> {
  /** `true` is `"start"`, except that closing punctuation stays with the text that it closes. */
  keepSeparator: KeepSeparator;
  /** Measure in this tiktoken encoding, instead of with `lengthFunction`. */
  encodingName?: EncodingName;
  /** The share of `chunkOverlap` that follows the body. Default 0. */
  tailRate?: number;
  /** A smaller body takes the start of a unit that is cut anyway. Default `chunkSize / 4`. */
  minChunkSize?: number;
  /** Cut a piece that is over the size. Default: on where the separators include `""`. */
  allowFallback?: boolean;
  stripWhitespace?: boolean;
  /** Count `chunkHeader` and the overlap header toward `chunkSize`. Default false. */
  countChunkHeader?: boolean;
  /** Default `"full"`. */
  chunkMetadata?: ChunkMetadata;
  /** In a format with headings, always cut at those down to this depth. */
  splitAtHeadings?: number;
  /** Start a chunk with its heading path, and the top of the table or fence that it is in. */
  prependContext?: boolean;
}

export interface SignalOptions {
  signal?: AbortSignal;
}

export type DocumentOptions = TextSplitterChunkHeaderOptions & SignalOptions;

export const DEFAULT_CHUNK_SIZE = 1000;
const DEFAULT_CHUNK_OVERLAP = 200;

export function defaultOverlap(chunkSize: number): number {
  return chunkSize <= DEFAULT_CHUNK_OVERLAP ? Math.floor(chunkSize / 5) : DEFAULT_CHUNK_OVERLAP;
}

const FLAGS = ["allowFallback", "stripWhitespace", "countChunkHeader", "prependContext"] as const;

/** Fields may change after construction, so this runs before every split too. */
export function checkParams(params: Partial<SegmentingTextSplitterParams>): void {
  const { size } = checkBudget(params.chunkSize, params.chunkOverlap, params.tailRate ?? 0);
  if (checkWhole("minChunkSize", params.minChunkSize ?? 0, 0) > size) {
    throw invalid("minChunkSize", `at most chunkSize (${size})`, params.minChunkSize);
  }
  checkWhole("splitAtHeadings", params.splitAtHeadings ?? 0, 0);
  checkKeep("keepSeparator", params.keepSeparator ?? true);
  checkEncodingName("encodingName", params.encodingName ?? "gpt2");
  checkFunction("lengthFunction", params.lengthFunction ?? Number);
  for (const flag of FLAGS) checkFlag(flag, params[flag] ?? false);
  if (typeof params.chunkMetadata !== "function") {
    checkChoice("chunkMetadata", params.chunkMetadata ?? "full", METADATA_MODES);
  }
}

/** What stands in front of the first chunk of a text, and of each later one. */
export function headersOf(options: TextSplitterChunkHeaderOptions): [string, string] {
  const header = checkText("chunkHeader", options.chunkHeader ?? "");
  const overlapHeader = checkText("chunkOverlapHeader", options.chunkOverlapHeader ?? "(cont'd) ");
  return [header, options.appendChunkOverlapHeader ? header + overlapHeader : header];
}
