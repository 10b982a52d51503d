import { checkSpecialTokens } from "../chunking/option-table.js";
import type { EncodingName } from "../measures/encodings.js";
import { TOKENS, checkSeparators } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { CLASS_RULES } from "./class-rules.js";
import type { ClassRules } from "./class-rules.js";
import { OWN_OPTIONS } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

/** The options of `TokenTextSplitter`. */
export interface TokenTextSplitterParams extends SegmentingTextSplitterParams {
  /** The tiktoken encoding that sizes count in. Default `"gpt2"`. */
  encodingName: EncodingName;
  /** Special tokens that count as one token. Default: none. */
  allowedSpecial: "all" | string[];
  /** Special tokens that are an error. Default: none, or all others if `allowedSpecial` is given. */
  disallowedSpecial: "all" | string[];
  /** Places to prefer over plain token boundaries, best first. Default: none. */
  separators?: Separator[];
}

/**
 * Cuts windows of tokens, never inside a character, and without the network.
 *
 * @example
 * ```ts
 * import { TokenTextSplitter } from "segmenting-text-splitters";
 *
 * const splitter = new TokenTextSplitter({ encodingName: "cl100k_base", chunkSize: 512, chunkOverlap: 64 });
 * const windows = await splitter.splitText("Rain fell all day.");
 * ```
 */
export class TokenTextSplitter extends SegmentingTextSplitter implements TokenTextSplitterParams {
  /** @internal */
  static readonly [OWN_OPTIONS] = ["separators", "allowedSpecial", "disallowedSpecial"];

  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "TokenTextSplitter";
  }

  /** The tiktoken encoding that sizes count in. Default `"gpt2"`. */
  declare encodingName: EncodingName;
  /** Special tokens that count as one token. Default: none. */
  allowedSpecial: "all" | string[];
  /** Special tokens that are an error. Default: none, or all others if `allowedSpecial` is given. */
  disallowedSpecial: "all" | string[];
  /** Places to prefer over plain token boundaries, best first. Default: none. */
  separators?: Separator[];

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<TokenTextSplitterParams>) {
    super(fields);
    this.encodingName ??= "gpt2";
    this.allowedSpecial = checkSpecialTokens("allowedSpecial", fields?.allowedSpecial ?? []);
    this.disallowedSpecial = checkSpecialTokens(
      "disallowedSpecial",
      fields?.disallowedSpecial ?? (fields?.allowedSpecial ? "all" : []),
    );
    this.separators = fields?.separators;
    checkSeparators(this.separators ?? []);
    // LangChain's default is false. With the caller's own separators, that would drop them from the
    // text, so they keep our default.
    if (!fields?.keepSeparator && !fields?.separators) this.keepSeparator = false;
  }

  /** Gives `separators`, or without any the entry for token boundaries. */
  protected getSeparators(): Separator[] {
    const given = checkSeparators(this.separators ?? []).map((separator) => separator.given);
    return given.length === 0 ? [TOKENS] : [...given, ""];
  }

  /** @internal */
  [CLASS_RULES](): ClassRules {
    const { allowedSpecial, disallowedSpecial } = this;
    const given = checkSeparators(this.separators ?? []);
    const overlapsWholePieces =
      given.length === 0 ? undefined : given.every(({ pattern }) => pattern !== "");
    return { allowedSpecial, disallowedSpecial, overlapsWholePieces, langChainAlgorithm: "none" };
  }
}
