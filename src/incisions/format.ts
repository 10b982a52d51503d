import type { Separator } from "./separators.js";
import type { Incision } from "./structure.js";

/** What a kind of text adds above the prose ladder. A format without a parser can stream. */
export interface Format {
  /** What `metadata.format` calls it. */
  name?: string;
  /** Separators between its blocks. */
  separators?: Separator[];
  /** Separators inside a block, for one that is too large. */
  innerSeparators?: Separator[];
  incisions?: (text: string) => Iterable<Incision>;
  /** Whether `incisions` of this level lie between blocks rather than inside one. */
  isBetweenBlocks?: (level: number) => boolean;
  hasHeadings?: boolean;
  /** Whether a chunk of several lines starts with the indentation of its first. */
  keepsIndentation?: boolean;
}
