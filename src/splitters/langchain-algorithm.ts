// A subclass that overrides a step of LangChain's algorithm gets that algorithm.
import * as langchain from "@langchain/textsplitters";
import { invalid } from "../core/checks.js";
import type { Plan } from "../chunking/plan.js";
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

/** A method that runs LangChain's algorithm for a built-in class, where that is not the recursive one. */
export const BY_LANGCHAIN = Symbol("byLangChain");

interface Splitter {
  [BY_LANGCHAIN]?(text: string, steps: Steps): Promise<string[]> | undefined;
}

/** The result of LangChain's algorithm with the steps of `splitter`, if its class has one. */
export function byLangChain(
  splitter: object,
  text: string,
  separators: Separator[],
  plan: Plan,
): Promise<string[]> | undefined {
  // LangChain's steps measure with `lengthFunction` alone.
  const lengthFunction = { value: (part: string) => plan.sizeOf(part) };
  const steps = (
    plan.countsTokens ? Object.create(splitter, { lengthFunction }) : splitter
  ) as Steps;
  const own: Splitter = splitter;
  if (own[BY_LANGCHAIN] !== undefined) return own[BY_LANGCHAIN](text, steps);
  return steps._splitText(text, asStrings(separators));
}
