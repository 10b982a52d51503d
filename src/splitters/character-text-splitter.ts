import { checkSeparator } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

export interface CharacterTextSplitterParams extends SegmentingTextSplitterParams {
  separator: Separator;
}

/** Cuts at one separator. A piece that is over the size stays whole, unless `allowFallback` is on. */
export class CharacterTextSplitter
  extends SegmentingTextSplitter
  implements CharacterTextSplitterParams
{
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
}
