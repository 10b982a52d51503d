export interface SpecialTokens {
  allowed: "all" | string[];
  disallowed: "all" | string[];
}

/** What sizes and cuts need of a tokenizer. */
export interface Encoder {
  /** Whether the counts on both sides of a seam are known to add up. */
  readonly hasSeams: boolean;
  /**
   * Whether to index the tokens of the whole text even if no cut needs their positions. Otherwise
   * `count` serves as a length function.
   */
  readonly needsIndex: boolean;
  count(text: string): number;
  /**
   * Appends where each token starts, counted from `offset`. Each value is twice the UTF-16 offset,
   * and is odd if the token starts inside a character. We double the offsets since V8 is slower on
   * arrays of fractions.
   */
  addStarts(text: string, offset: number, starts: number[]): void;
}
