// From the options of a constructor to the public fields of a splitter.
import type { TextSplitterParams } from "@langchain/textsplitters";
import { OPTION_RULES, defaultOverlapFor } from "../chunking/option-table.js";
import type { Options, SharedOptions } from "../chunking/options.js";
import { Plan } from "../chunking/plan.js";
import { checkOptions } from "../core/checks.js";
import { countCodeUnits } from "../measures/measure.js";
import { isTokenizer } from "../measures/own-tokenizer.js";
import type { AnyTokenizer, Tokenizer } from "../measures/own-tokenizer.js";

/**
 * A static list of the options that a class takes beside the shared ones. Each of our classes has
 * its own, and a user's subclass has none, since it may take any.
 */
export const OWN_OPTIONS = Symbol("ownOptions");

/** Holds the overlap that the caller has set on a splitter that was made without one. */
const OWN_OVERLAP = Symbol("ownOverlap");

/** Until it is set, `chunkOverlap` is the default for whatever `chunkSize` is then. */
const FOLLOWING_OVERLAP: PropertyDescriptor & ThisType<Fields> = {
  configurable: true,
  enumerable: true,
  get() {
    return this[OWN_OVERLAP] ?? defaultOverlapFor(Number(this.chunkSize));
  },
  set(overlap: number) {
    this[OWN_OVERLAP] = overlap;
  },
};

/** The options that every splitter has as public fields. A change takes effect at the next call. */
export interface SharedFields extends Omit<SharedOptions, "tokenizer"> {
  /** The share of `chunkOverlap` that follows the body, from 0 to 1. Default 0. */
  tailRate: number;
  /** Whether `chunkHeader` and the overlap header count toward `chunkSize`. Default false. */
  countChunkHeader: boolean;
  /** Which keys each Document gets. Default `"full"`. */
  chunkMetadata: NonNullable<SharedOptions["chunkMetadata"]>;
  /** Headings down to this depth always start a chunk. Default 0, for none. */
  splitAtHeadings: number;
  /** Whether a chunk starts with its heading path and its table's header. Default false. */
  prependContext: boolean;
  /** Whether long runs of base64 are left out. Default false. */
  skipEmbeddedData: boolean;
  /** Measures sizes, in place of `encodingName` or `lengthFunction`. Default: none. */
  tokenizer?: Tokenizer;
}

export const FIELD_KEYS = [
  ...OPTION_RULES.map(([key]) => key),
  "chunkSize",
  "chunkOverlap",
  "keepSeparator",
  "lengthFunction",
] as const;

export interface Fields extends Pick<Options, (typeof FIELD_KEYS)[number]> {
  [OWN_OVERLAP]?: number;
}

/** A subclass may have a `tokenizer` of its own kind, such as one for sentences. */
function tokenizerOf(type: object, tokenizer: AnyTokenizer | undefined): AnyTokenizer | undefined {
  return Object.hasOwn(type, OWN_OPTIONS) || isTokenizer(tokenizer) ? tokenizer : undefined;
}

export function pick<T extends object, Key extends keyof T>(
  from: T,
  keys: readonly Key[],
): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<T, Key>;
}

/** Checks the options of a class, and gives those that LangChain's constructor takes. */
export function langChainFields(type: object, given: Fields): TextSplitterParams {
  const tokenizer = tokenizerOf(type, checkOptions(given).tokenizer);
  const { budget } = new Plan({ ...pick(given, FIELD_KEYS), tokenizer });
  return {
    ...given,
    chunkSize: Math.floor(Number(given.chunkSize ?? budget.size)),
    chunkOverlap: budget.overlap,
    // LangChain types this as a boolean, and only tests it for truth.
    keepSeparator: (given.keepSeparator ?? true) as boolean,
    lengthFunction: given.lengthFunction ?? countCodeUnits,
  };
}

export function setFields(splitter: Fields, given: Fields): void {
  for (const [key, rule] of OPTION_RULES) {
    const value = given[key] ?? (rule.showsDefault ? rule.default : undefined);
    // A subclass may have a getter of this name, which assigning `undefined` would make throw.
    if (value !== undefined) Object.assign(splitter, { [key]: value });
  }
  if ((given.chunkOverlap ?? null) === null)
    Object.defineProperty(splitter, "chunkOverlap", FOLLOWING_OVERLAP);
}

/** Whether nobody has set `chunkOverlap`: not as an option, by assignment or as a subclass's field. */
export function hasDefaultOverlap(splitter: Fields): boolean {
  const field = Object.getOwnPropertyDescriptor(splitter, "chunkOverlap");
  return field?.get === FOLLOWING_OVERLAP.get && (splitter[OWN_OVERLAP] ?? null) === null;
}

/** The fields as they stand now, as the options of a plan. */
export function optionsOf(splitter: Fields): Options {
  const { lengthFunction, tokenizer } = splitter;
  const isOwn = typeof lengthFunction === "function" && lengthFunction !== countCodeUnits;
  return {
    ...pick(splitter, FIELD_KEYS),
    lengthFunction: isOwn ? lengthFunction.bind(splitter) : lengthFunction,
    tokenizer: tokenizerOf(splitter.constructor, tokenizer),
  };
}
