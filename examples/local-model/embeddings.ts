// all-MiniLM-L6-v2 as LangChain Embeddings, run in this process.
import { resolve } from "node:path";
import { pipeline } from "@huggingface/transformers";
import type { FeatureExtractionPipeline } from "@huggingface/transformers";
import { Embeddings } from "@langchain/core/embeddings";

const ON_THE_HUB = "Xenova/all-MiniLM-L6-v2";

export default class MiniLmEmbeddings extends Embeddings {
  private extractor: Promise<FeatureExtractionPipeline> | undefined;

  /** `folder` holds the model. Without one, it is downloaded from the Hugging Face hub on first use. */
  constructor(private readonly folder: string | undefined = process.env.MODEL_FOLDER) {
    super({});
  }

  async embedQuery(text: string): Promise<number[]> {
    const extract = await (this.extractor ??= this.load());
    const vector = await extract(text, { pooling: "mean", normalize: true });
    return Array.from(vector.data as Float32Array);
  }

  /** One text at a time: in 8 bits, the other texts of a batch would change each one's vector. */
  async embedDocuments(texts: string[]): Promise<number[][]> {
    const vectors = [];
    for (const text of texts) vectors.push(await this.embedQuery(text));
    return vectors;
  }

  private async load(): Promise<FeatureExtractionPipeline> {
    // npm runs a script in the project's root, and notes where it was called from.
    const model = this.folder ? resolve(process.env.INIT_CWD ?? ".", this.folder) : ON_THE_HUB;
    try {
      return await pipeline("feature-extraction", model, {
        dtype: "q8",
        local_files_only: Boolean(this.folder),
      });
    } catch (cause) {
      const advice =
        "Name a folder that holds onnx/model_quantized.onnx, by --model or MODEL_FOLDER.";
      throw new Error(`Cannot load the model ${model}: ${(cause as Error).message} ${advice}`, {
        cause,
      });
    }
  }
}
