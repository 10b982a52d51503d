export { detectFormat } from "../formats/detect.js";
export type { FormatName } from "../formats/formats.js";
export { estimateTokens } from "../measures/estimate-tokens.js";
export { chunkText, streamChunkText } from "./chunk-text.js";
export type { Splitter } from "./align.js";
export { getChunk } from "./input.js";
export type { Input, TextOf } from "./input.js";
export { iterateChunks, split, split as default } from "./split.js";
export type { Chunk, SplitOptions } from "./split.js";
export {
  adaptiveStrategy,
  codeStrategy,
  dialogueStrategy,
  emailStrategy,
  fixedStrategy,
  htmlStrategy,
  latexStrategy,
  lineStrategy,
  logsStrategy,
  markdownStrategy,
  paragraphStrategy,
  plainTextStrategy,
  sentenceStrategy,
} from "./strategies.js";
export type {
  BuiltInStrategy,
  ChunkingOptions,
  ChunkingStrategy,
  Tokenizer,
} from "./strategies.js";
