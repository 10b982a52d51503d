import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Options } from "../chunking/options.js";
import { invalid } from "../core/checks.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { SIDE_LENGTH, wordPreference } from "../incisions/topics.js";
import { embeddedPreference } from "./embedded-topics.js";
import { BUILT_IN, CLASS_OPTIONS, SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { ClassOptions, SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";

export interface SemanticTextSplitterParams extends SegmentingTextSplitterParams {
  /** Compare vectors from this model. Default: compare words, offline. */
  embeddings?: EmbeddingsInterface;
}

function topicsBy(embeddings: EmbeddingsInterface | undefined): Options["topics"] {
  if (embeddings === undefined || embeddings === null)
    return (text, _places, pacer) => pacer.finish(wordPreference(text), SIDE_LENGTH);
  if (typeof embeddings.embedDocuments !== "function")
    throw invalid("embeddings", "an object with embedDocuments", embeddings);
  return async (text, findPlaces, pacer) => {
    const places = await findPlaces();
    // With fewer there is nothing to choose.
    return places.length < 2 ? undefined : embeddedPreference(embeddings, text, places, pacer);
  };
}

/** Cuts prose where the topic changes, among the equally strong places within reach. */
export class SemanticTextSplitter
  extends SegmentingTextSplitter
  implements SemanticTextSplitterParams
{
  /** @internal */
  static readonly [BUILT_IN] = true;

  static override lc_name(): string {
    return "SemanticTextSplitter";
  }

  embeddings?: EmbeddingsInterface;

  constructor(fields?: Partial<SemanticTextSplitterParams>) {
    super(fields);
    this.embeddings = fields?.embeddings;
    topicsBy(this.embeddings);
  }

  protected getSeparators(): Separator[] {
    return [PROSE];
  }

  /** @internal */
  protected override [CLASS_OPTIONS](): ClassOptions {
    return { topics: topicsBy(this.embeddings) };
  }
}
