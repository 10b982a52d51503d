import type { DocumentInterface } from "@langchain/core/documents";
import type { SharedOptions } from "../chunking/options.js";
import type { KeepSeparator } from "../incisions/separators.js";
import type { LengthFunction } from "../measures/length-calls.js";

/** The options that every splitter takes. */
export interface SegmentingTextSplitterParams extends SharedOptions {
  /** The most that head, body and tail may measure together. Default 1000. */
  chunkSize: number;
  /** The most that two neighbours share. Default 200. If `chunkSize` is 200 or less, a fifth of it. */
  chunkOverlap: number;
  /**
   * On which side of a cut a separator stays. `true` is `"start"`, except that closing punctuation
   * stays with the text that it closes. Default true, but false for Character and Token.
   */
  keepSeparator: KeepSeparator;
  /** Gives the size of a text, at once or as a promise. Default: its length in characters. */
  lengthFunction?: LengthFunction;
}

/** What every method takes as its last argument. */
export interface SignalOptions {
  /** Stops the work, and makes the call reject with the signal's reason. Default: none. */
  signal?: AbortSignal;
}

/** What the methods that give Documents take as their last argument. */
export interface DocumentOptions extends SignalOptions {
  /** Text to put in front of every chunk, or a function that gives it for each input. Default: none. */
  chunkHeader?: string | ((document: DocumentInterface) => string);
  /** What follows `chunkHeader` on every chunk but the first of its input. Default `"(cont'd) "`. */
  chunkOverlapHeader?: string;
  /** Whether to write `chunkOverlapHeader`. Default false. */
  appendChunkOverlapHeader?: boolean;
}
