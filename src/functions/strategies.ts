import { resolveFormat } from "../formats/detect.js";
import type { FormatChoice } from "../formats/formats.js";
import { estimateTokens } from "../measures/estimate-tokens.js";
import { createJob } from "../chunking/job.js";
import type { Format } from "../chunking/job.js";
import { measureWith } from "../measures/function-measure.js";
import { cutNow } from "../chunking/run.js";
import { LINES, PROSE, SENTENCES, WORDS } from "../incisions/separators.js";
import {
  checkBudget,
  checkFlag,
  checkFunction,
  checkOptions,
  checkText,
  defaultMinChunkSize,
} from "../chunking/settings.js";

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

export function withDefaults(options: ChunkingOptions = {}): Required<ChunkingOptions> {
  const { maxTokens, overlap, tokenizer, allowFallback } = checkOptions(options);
  const budget = checkBudget(maxTokens ?? 256, overlap ?? 0, 0, ["maxTokens", "overlap"]);
  return {
    ...options,
    maxTokens: budget.size,
    overlap: budget.overlap,
    tokenizer: checkFunction("tokenizer", tokenizer ?? estimateTokens),
    allowFallback: checkFlag("allowFallback", allowFallback ?? true),
  };
}

function strategyOf(formatOf: (text: string) => Format): BuiltInStrategy {
  return (options) => {
    const { maxTokens, overlap, tokenizer, allowFallback } = withDefaults(options);
    const jobOptions = {
      budget: { size: maxTokens, overlap, tailRate: 0 },
      minChunkSize: defaultMinChunkSize(maxTokens),
      measure: measureWith(tokenizer, "tokenizer"),
      separators: [PROSE],
      keepSeparator: true,
      allowFallback,
      trimsBlanks: true,
      skipsBlankText: true,
      splitAtHeadings: 0,
      prependContext: false,
      headers: ["", ""] as [string, string],
    };
    return (text) =>
      cutNow(text, createJob(jobOptions, formatOf(checkText("text", text))), "tokenizer");
  };
}

function strategyFor(choice?: FormatChoice): BuiltInStrategy {
  return strategyOf((text) => resolveFormat(text, choice));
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
export const sentenceStrategy = /* @__PURE__ */ strategyOf(() => ({ separators: [SENTENCES] }));
export const lineStrategy = /* @__PURE__ */ strategyOf(() => ({
  separators: [LINES],
  keepsIndentation: true,
}));
/** Fills each chunk with as many words as fit. */
export const fixedStrategy = /* @__PURE__ */ strategyOf(() => ({ separators: [WORDS] }));
