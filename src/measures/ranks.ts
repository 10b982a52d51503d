// The one way to the token ranks. The build leaves it out of the entry points that have none.

export interface EncodeOptions {
  allowedSpecial?: "all" | Set<string>;
  disallowedSpecial?: "all" | Set<string>;
}

export interface Tokenizer {
  encode(text: string, options: EncodeOptions): number[];
  decode(tokens: number[]): string;
  clearMergeCache(): void;
}

export type Ranks = readonly (string | readonly number[])[];
/** In the CommonJS build, the default export is wrapped twice. */
type RanksModule = { default: Ranks | RanksModule };

// Spelled out, so that a bundler can follow them.
const MODULES: Record<string, () => [Promise<Tokenizer>, Promise<RanksModule>]> = {
  gpt2: () => MODULES.r50k_base(),
  r50k_base: () => [
    import("gpt-tokenizer/encoding/r50k_base"),
    import("gpt-tokenizer/bpeRanks/r50k_base"),
  ],
  p50k_base: () => [
    import("gpt-tokenizer/encoding/p50k_base"),
    import("gpt-tokenizer/bpeRanks/p50k_base"),
  ],
  p50k_edit: () => [
    import("gpt-tokenizer/encoding/p50k_edit"),
    import("gpt-tokenizer/bpeRanks/p50k_base"),
  ],
  cl100k_base: () => [
    import("gpt-tokenizer/encoding/cl100k_base"),
    import("gpt-tokenizer/bpeRanks/cl100k_base"),
  ],
  o200k_base: () => [
    import("gpt-tokenizer/encoding/o200k_base"),
    import("gpt-tokenizer/bpeRanks/o200k_base"),
  ],
};

function ranksOf({ default: value }: RanksModule): Ranks {
  return "default" in value ? ranksOf(value) : value;
}

export async function loadRanks(name: string): Promise<[Tokenizer, Ranks]> {
  const [tokenizer, ranks] = await Promise.all(MODULES[name]());
  return [tokenizer, ranksOf(ranks)];
}
