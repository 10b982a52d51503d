import * as langchain from "@langchain/textsplitters";
import { invalid } from "../core/checks.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";

export const LANGCHAIN_SEPARATORS = ["\n\n", "\n", " ", ""];

/** The steps of LangChain's algorithm, of which its types hide some. */
export interface Steps {
  _splitText(text: string, separators: string[]): Promise<string[]>;
  splitOnSeparator(text: string, separator: string): string[];
  mergeSplits(splits: string[], separator: string): Promise<string[]>;
}

// An import by name would make the build rename our class of the same name.
export const { RecursiveCharacterTextSplitter: LangChainRecursive } = langchain;
export const RECURSIVE = LangChainRecursive.prototype as unknown as Steps;
const STEP_NAMES = ["_splitText", "splitOnSeparator", "mergeSplits", "joinDocs"];

/** Looks at what is defined rather than read, since a Proxy may wrap every method that is read. */
export function overridesStep(splitter: object, base: object): boolean {
  for (
    let owner: unknown = splitter;
    owner !== langchain.TextSplitter.prototype && owner !== null;
  ) {
    const methods = owner as object;
    if (owner !== base && STEP_NAMES.some((name) => Object.hasOwn(methods, name))) return true;
    owner = Object.getPrototypeOf(owner);
  }
  return false;
}

export function asStrings(separators: Separator[]): string[] {
  return separators.flatMap((separator) => {
    if (separator === PROSE) return LANGCHAIN_SEPARATORS;
    if (typeof separator === "string") return separator;
    throw invalid(
      `With an override of ${STEP_NAMES.join(", ")}, a separator`,
      "a string",
      separator,
    );
  });
}
