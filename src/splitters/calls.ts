import type { TextSplitter, TextSplitterChunkHeaderOptions } from "@langchain/textsplitters";
import type { Options } from "../chunking/options.js";
import { Pacer } from "../chunking/pacer.js";
import type { Plan } from "../chunking/plan.js";
import { DocumentSplitter } from "../documents/split-document.js";
import type { Rewrite } from "../documents/split-document.js";
import type { Separator } from "../incisions/separators.js";
import { planOf } from "./fields.js";
import { byLangChain, overridesStep } from "./langchain-algorithm.js";
import { chunksOfOverride } from "./overridden-chunks.js";

/** Registered, since the retriever is given splitters from other entry points. */
export const CHUNKS_OF = Symbol.for("segmenting-text-splitters.chunksOf");

/** A splitter, with its protected hooks in sight. */
interface Hooked extends TextSplitter {
  getSeparators(): Separator[];
  getIncisions: Options["parser"];
}

/** Sets up one call of a splitter, with whatever its class overrides of `base`. */
export class Calls {
  private readonly base: Hooked;

  constructor(base: TextSplitter) {
    this.base = base as Hooked;
  }

  plan(splitter: TextSplitter, headers: TextSplitterChunkHeaderOptions = {}): Plan {
    const { getIncisions } = splitter as Hooked;
    const parser = getIncisions === this.base.getIncisions ? undefined : getIncisions;
    return planOf(splitter, (splitter as Hooked).getSeparators(), parser, headers);
  }

  byOverriddenSteps(
    splitter: TextSplitter,
    text: string,
    plan: Plan,
  ): Promise<string[]> | undefined {
    if (!overridesStep(splitter, this.base)) return undefined;
    return byLangChain(splitter, text, (splitter as Hooked).getSeparators(), plan);
  }

  /** The Document methods obey an overridden `splitText`. */
  async documentSplitter(
    splitter: TextSplitter,
    options: TextSplitterChunkHeaderOptions & { signal?: AbortSignal },
    isDetached = false,
  ): Promise<DocumentSplitter> {
    const plan = this.plan(splitter, options);
    if (!plan.isLoaded) await plan.load();
    const pacer = new Pacer(options.signal);
    const isAsOurs =
      splitter.splitText === this.base.splitText && !overridesStep(splitter, this.base);
    const rewrite: Rewrite = async (text, own) =>
      chunksOfOverride(
        text,
        await pacer.wait(Promise.resolve(splitter.splitText(text))),
        own,
        plan,
      );
    return new DocumentSplitter(plan, pacer, {
      rewrite: isAsOurs ? undefined : rewrite,
      isDetached,
    });
  }
}
