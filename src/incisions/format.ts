import { withoutFormFeeds } from "../text/page-ends.js";
import type { Separator } from "./separators.js";
import type { Incision } from "./structure.js";

/** Detection and `opening` read this many characters, so that a stream gets the same answer. */
export const SAMPLE_LENGTH = 16_384;

/** Is given the blocks of one text in turn, and gives the offsets of the incisions in each. */
export type Scan = (block: string) => number[];

/** What a parser need not work out, because nobody will read it. */
export interface Wanted {
  /** Whether the splitter ever reads a `path`, as in code. */
  paths: boolean;
  /** Whether this call reads the titles of headings and the names of definitions. */
  names: boolean;
}

/** What a kind of text adds above the prose ladder. A format without a parser can stream. */
export interface Format {
  /** What `metadata.format` calls it. */
  name?: string;
  /** Separators between its blocks. */
  separators?: Separator[];
  /** Separators inside a block, for one that is too large. */
  innerSeparators?: Separator[];
  /** Its parser. */
  incisions?: (text: string, wanted: Wanted) => Iterable<Incision>;
  /** For blocks that no separator can find. Unlike `incisions`, it lets the format stream. */
  createScan?: () => Scan;
  /** The incisions that the start of a text is enough for, such as a header to repeat. */
  opening?: (sample: string) => Incision[];
  /** Whether overlap holds only whole blocks. Left out, it does so between lines that are records. */
  overlapsWholeBlocks?: boolean;
  /** A sticky pattern for the places at which a head must not start, such as an end tag. */
  neverStartsHead?: RegExp;
  /** Whether `incisions` of this level lie between blocks rather than inside one. */
  isBetweenBlocks?: (level: number) => boolean;
  hasHeadings?: boolean;
  /** Whether its incisions tell a `path`, such as `class Boat > weigh`. Adaptive writes that as `headings`. */
  hasPaths?: boolean;
  /** Whether a chunk of several lines starts with the indentation of its first. */
  keepsIndentation?: boolean;
}

/** What the parser of a format finds, if it has one. In a document, a page's end may end a block. */
export function parse(
  format: Format | undefined,
  text: string,
  wanted: Wanted,
): Iterable<Incision> | undefined {
  return format?.incisions?.(withoutFormFeeds(text, format.hasHeadings === true), wanted);
}
