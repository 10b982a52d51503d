import { CLASSES } from "../characters.js";

/** Finds a position `p` with `from < p <= to`, or gives -1. `anchor` is a character boundary. */
export type Scan = (text: string, from: number, to: number, anchor: number) => number;

export interface Scanner {
  first: Scan;
  last: Scan;
}

/** An incision lies at most this far behind the punctuation that makes it. */
export const LONGEST_ENDING = 12;

/** Scans for characters with `flags`; `endAfter` gives the incision that one makes, or -1. */
export function punctuationScanner(
  flags: number,
  endAfter: (text: string, index: number) => number,
): Scanner {
  return {
    first(text, from, to) {
      for (let index = Math.max(0, from - LONGEST_ENDING); index < to; index++) {
        if ((CLASSES[text.charCodeAt(index)] & flags) === 0) continue;
        const end = endAfter(text, index);
        if (end > from && end <= to) return end;
      }
      return -1;
    },
    last(text, from, to) {
      const lowest = Math.max(0, from - LONGEST_ENDING);
      for (let index = to - 1; index >= lowest; index--) {
        if ((CLASSES[text.charCodeAt(index)] & flags) === 0) continue;
        const end = endAfter(text, index);
        if (end > from && end <= to) return end;
      }
      return -1;
    },
  };
}

/** Tries every position in turn. */
export function boundaryScanner(
  isBoundary: (text: string, position: number, anchor: number) => boolean,
): Scanner {
  return {
    first(text, from, to, anchor) {
      for (let position = from + 1; position <= to; position++) {
        if (isBoundary(text, position, anchor)) return position;
      }
      return -1;
    },
    last(text, from, to, anchor) {
      for (let position = to; position > from; position--) {
        if (isBoundary(text, position, anchor)) return position;
      }
      return -1;
    },
  };
}
