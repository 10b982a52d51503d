import { PROSE, checkSeparators } from "../text/separators.js";
import type { Separator } from "../text/separators.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

export interface RecursiveCharacterTextSplitterParams extends SegmentingTextSplitterParams {
  separators: Separator[];
}

const LANGCHAIN_SEPARATORS = ["\n\n", "\n", " ", ""];

/** Cuts prose at paragraphs, sentences, lines, clauses and words, or at the separators given. */
export class RecursiveCharacterTextSplitter
  extends SegmentingTextSplitter
  implements RecursiveCharacterTextSplitterParams
{
  static override lc_name(): string {
    return "RecursiveCharacterTextSplitter";
  }

  /** Reads as LangChain's default list until it is given or changed; only then is it used. */
  separators: Separator[];
  /** The array that stands for "none given", and what it held. */
  private standIn: { array: Separator[]; items: Separator[] } | undefined;

  constructor(fields?: Partial<RecursiveCharacterTextSplitterParams>) {
    super(fields);
    this.separators = fields?.separators ?? this.standInWith(LANGCHAIN_SEPARATORS);
    checkSeparators(this.separators);
  }

  protected getSeparators(): Separator[] {
    return this.hasOwnSeparators() ? this.separators : [PROSE];
  }

  private standInWith(items: Separator[]): Separator[] {
    this.standIn = { array: [...items], items };
    return this.standIn.array;
  }

  private hasOwnSeparators(): boolean {
    const { separators, standIn } = this;
    if (separators !== standIn?.array || separators.length !== standIn.items.length) return true;
    return separators.some((separator, index) => separator !== standIn.items[index]);
  }
}
