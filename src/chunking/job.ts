import { Ladder } from "../incisions/ladder.js";
import { PROSE, checkSeparators } from "../incisions/separators.js";
import type { KeepSeparator, Separator } from "../incisions/separators.js";
import type { Settings } from "./settings.js";
import type { Incision, StructureRules } from "../incisions/structure.js";

export type Parser = (text: string) => Iterable<Incision> | undefined;

/** What a kind of text adds above the prose ladder. A format without a parser can stream. */
export interface Format {
  /** Separators between its blocks. */
  separators?: Separator[];
  /** Separators inside a block, for one that is too large. */
  innerSeparators?: Separator[];
  incisions?: Parser;
  /** Whether `incisions` of this level lie between blocks rather than inside one. */
  isBetweenBlocks?: (level: number) => boolean;
  hasHeadings?: boolean;
  keepsIndentation?: boolean;
}

/** How to cut a text. */
export interface Job {
  settings: Settings;
  parse: Parser | undefined;
  rules: StructureRules;
  hasHeadings: boolean;
  allowsFallback: boolean;
}

export interface JobOptions extends Omit<Settings, "ladder" | "keepsIndentation"> {
  separators: Separator[];
  keepSeparator: KeepSeparator;
  /** Left out, it is on where the separators include `""`. */
  allowFallback: boolean | undefined;
  splitAtHeadings: number;
}

/** With fallback off, a format cuts only between its blocks. */
export function createJob(options: JobOptions, format?: Format): Job {
  const { keepSeparator, trimsBlanks, splitAtHeadings } = options;
  let separators = checkSeparators(options.separators, keepSeparator);
  const allowFallback = options.allowFallback ?? separators.some(({ pattern }) => pattern === "");
  if (format !== undefined) {
    const inner = allowFallback
      ? [...(format.innerSeparators ?? []), ...options.separators]
      : options.separators.filter((separator) => separator !== PROSE);
    separators = checkSeparators([...(format.separators ?? []), ...inner], keepSeparator);
  }
  const settings: Settings = {
    budget: options.budget,
    minChunkSize: options.minChunkSize,
    measure: options.measure,
    trimsBlanks,
    skipsBlankText: options.skipsBlankText,
    prependContext: options.prependContext,
    headers: options.headers,
    ladder: new Ladder(separators, allowFallback, trimsBlanks),
    keepsIndentation: trimsBlanks && format?.keepsIndentation === true,
  };
  const allowsLevel = allowFallback ? undefined : format?.isBetweenBlocks;
  return {
    settings,
    parse: format?.incisions,
    allowsFallback: allowFallback,
    rules: { allowsLevel, splitAtHeadings },
    hasHeadings: format?.hasHeadings === true,
  };
}
