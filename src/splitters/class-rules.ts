// What one of our classes adds to the shared options.
import type { Options } from "../chunking/options.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";

/** The method that gives a class's rules. It is a symbol, so that no subclass replaces it by chance. */
export const CLASS_RULES = Symbol("classRules");

export const PLAN_RULES = [
  "formats",
  "topics",
  "fallsBack",
  "overlapsWholePieces",
  "allowedSpecial",
  "disallowedSpecial",
] as const;

export interface ClassRules extends Pick<Options, (typeof PLAN_RULES)[number]> {
  /**
   * The class's default separators. Where `separators` contains them side by side and in order, the
   * prose ladder takes their place.
   */
  ladderList?: string[];
  /** How LangChain's class of this name cuts, for a subclass that overrides a step. Default recursive. */
  langChainAlgorithm?: "character" | "none";
}

export function rulesOf(splitter: object): ClassRules {
  return (splitter as { [CLASS_RULES]?(): ClassRules })[CLASS_RULES]?.() ?? {};
}

export const LANGCHAIN_SEPARATORS = ["\n\n", "\n", " ", ""];

/** The index at which `separators` contains all of `list`, side by side and in order, or -1. */
export function indexOfRun(separators: Separator[], list: string[]): number {
  if (!Array.isArray(separators)) return -1;
  return separators.findIndex((_, start) =>
    list.every((item, offset) => separators[start + offset] === item),
  );
}

/** `separators`, with the prose ladder in place of the list that stands for it. */
export function withLadder(separators: Separator[], list: string[] | undefined): Separator[] {
  const start = list === undefined ? -1 : indexOfRun(separators, list);
  if (list === undefined || start < 0) return separators;
  return [...separators.slice(0, start), PROSE, ...separators.slice(start + list.length)];
}
