import type { TokenIndex } from "./token-index.js";

/** Sizes the stretches of one text. A `prefix` is text that is measured in front of a stretch. */
export interface Measure {
  /** By how much `reach` may fall short. */
  readonly slack: number;
  readonly tokens?: TokenIndex;
  /** Settles when a suspended step can go on. */
  pending?: Promise<void>;
  size(start: number, end: number, prefix: string): number;
  /** `size`, or a guess where that is clearly above or below `budget`. */
  sizeAgainst(start: number, end: number, prefix: string, budget: number): number;
  prefixSize(prefix: string): number;
  reach(start: number, budget: number): number;
  reachBack(end: number, budget: number): number;
  /** A step is done, and nothing before `position` matters any more. */
  release?(position: number): void;
  /**
   * Undoes the state of a step that was suspended, so that its second try makes the same decisions.
   */
  rewind?(): void;
}

export const codeUnits: Measure = {
  slack: 0,
  size: (start, end, prefix) => end - start + prefix.length,
  sizeAgainst: (start, end, prefix) => end - start + prefix.length,
  prefixSize: (prefix) => prefix.length,
  reach: (start, budget) => start + budget,
  reachBack: (end, budget) => end - budget,
};

/** The default `lengthFunction`. It is known by identity, and then never has to be called. */
export function countCodeUnits(text: string): number {
  return text.length;
}
