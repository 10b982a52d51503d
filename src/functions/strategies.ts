import type { Formats } from "../chunking/options.js";
import { Plan } from "../chunking/plan.js";
import { cutNow } from "../chunking/run.js";
import { checkOptions, checkText } from "../core/checks.js";
import { detecting } from "../formats/detect.js";
import type { FormatChoice } from "../formats/formats.js";
import { LINES, SENTENCES, WORDS } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { estimateTokens } from "../measures/estimate-tokens.js";

/** Text to a count of tokens. */
export type Tokenizer = (text: string) => number;

export interface ChunkingOptions {
  /** The most tokens in a chunk. Default 256. */
  maxTokens?: number;
  /** The most tokens that two neighbours share. Default 0. */
  overlap?: number;
  /** Default: `estimateTokens`. */
  tokenizer?: Tokenizer;
  /** With `false`, a block that is over the size stays whole. Default `true`. */
  allowFallback?: boolean;
}

export type ChunkingStrategy = (options: ChunkingOptions) => (text: string) => Generator<string>;

type BuiltInStrategy = (options?: ChunkingOptions) => (text: string) => Generator<string>;

const NAMES = { chunkSize: "maxTokens", chunkOverlap: "overlap", lengthFunction: "tokenizer" };

function planOf(options: Required<ChunkingOptions>, formats?: Formats): Plan {
  const { maxTokens: chunkSize, overlap: chunkOverlap, tokenizer, allowFallback } = options;
  return new Plan(
    { chunkSize, chunkOverlap, lengthFunction: tokenizer, allowFallback, formats },
    NAMES,
  );
}

export function withDefaults(options: ChunkingOptions = {}): Required<ChunkingOptions> {
  const complete = {
    ...checkOptions(options),
    maxTokens: options.maxTokens ?? 256,
    overlap: options.overlap ?? 0,
    tokenizer: options.tokenizer ?? estimateTokens,
    allowFallback: options.allowFallback ?? true,
  };
  const { size, overlap } = planOf(complete).budget;
  return { ...complete, maxTokens: size, overlap };
}

function strategyOf(formats: Formats): BuiltInStrategy {
  return (options) => {
    const plan = planOf(withDefaults(options), formats);
    return (text) => cutNow(checkText("text", text), plan);
  };
}

function strategyFor(choice?: FormatChoice): BuiltInStrategy {
  return strategyOf(detecting(choice));
}

function cuttingAt(separator: Separator, keepsIndentation = false): BuiltInStrategy {
  const format = { separators: [separator], keepsIndentation };
  return strategyOf({ of: () => format });
}

/** Detects the format of each text. */
export const adaptiveStrategy = /* @__PURE__ */ strategyFor();
export const markdownStrategy = /* @__PURE__ */ strategyFor("markdown");
export const codeStrategy = /* @__PURE__ */ strategyFor("code");
export const htmlStrategy = /* @__PURE__ */ strategyFor("html");
export const dialogueStrategy = /* @__PURE__ */ strategyFor("dialogue");
export const latexStrategy = /* @__PURE__ */ strategyFor("latex");
export const logsStrategy = /* @__PURE__ */ strategyFor("logs");
export const emailStrategy = /* @__PURE__ */ strategyFor("email");
export const plainTextStrategy = /* @__PURE__ */ strategyFor("plain");
export const paragraphStrategy = plainTextStrategy;
export const sentenceStrategy = /* @__PURE__ */ cuttingAt(SENTENCES);
export const lineStrategy = /* @__PURE__ */ cuttingAt(LINES, true);
/** Fills each chunk with as many words as fit. */
export const fixedStrategy = /* @__PURE__ */ cuttingAt(WORDS);
