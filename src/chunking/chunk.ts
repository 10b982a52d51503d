export interface Chunk {
  /** Head, body and tail: the input from `start` to `end`. */
  text: string;
  /** Context borrowed from before the body. */
  head: string;
  /** The chunk's own text, from `bodyStart` to `bodyEnd`. */
  body: string;
  /** Context borrowed from after the body. */
  tail: string;
  start: number;
  end: number;
  bodyStart: number;
  bodyEnd: number;
  /** The lines of `text`, counted from 1. */
  lines: { from: number; to: number };
  index: number;
  /** What counted toward `chunkSize`. */
  size: number;
  oversized: boolean;
  /** The heading path at the start of the body, in a format that has headings. */
  headings?: string;
  /** With `headingKeys`, the title at each depth, or `""`. */
  titles?: string[];
  /** The pages of `text`, for a Document from `joinPages`. */
  pages?: { from: number; to: number };
  /** What `prependContext` puts in front of `text`. */
  context?: string;
}
