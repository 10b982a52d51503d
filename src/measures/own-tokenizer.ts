import { invalid } from "../core/checks.js";
import { wellFormed } from "../text/characters.js";
import type { Encoder, SpecialTokens } from "./encoder.js";
import { LooseText } from "./loose-text.js";

/** A tokenizer to measure with, such as an encoding of `js-tiktoken` or `gpt-tokenizer`. */
export interface Tokenizer {
  /** Gives the tokens of a text. Their number is its size. */
  encode(text: string): ArrayLike<number>;
  /** Gives the text, or the UTF-8, of some tokens. */
  decode(tokens: number[]): string | Uint8Array;
}

/** A `Tokenizer`, or one of `@huggingface/tokenizers` or `tiktoken`, whose types differ a little. */
export type AnyTokenizer =
  | Tokenizer
  | {
      /** Gives the tokens of a text, or an object that has them as `ids`. */
      encode(text: string): ArrayLike<number> | Record<"ids", ArrayLike<number>>;
      /** Gives the text, or the UTF-8, of some tokens. */
      decode: CallableFunction;
    };

/** The most tokens in a row that are tried for a stretch of whole characters. */
const LONGEST_GROUP = 32;

export function isTokenizer(value: unknown): value is Tokenizer {
  const { encode, decode } = Object(value) as Record<string, unknown>;
  return typeof encode === "function" && typeof decode === "function";
}

/**
 * A caller's tokenizer. Nothing is known of how it splits a text, so every size is that of the
 * whole string, and tokens are placed by decoding them.
 */
export class OwnTokenizer implements Encoder {
  readonly hasSeams = false;
  readonly needsIndex: boolean;
  private readonly pieces = new Map<number, string>();
  /** The arguments for special tokens: as tiktoken takes them, and as gpt-tokenizer does. */
  private readonly dialects: unknown[][];
  private readonly namesSpecials: boolean;

  constructor(
    private readonly tokenizer: Tokenizer,
    { allowed, disallowed }: SpecialTokens,
  ) {
    const options = {
      allowedSpecial: allowed === "all" ? allowed : new Set(allowed),
      disallowedSpecial: disallowed === "all" ? undefined : new Set(disallowed),
    };
    this.dialects = [[allowed, disallowed], [options]];
    this.namesSpecials = allowed.length + disallowed.length > 0;
    // A length function sees only short pieces, which could cut a disallowed token in two and hide it.
    this.needsIndex = disallowed.length > 0;
  }

  count(text: string): number {
    return this.encode(text).length;
  }

  addStarts(given: string, offset: number, starts: number[]): void {
    const text = wellFormed(given);
    const tokens = this.encode(given);
    let position = 0;
    const spread = (count: number, end: number, isKnown: boolean): void => {
      for (let index = 0; index < count; index++) {
        const start = position + Math.floor((index * (end - position)) / count);
        starts.push(2 * offset + Math.min(2 * end, 2 * start + (isKnown && index > 0 ? 1 : 0)));
      }
      position = end;
    };
    let loose: LooseText | undefined;
    /** Tokens that were not found, such as `[UNK]`, share the text up to the next that is. */
    let missed = 0;
    for (let index = 0; index < tokens.length;) {
      const group = missed === 0 ? this.exactGroup(tokens, index, text, position) : undefined;
      if (group !== undefined) {
        spread(group[0], position + group[1], true);
        index += group[0];
        continue;
      }
      const piece = this.pieceOf(tokens[index++]);
      const next = index < tokens.length ? this.pieceOf(tokens[index]) : "";
      const found = (loose ??= new LooseText(text)).find(piece, next, position, missed);
      if (found === undefined) {
        missed++;
        continue;
      }
      if (missed > 0) spread(missed, found.start, false);
      spread(1, found.end, true);
      missed = 0;
    }
    spread(missed, text.length, false);
  }

  /** How many tokens from `index` on decode to the text at `position`, and to how much of it. */
  private exactGroup(
    tokens: ArrayLike<number>,
    index: number,
    text: string,
    position: number,
  ): [number, number] | undefined {
    const group = [tokens[index]];
    for (let piece = this.pieceOf(group[0]); ; piece = this.decode(group)) {
      if (piece !== "" && text.startsWith(piece, position)) return [group.length, piece.length];
      const isLast = group.length === LONGEST_GROUP || index + group.length === tokens.length;
      if (isLast || !piece.endsWith("\ufffd")) return undefined;
      group.push(tokens[index + group.length]);
    }
  }

  private pieceOf(token: number): string {
    let piece = this.pieces.get(token);
    if (piece === undefined) this.pieces.set(token, (piece = this.decode([token])));
    return piece;
  }

  private decode(tokens: number[]): string {
    const piece: unknown = this.tokenizer.decode(tokens);
    if (typeof piece === "string") return piece;
    if (ArrayBuffer.isView(piece)) return new TextDecoder().decode(piece);
    throw invalid("The result of tokenizer.decode", "a string", piece);
  }

  /**
   * Calls `encode` with the text alone if possible. The arguments for special tokens are tried only
   * when they are needed, since other tokenizers give them another meaning.
   */
  private encode(text: string): ArrayLike<number> {
    const errors: unknown[] = [];
    const tokenizer = this.tokenizer as { encode(...args: unknown[]): unknown };
    const mayBePlain = !(this.namesSpecials && text.includes("<|"));
    for (const args of mayBePlain ? [[], ...this.dialects] : this.dialects) {
      let result: unknown;
      try {
        result = tokenizer.encode(text, ...args);
      } catch (error) {
        errors.push(error);
        continue;
      }
      const tokens = (result as { ids?: unknown } | undefined)?.ids ?? result;
      if (Array.isArray(tokens) || ArrayBuffer.isView(tokens)) return tokens as ArrayLike<number>;
      throw invalid("The result of tokenizer.encode", "an array of numbers, or have ids", result);
    }
    throw errors[0];
  }
}
