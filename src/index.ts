export { SupportedTextSplitterLanguages, TextSplitter } from "@langchain/textsplitters";
export type {
  SupportedTextSplitterLanguage,
  TextSplitterChunkHeaderOptions,
  TextSplitterParams,
} from "@langchain/textsplitters";
export { detectFormat } from "./formats/detect.js";
export type { FormatName, Language } from "./formats/formats.js";
export { AdaptiveTextSplitter } from "./splitters/adaptive-text-splitter.js";
export type { AdaptiveTextSplitterParams } from "./splitters/adaptive-text-splitter.js";
export { CharacterTextSplitter } from "./splitters/character-text-splitter.js";
export type { CharacterTextSplitterParams } from "./splitters/character-text-splitter.js";
export {
  HtmlTextSplitter,
  LatexTextSplitter,
  MarkdownTextSplitter,
} from "./splitters/format-text-splitters.js";
export type {
  HtmlTextSplitterParams,
  LatexTextSplitterParams,
  MarkdownTextSplitterParams,
} from "./splitters/format-text-splitters.js";
export { joinPages } from "./documents/pages/join-pages.js";
export type { JoinPagesOptions } from "./documents/pages/join-pages.js";
export { mergeChunks } from "./documents/merge-chunks.js";
export type { ChunkMetadata } from "./chunking/options.js";
export type { SegmentingTextSplitterParams } from "./splitters/segmenting-text-splitter.js";
export { RecursiveCharacterTextSplitter } from "./splitters/recursive-character-text-splitter.js";
export type { RecursiveCharacterTextSplitterParams } from "./splitters/recursive-character-text-splitter.js";
export { SegmentingTextSplitter } from "./splitters/segmenting-text-splitter.js";
export { SemanticTextSplitter } from "./splitters/semantic-text-splitter.js";
export type { SemanticTextSplitterParams } from "./splitters/semantic-text-splitter.js";
export { TokenTextSplitter } from "./splitters/token-text-splitter.js";
export type { TokenTextSplitterParams } from "./splitters/token-text-splitter.js";
export type { Chunk } from "./chunking/chunk.js";
export { estimateTokens } from "./measures/estimate-tokens.js";
export type { EncodingName } from "./measures/encodings.js";
export type { Tokenizer } from "./measures/own-tokenizer.js";
export type { Separator } from "./incisions/separators.js";
export type { TextStream } from "./chunking/stream-reader.js";
export type { Incision } from "./incisions/structure.js";
