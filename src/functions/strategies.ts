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

/** The options of `chunkText` and of every strategy. */
export interface ChunkingOptions {
  /** The most tokens in a chunk. Default 256. */
  maxTokens?: number;
  /** The most tokens that two neighbours share. Default 0. */
  overlap?: number;
  /** Counts the tokens of a text. Default `estimateTokens`. */
  tokenizer?: Tokenizer;
  /** With `false`, a block that is over the size stays whole. Default `true`. */
  allowFallback?: boolean;
}

/** A way to cut: it takes the options, and gives a function from a text to its chunks. */
export type ChunkingStrategy = (options: ChunkingOptions) => (text: string) => Generator<string>;

/** One of our strategies, which may be called without options. */
export type BuiltInStrategy = (options?: ChunkingOptions) => (text: string) => Generator<string>;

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

/**
 * Detects the format of each text, and cuts by that. It is the default.
 *
 * @example
 * ```ts
 * import { chunkText, adaptiveStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("# Fees\n\nPay here.", { maxTokens: 100 }, adaptiveStrategy);
 * ```
 */
export const adaptiveStrategy = /* @__PURE__ */ strategyFor();
/**
 * Cuts Markdown at headings, then blocks.
 *
 * @example
 * ```ts
 * import { chunkText, markdownStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("# Fees\n\nPay here.", { maxTokens: 100 }, markdownStrategy);
 * ```
 */
export const markdownStrategy = /* @__PURE__ */ strategyFor("markdown");
/**
 * Cuts code at definitions, then statements.
 *
 * @example
 * ```ts
 * import { chunkText, codeStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("const oars = 2;", { maxTokens: 100 }, codeStrategy);
 * ```
 */
export const codeStrategy = /* @__PURE__ */ strategyFor("code");
/**
 * Cuts HTML or XML at headings, then elements.
 *
 * @example
 * ```ts
 * import { chunkText, htmlStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("<p>Pay here.</p>", { maxTokens: 100 }, htmlStrategy);
 * ```
 */
export const htmlStrategy = /* @__PURE__ */ strategyFor("html");
/**
 * Cuts a transcript between turns.
 *
 * @example
 * ```ts
 * import { chunkText, dialogueStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("Ann: Sail?\nBo: Not yet.", { maxTokens: 100 }, dialogueStrategy);
 * ```
 */
export const dialogueStrategy = /* @__PURE__ */ strategyFor("dialogue");
/**
 * Cuts LaTeX at sections, then paragraphs and environments.
 *
 * @example
 * ```ts
 * import { chunkText, latexStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("\\section{Fees} Pay here.", { maxTokens: 100 }, latexStrategy);
 * ```
 */
export const latexStrategy = /* @__PURE__ */ strategyFor("latex");
/**
 * Cuts a log between entries.
 *
 * @example
 * ```ts
 * import { chunkText, logsStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("10:00:01 INFO pump is up", { maxTokens: 100 }, logsStrategy);
 * ```
 */
export const logsStrategy = /* @__PURE__ */ strategyFor("logs");
/**
 * Cuts mail at messages, quotations and paragraphs.
 *
 * @example
 * ```ts
 * import { chunkText, emailStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("Subject: Fees\n\nPay here.", { maxTokens: 100 }, emailStrategy);
 * ```
 */
export const emailStrategy = /* @__PURE__ */ strategyFor("email");
/**
 * Cuts prose at paragraphs, then sentences and words.
 *
 * @example
 * ```ts
 * import { chunkText, plainTextStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("Rain fell.\n\nWe stayed in.", { maxTokens: 100 }, plainTextStrategy);
 * ```
 */
export const plainTextStrategy = /* @__PURE__ */ strategyFor("plain");
/**
 * Cuts at paragraphs. It is another name for `plainTextStrategy`.
 *
 * @example
 * ```ts
 * import { chunkText, paragraphStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("Rain fell.\n\nWe stayed in.", { maxTokens: 100 }, paragraphStrategy);
 * ```
 */
export const paragraphStrategy = plainTextStrategy;
/**
 * Fills each chunk with as many sentences as fit.
 *
 * @example
 * ```ts
 * import { chunkText, sentenceStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("Rain fell. We stayed in.", { maxTokens: 100 }, sentenceStrategy);
 * ```
 */
export const sentenceStrategy = /* @__PURE__ */ cuttingAt(SENTENCES);
/**
 * Fills each chunk with as many lines as fit.
 *
 * @example
 * ```ts
 * import { chunkText, lineStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("oak\nelm", { maxTokens: 100 }, lineStrategy);
 * ```
 */
export const lineStrategy = /* @__PURE__ */ cuttingAt(LINES, true);
/**
 * Fills each chunk with as many words as fit.
 *
 * @example
 * ```ts
 * import { chunkText, fixedStrategy } from "segmenting-text-splitters/functions";
 *
 * chunkText("oak elm ash", { maxTokens: 100 }, fixedStrategy);
 * ```
 */
export const fixedStrategy = /* @__PURE__ */ cuttingAt(WORDS);
