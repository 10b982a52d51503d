import { invalid } from "../core/checks.js";
import { loadRanks } from "./ranks.js";
import type { EncodeOptions, Ranks, Tokenizer } from "./ranks.js";

export const ENCODING_NAMES = [
  "gpt2",
  "r50k_base",
  "p50k_base",
  "p50k_edit",
  "cl100k_base",
  "o200k_base",
] as const;
export type EncodingName = (typeof ENCODING_NAMES)[number];

export interface SpecialTokens {
  allowed: "all" | string[];
  disallowed: "all" | string[];
}

export interface Encoder {
  encode(text: string): number[];
  count(text: string): number;
  /** For each token, twice its length in UTF-16 units, plus one if it starts inside a character. */
  shapeOf(token: number): number;
}

/** The keys of the tokenizer's cache are substrings, which keep whole buffers of a stream alive. */
const CACHE_LIFE_IN_CHARACTERS = 8_000_000;

/** V8 copies a substring up to this length, so it keeps nothing alive. */
const LONGEST_EDGE = 12;
const MOST_EDGES = 20_000;

function shapeOfBytes(bytes: readonly number[]): number {
  let length = 0;
  for (const byte of bytes) length += byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
  return 2 * length + ((bytes[0] & 0xc0) === 0x80 ? 1 : 0);
}

class Encoding {
  private readonly shapes: Uint16Array;
  /** The edges of chunks repeat, and starting the tokenizer costs more than they do. */
  private readonly edgeCounts = new Map<string, number>();
  private encodedSinceClear = 0;

  constructor(
    private readonly tokenizer: Tokenizer,
    ranks: Ranks,
  ) {
    this.shapes = new Uint16Array(ranks.length);
    ranks.forEach((rank, token) => {
      this.shapes[token] = typeof rank === "string" ? 2 * rank.length : shapeOfBytes(rank);
    });
  }

  encoder({ allowed, disallowed }: SpecialTokens): Encoder {
    const { tokenizer, shapes, edgeCounts } = this;
    const options: EncodeOptions = {
      allowedSpecial: allowed === "all" ? allowed : new Set(allowed),
      // Left out, it means all that are not allowed.
      disallowedSpecial: disallowed === "all" ? undefined : new Set(disallowed),
    };
    const encode = (text: string): number[] => {
      this.encodedSinceClear += text.length;
      if (this.encodedSinceClear > CACHE_LIFE_IN_CHARACTERS) {
        tokenizer.clearMergeCache();
        this.encodedSinceClear = 0;
      }
      return tokenizer.encode(text, options);
    };
    return {
      encode,
      count: (text) => {
        if (text.length > LONGEST_EDGE || text.includes("<")) return encode(text).length;
        if (edgeCounts.size > MOST_EDGES) edgeCounts.clear();
        if (!edgeCounts.has(text)) edgeCounts.set(text, encode(text).length);
        return edgeCounts.get(text) as number;
      },
      shapeOf: (token) => shapes[token] || 2 * tokenizer.decode([token]).length,
    };
  }
}

const loaded = new Map<EncodingName, Promise<Encoding>>();

export function checkSpecialTokens(name: string, value: unknown): "all" | string[] {
  if (value === "all") return value;
  if (Array.isArray(value) && value.every((token) => typeof token === "string")) return value;
  throw invalid(name, '"all" or an array of strings', value);
}

export async function loadEncoder(name: EncodingName, special: SpecialTokens): Promise<Encoder> {
  let encoding = loaded.get(name);
  if (encoding === undefined) {
    encoding = loadRanks(name).then(([tokenizer, ranks]) => new Encoding(tokenizer, ranks));
    loaded.set(name, encoding);
  }
  return (await encoding).encoder(special);
}
