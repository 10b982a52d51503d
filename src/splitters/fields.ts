// From a splitter's options to its public fields, and from those to a plan.
import type { TextSplitterChunkHeaderOptions, TextSplitterParams } from "@langchain/textsplitters";
import { SHARED_DEFAULTS } from "../chunking/options.js";
import type { Options, SharedOptions } from "../chunking/options.js";
import { Plan } from "../chunking/plan.js";
import { checkOptions } from "../core/checks.js";
import type { Separator } from "../incisions/separators.js";
import { countCodeUnits } from "../measures/measure.js";
import { isTokenizer } from "../measures/own-tokenizer.js";
import type { AnyTokenizer, Tokenizer } from "../measures/own-tokenizer.js";

// Our own members have symbols for names, so that no subclass replaces one by chance.
/** A method that gives what a built-in class adds to the shared options. */
export const CLASS_OPTIONS = Symbol("options");
/** A static member that each class of ours has for itself. */
export const BUILT_IN = Symbol("builtIn");
/** The overlap that was chosen for the caller follows `chunkSize` while it is unchanged. */
const CHOSEN_OVERLAP = Symbol("chosenOverlap");

const CLASS_KEYS = ["formats", "topics", "allowedSpecial", "disallowedSpecial"] as const;
export type ClassOptions = Pick<Options, (typeof CLASS_KEYS)[number]>;

type Defaults = typeof SHARED_DEFAULTS;
type Filled = {
  [Key in keyof Defaults]: Defaults[Key] extends undefined ? never : Key;
}[keyof Defaults];

/** Every shared option is a public field. */
export type SharedFields = Omit<SharedOptions, Filled | "tokenizer"> &
  Required<Pick<SharedOptions, Filled>> & { tokenizer?: Tokenizer };

const SHARED_KEYS = Object.keys(SHARED_DEFAULTS) as (keyof SharedOptions)[];
const FIELD_KEYS = [
  ...SHARED_KEYS,
  "chunkSize",
  "chunkOverlap",
  "keepSeparator",
  "lengthFunction",
] as const;
const HEADER_KEYS = ["chunkHeader", "chunkOverlapHeader", "appendChunkOverlapHeader"] as const;

interface Splitter extends Pick<Options, (typeof FIELD_KEYS)[number]> {
  [CLASS_OPTIONS]?(): ClassOptions;
  [CHOSEN_OVERLAP]?: number;
}

/** A subclass may have a `tokenizer` of its own kind, such as one for sentences. */
function tokenizerOf(type: object, tokenizer: AnyTokenizer | undefined): AnyTokenizer | undefined {
  return Object.hasOwn(type, BUILT_IN) || isTokenizer(tokenizer) ? tokenizer : undefined;
}

function pick<T extends object, Key extends keyof T>(from: T, keys: readonly Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<T, Key>;
}

/** Checks the options, and gives those that LangChain's constructor takes. */
export function langChainFields(type: object, given: Splitter): TextSplitterParams {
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

export function setFields(splitter: Splitter, given: Splitter): void {
  for (const key of SHARED_KEYS) {
    const value = given[key] ?? SHARED_DEFAULTS[key];
    // A subclass may have a getter of this name.
    if (value !== undefined) Object.assign(splitter, { [key]: value });
  }
  if ((given.chunkOverlap ?? null) === null) splitter[CHOSEN_OVERLAP] = splitter.chunkOverlap;
}

export function classOptionsOf(splitter: Splitter): ClassOptions {
  return splitter[CLASS_OPTIONS]?.() ?? {};
}

const latest = new WeakMap<object, { values: unknown[]; plan: Plan }>();

function isChangeable(item: unknown): boolean {
  return typeof item === "object" && !(item instanceof RegExp) && !Object.isFrozen(item);
}

/** An array counts by its items, since it may be changed in place. */
function isSame(kept: unknown, value: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(value)) return kept === value;
  return (
    kept.length === value.length &&
    kept.every((item, index) => item === value[index] && !isChangeable(item))
  );
}

/** The plan for the fields as they stand. It is kept while they do, since it costs more than a short text. */
export function planOf(
  splitter: Splitter,
  separators: Separator[],
  parser: Options["parser"],
  headers: TextSplitterChunkHeaderOptions,
): Plan {
  const own = classOptionsOf(splitter);
  const values: unknown[] = [separators, parser];
  for (const key of FIELD_KEYS) values.push(splitter[key]);
  for (const key of CLASS_KEYS) values.push(own[key]);
  for (const key of HEADER_KEYS) values.push(headers[key]);
  const last = latest.get(splitter);
  if (last?.values.every((kept, index) => isSame(kept, values[index]))) return last.plan;

  const { chunkOverlap, lengthFunction, tokenizer } = splitter;
  const isOwn = typeof lengthFunction === "function" && lengthFunction !== countCodeUnits;
  const plan = new Plan({
    ...pick(splitter, FIELD_KEYS),
    ...pick(headers, HEADER_KEYS),
    ...own,
    chunkOverlap: chunkOverlap === splitter[CHOSEN_OVERLAP] ? undefined : chunkOverlap,
    lengthFunction: isOwn ? lengthFunction.bind(splitter) : lengthFunction,
    tokenizer: tokenizerOf(splitter.constructor, tokenizer),
    separators,
    parser: parser?.bind(splitter),
  });
  const copies = values.map((value) => (Array.isArray(value) ? [...(value as unknown[])] : value));
  latest.set(splitter, { values: copies, plan });
  return plan;
}
