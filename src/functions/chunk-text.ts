import { Pacer, WORK_PER_LOOK } from "../chunking/pacer.js";
import { checkFunction, checkText } from "../core/checks.js";
import { adaptiveStrategy, withDefaults } from "./strategies.js";
import type { ChunkingOptions, ChunkingStrategy } from "./strategies.js";

function applyStrategy(
  text: string,
  options: ChunkingOptions | undefined,
  strategy: ChunkingStrategy,
): Iterable<string> {
  const cut = checkFunction("strategy", strategy)(withDefaults(options));
  return checkFunction("The result of strategy", cut)(checkText("text", text));
}

/**
 * Cuts a text into strings, by the structure of its format unless a strategy is given.
 *
 * @example
 * ```ts
 * import { chunkText } from "segmenting-text-splitters/functions";
 *
 * chunkText("Rain fell all day. We stayed in.", { maxTokens: 6 });
 * // ["Rain fell all day.", "We stayed in."]
 * ```
 */
export function chunkText(
  text: string,
  options?: ChunkingOptions,
  strategy: ChunkingStrategy = adaptiveStrategy,
): string[] {
  return [...applyStrategy(text, options, strategy)];
}

/**
 * Gives the chunks of `chunkText`, one at a time, with turns for the event loop in between.
 *
 * @example
 * ```ts
 * import { streamChunkText } from "segmenting-text-splitters/functions";
 *
 * for await (const chunk of streamChunkText("Rain fell all day.")) console.log(chunk);
 * ```
 */
export async function* streamChunkText(
  text: string,
  options?: ChunkingOptions,
  strategy: ChunkingStrategy = adaptiveStrategy,
): AsyncGenerator<string> {
  const pacer = new Pacer();
  for (const chunk of applyStrategy(text, options, strategy)) {
    yield chunk;
    if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
  }
}
