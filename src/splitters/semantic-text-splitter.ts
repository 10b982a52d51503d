import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Options } from "../chunking/options.js";
import { checkWhole, invalid } from "../core/checks.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { SIDE_LENGTH, wordPreference } from "../incisions/topics.js";
import { embeddedPreference } from "./embedded-topics.js";
import { CLASS_RULES } from "./class-rules.js";
import type { ClassRules } from "./class-rules.js";
import { OWN_OPTIONS } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

/** The options of `SemanticTextSplitter`. */
export interface SemanticTextSplitterParams extends SegmentingTextSplitterParams {
  /** Compare vectors from this model. Default: compare words, offline. */
  embeddings?: EmbeddingsInterface;
  /** How many sentences go to `embeddings` in one call. Default 96. */
  batchSize?: number;
}

const BY_VECTORS = Symbol("byVectors");
const BATCH_SIZE = 96;

const byWords: Options["topics"] = (text, _places, pacer) =>
  pacer.finish(wordPreference(text), SIDE_LENGTH);

function checkFields({ embeddings, batchSize }: Partial<SemanticTextSplitterParams>): void {
  checkWhole("batchSize", batchSize ?? BATCH_SIZE, 1);
  if ((embeddings ?? null) !== null && typeof embeddings?.embedDocuments !== "function")
    throw invalid("embeddings", "an object with embedDocuments", embeddings);
}

/**
 * Cuts prose where the topic changes, among the equally strong places within reach.
 *
 * @example
 * ```ts
 * import { SemanticTextSplitter } from "segmenting-text-splitters";
 *
 * declare const transcript: string;
 * const chunks = await new SemanticTextSplitter({ chunkSize: 800 }).splitText(transcript);
 * ```
 */
export class SemanticTextSplitter
  extends SegmentingTextSplitter
  implements SemanticTextSplitterParams
{
  /** @internal */
  static readonly [OWN_OPTIONS] = ["embeddings"];

  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "SemanticTextSplitter";
  }

  /** Compares the sides of a cut by this model's vectors. Default: by their words, offline. */
  embeddings?: EmbeddingsInterface;
  /** How many sentences go to `embeddings` in one call. Default 96. */
  batchSize?: number;
  /** @internal One function serves every call, since a new one would make the plan be built again. */
  private readonly [BY_VECTORS]: Options["topics"] = async (text, findPlaces, pacer) => {
    const { embeddings, batchSize } = this;
    const places = await findPlaces();
    // With one place or none there is nothing to choose, so nothing is embedded.
    if (!embeddings || places.length < 2) return undefined;
    return embeddedPreference(embeddings, batchSize ?? BATCH_SIZE, text, places, pacer);
  };

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<SemanticTextSplitterParams>) {
    super(fields);
    this.embeddings = fields?.embeddings;
    this.batchSize = fields?.batchSize;
    checkFields(this);
  }

  /** Gives the entry for the prose ladder. */
  protected getSeparators(): Separator[] {
    return [PROSE];
  }

  /** @internal */
  [CLASS_RULES](): ClassRules {
    checkFields(this);
    return { topics: this.embeddings ? this[BY_VECTORS] : byWords };
  }
}
