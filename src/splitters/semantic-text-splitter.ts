import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Options } from "../chunking/options.js";
import { checkWhole, invalid } from "../core/checks.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { SIDE_LENGTH, wordPreference } from "../incisions/topics.js";
import { embeddedPreference } from "./embedded-topics.js";
import { BUILT_IN, CLASS_OPTIONS } from "./fields.js";
import type { ClassOptions } from "./fields.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";

export interface SemanticTextSplitterParams extends SegmentingTextSplitterParams {
  /** Compare vectors from this model. Default: compare words, offline. */
  embeddings?: EmbeddingsInterface;
  /** How many sentences go to `embeddings` in one call. Default 96. */
  batchSize?: number;
}

const TOPICS = Symbol("topics");
const BATCH_SIZE = 96;

const byWords: Options["topics"] = (text, _places, pacer) =>
  pacer.finish(wordPreference(text), SIDE_LENGTH);

function checkFields({ embeddings, batchSize }: Partial<SemanticTextSplitterParams>): void {
  checkWhole("batchSize", batchSize ?? BATCH_SIZE, 1);
  if ((embeddings ?? null) !== null && typeof embeddings?.embedDocuments !== "function")
    throw invalid("embeddings", "an object with embedDocuments", embeddings);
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
  batchSize?: number;
  /** @internal One function for all calls, so that a plan can be kept. */
  private readonly [TOPICS]: Options["topics"] = async (text, findPlaces, pacer) => {
    const { embeddings, batchSize } = this;
    const places = await findPlaces();
    // With fewer there is nothing to choose.
    if (!embeddings || places.length < 2) return undefined;
    return embeddedPreference(embeddings, batchSize ?? BATCH_SIZE, text, places, pacer);
  };

  constructor(fields?: Partial<SemanticTextSplitterParams>) {
    super(fields);
    this.embeddings = fields?.embeddings;
    this.batchSize = fields?.batchSize;
    checkFields(this);
  }

  protected getSeparators(): Separator[] {
    return [PROSE];
  }

  /** @internal */
  [CLASS_OPTIONS](): ClassOptions {
    checkFields(this);
    return { topics: this.embeddings ? this[TOPICS] : byWords };
  }
}
