import { Plan } from "../chunking/plan.js";
import type { EncodingName } from "../measures/encodings.js";
import { TOKENS, checkSeparators } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { BUILT_IN, CLASS_OPTIONS } from "./fields.js";
import type { ClassOptions } from "./fields.js";
import { BY_LANGCHAIN } from "./langchain-algorithm.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";

export interface TokenTextSplitterParams extends SegmentingTextSplitterParams {
  encodingName: EncodingName;
  /** Special tokens that count as one token. */
  allowedSpecial: "all" | string[];
  /** Special tokens that are an error. Default: none, or all others if `allowedSpecial` is given. */
  disallowedSpecial: "all" | string[];
  /** Places to prefer over plain token boundaries. */
  separators?: Separator[];
}

/** Cuts windows of tokens, never inside a character, and without the network. */
export class TokenTextSplitter extends SegmentingTextSplitter implements TokenTextSplitterParams {
  /** @internal */
  static readonly [BUILT_IN] = true;

  static override lc_name(): string {
    return "TokenTextSplitter";
  }

  declare encodingName: EncodingName;
  allowedSpecial: "all" | string[];
  disallowedSpecial: "all" | string[];
  separators?: Separator[];

  constructor(fields?: Partial<TokenTextSplitterParams>) {
    super(fields);
    this.encodingName ??= "gpt2";
    this.allowedSpecial = fields?.allowedSpecial ?? [];
    this.disallowedSpecial = fields?.disallowedSpecial ?? (fields?.allowedSpecial ? "all" : []);
    this.separators = fields?.separators;
    checkSeparators(this.separators ?? []);
    // LangChain's default, but for separators of the caller's, which it would drop.
    if (!fields?.keepSeparator && !fields?.separators) this.keepSeparator = false;
    new Plan(this[CLASS_OPTIONS]());
  }

  protected getSeparators(): Separator[] {
    const given = checkSeparators(this.separators ?? []).map((separator) => separator.given);
    return given.length === 0 ? [TOKENS] : [...given, ""];
  }

  /** @internal */
  [BY_LANGCHAIN](): undefined {
    return undefined;
  }

  /** @internal */
  [CLASS_OPTIONS](): ClassOptions {
    return { allowedSpecial: this.allowedSpecial, disallowedSpecial: this.disallowedSpecial };
  }
}
