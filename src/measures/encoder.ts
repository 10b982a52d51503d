export interface SpecialTokens {
  allowed: "all" | string[];
  disallowed: "all" | string[];
}

/** What sizes and cuts need of a tokenizer. */
export interface Encoder {
  /** Whether the counts on both sides of a seam are known to add up. */
  readonly hasSeams: boolean;
  count(text: string): number;
  /**
   * Appends where each token starts, counted from `offset`, in halves of a UTF-16 unit: a start inside
   * a character is odd. Fractions would slow down all code that meets them.
   */
  addStarts(text: string, offset: number, starts: number[]): void;
}
