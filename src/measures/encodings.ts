import { escapeRegExp } from "../text/characters.js";
import type { Encoder, SpecialTokens } from "./encoder.js";
import { loadRanks } from "./ranks.js";
import { Vocabulary } from "./vocabulary.js";

const END = ["<|endoftext|>"];
const FILL = ["<|fim_prefix|>", "<|fim_middle|>", "<|fim_suffix|>"];

/**
 * The special tokens that tiktoken defines. gpt-tokenizer also knows those of ChatML, which would
 * change the counts.
 */
const SPECIAL_TOKENS: Record<EncodingName, string[]> = {
  gpt2: END,
  r50k_base: END,
  p50k_base: END,
  p50k_edit: [...END, ...FILL],
  cl100k_base: [...END, ...FILL, "<|endofprompt|>"],
  o200k_base: [...END, "<|endofprompt|>"],
};

/** The tiktoken encodings whose ranks come with the package. */
export type EncodingName =
  "gpt2" | "r50k_base" | "p50k_base" | "p50k_edit" | "cl100k_base" | "o200k_base";
export const ENCODING_NAMES = Object.keys(SPECIAL_TOKENS) as EncodingName[];

/** Adds tiktoken's rules for special tokens to a vocabulary. */
class Encoding implements Encoder {
  readonly hasSeams = true;
  readonly needsIndex = true;
  /** Splits a text, so that the parts with an odd index are special tokens. */
  private readonly allowed: RegExp | undefined;
  private readonly disallowed: string[];

  constructor(
    private readonly vocabulary: Vocabulary,
    known: string[],
    special: SpecialTokens,
  ) {
    const allowed = known.filter(
      (token) => special.allowed === "all" || special.allowed.includes(token),
    );
    this.allowed =
      allowed.length > 0 ? new RegExp(`(${allowed.map(escapeRegExp).join("|")})`) : undefined;
    this.disallowed =
      special.disallowed === "all"
        ? known.filter((token) => !allowed.includes(token))
        : special.disallowed;
  }

  count(text: string): number {
    if (this.allowed === undefined) return this.vocabulary.count(text);
    return text
      .split(this.allowed)
      .reduce(
        (count, part, index) => count + (index % 2 === 1 ? 1 : this.vocabulary.count(part)),
        0,
      );
  }

  addStarts(text: string, offset: number, starts: number[]): void {
    const found = this.disallowed.find((token) => text.includes(token));
    if (found !== undefined) {
      throw new Error(
        `The text contains a special token that is not allowed: ${found}. ` +
          "Add it to allowedSpecial, or leave it out of disallowedSpecial.",
      );
    }
    for (const [index, part] of (this.allowed ? text.split(this.allowed) : [text]).entries()) {
      if (index % 2 === 1) starts.push(2 * offset);
      else this.vocabulary.count(part, offset, starts);
      offset += part.length;
    }
  }
}

const loaded = new Map<EncodingName, Promise<Vocabulary>>();

export async function loadEncoder(name: EncodingName, special: SpecialTokens): Promise<Encoder> {
  let vocabulary = loaded.get(name);
  if (vocabulary === undefined) {
    vocabulary = loadRanks(name).then(([ranks, pattern]) => new Vocabulary(ranks, pattern));
    loaded.set(name, vocabulary);
  }
  return new Encoding(await vocabulary, SPECIAL_TOKENS[name], special);
}
