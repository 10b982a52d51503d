import { checkSeparator } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { CLASS_RULES } from "./class-rules.js";
import type { ClassRules } from "./class-rules.js";
import { OWN_OPTIONS } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

/** The options of `CharacterTextSplitter`. */
export interface CharacterTextSplitterParams extends SegmentingTextSplitterParams {
  /** Where to cut. Default `"\n\n"`. */
  separator: Separator;
}

/**
 * Cuts at one separator. A piece that is over the size stays whole, unless `allowFallback` is on.
 *
 * @example
 * ```ts
 * import { CharacterTextSplitter } from "segmenting-text-splitters";
 *
 * await new CharacterTextSplitter({ separator: ",", chunkSize: 7 }).splitText("oak,elm,ash");
 * // ["oak,elm", "ash"]
 * ```
 */
export class CharacterTextSplitter
  extends SegmentingTextSplitter
  implements CharacterTextSplitterParams
{
  /** @internal */
  static readonly [OWN_OPTIONS] = ["separator"];

  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "CharacterTextSplitter";
  }

  /** Where to cut. Default `"\n\n"`. */
  separator: Separator;

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<CharacterTextSplitterParams>) {
    super(fields);
    if (!fields?.keepSeparator) this.keepSeparator = false;
    this.separator = checkSeparator("separator", fields?.separator ?? "\n\n").given;
  }

  /** Gives `separator` as a list of one. */
  protected getSeparators(): Separator[] {
    return [checkSeparator("separator", this.separator).given];
  }

  /** @internal */
  [CLASS_RULES](): ClassRules {
    return { langChainAlgorithm: "character" };
  }
}
