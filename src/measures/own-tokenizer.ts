import { invalid } from "../core/checks.js";
import { wellFormed } from "../text/characters.js";
import type { Encoder, SpecialTokens } from "./encoder.js";

/** Such as an encoding of `js-tiktoken` or `gpt-tokenizer`. */
export interface Tokenizer {
  encode(text: string): ArrayLike<number>;
  decode(tokens: number[]): string | Uint8Array;
}

/** The most tokens in a row that are tried for a stretch of whole characters. */
const LONGEST_GROUP = 32;
/** How far ahead a token is looked for that does not decode to its exact text. */
const SEARCH_LENGTH = 64;
const MOST_MISSES = 8;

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
  private readonly pieces = new Map<number, string>();
  /** The arguments for special tokens: as tiktoken takes them, and as gpt-tokenizer does. */
  private readonly dialects: unknown[][];

  constructor(
    private readonly tokenizer: Tokenizer,
    { allowed, disallowed }: SpecialTokens,
  ) {
    const options = {
      allowedSpecial: allowed === "all" ? allowed : new Set(allowed),
      disallowedSpecial: disallowed === "all" ? undefined : new Set(disallowed),
    };
    this.dialects = [[allowed, disallowed], [options]];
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
    for (let index = 0, misses = 0; index < tokens.length;) {
      if (misses > MOST_MISSES) return spread(tokens.length - index, text.length, false);
      const [count, length] = this.exactGroup(tokens, index, text, position) ?? [
        1,
        this.looseLength(tokens[index], text, position),
      ];
      misses = length > 0 ? 0 : misses + 1;
      spread(count, position + length, true);
      index += count;
    }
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

  /** For a tokenizer that drops spaces and case, or marks the pieces of a word with `##`. */
  private looseLength(token: number, text: string, position: number): number {
    const piece = this.pieceOf(token).replace(/^##/, "").trim().toLowerCase();
    const ahead = text.slice(position, position + SEARCH_LENGTH);
    const found = ahead.toLowerCase().indexOf(piece);
    return found < 0 ? 0 : Math.min(ahead.length, found + piece.length);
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

  private encode(text: string): ArrayLike<number> {
    const errors: unknown[] = [];
    const tokenizer = this.tokenizer as { encode(...args: unknown[]): unknown };
    for (const args of this.dialects) {
      let tokens: unknown;
      try {
        tokens = tokenizer.encode(text, ...args);
      } catch (error) {
        errors.push(error);
        continue;
      }
      if (Array.isArray(tokens) || ArrayBuffer.isView(tokens)) return tokens as ArrayLike<number>;
      throw invalid("The result of tokenizer.encode", "an array of numbers", tokens);
    }
    throw errors[0];
  }
}
