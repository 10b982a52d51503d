import { checkSeparator } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { BUILT_IN } from "./fields.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";
import { BY_LANGCHAIN, asStrings } from "./langchain-algorithm.js";
import type { Steps } from "./langchain-algorithm.js";

export interface CharacterTextSplitterParams extends SegmentingTextSplitterParams {
  separator: Separator;
}

/** Cuts at one separator. A piece that is over the size stays whole, unless `allowFallback` is on. */
export class CharacterTextSplitter
  extends SegmentingTextSplitter
  implements CharacterTextSplitterParams
{
  /** @internal */
  static readonly [BUILT_IN] = true;

  static override lc_name(): string {
    return "CharacterTextSplitter";
  }

  separator: Separator;

  constructor(fields?: Partial<CharacterTextSplitterParams>) {
    super(fields);
    if (!fields?.keepSeparator) this.keepSeparator = false;
    this.separator = checkSeparator("separator", fields?.separator ?? "\n\n").given;
  }

  protected getSeparators(): Separator[] {
    return [checkSeparator("separator", this.separator).given];
  }

  /** @internal */
  [BY_LANGCHAIN](text: string, steps: Steps): Promise<string[]> {
    const [separator] = asStrings([this.separator]);
    const splits = steps.splitOnSeparator(text, separator);
    return Promise.resolve(steps.mergeSplits(splits, this.keepSeparator ? "" : separator));
  }
}
