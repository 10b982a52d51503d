import { BLANK, HYPHEN, NO_BREAK, SPACELESS, codeAt, is, matchesAt } from "../characters.js";
import { joinsPrevious } from "./graphemes.js";
import { firstWith, lastWith } from "./scanner.js";
import type { Scanner } from "./scanner.js";

// Intl.Segmenter is slow, so each call looks for word starts in only `STRIDE` characters. It is given
// `CONTEXT` more on each side, since it needs whole words to look them up.
const STRIDE = 8;
const CONTEXT = 12;

const HYPHENATED =
  /(?<=\p{L}[-\u00ad\u2010][ \t]{0,4}(?:[\r\n\f]\s{0,16})?)\s{1,16}(?<=[\r\n\f][ \t]{0,16})\p{Ll}/uy;

let segmenter: Intl.Segmenter | undefined;

/** Whether the whitespace at `position` lies inside a word that is hyphenated over a line end. */
export function isInsideWord(text: string, position: number): boolean {
  // The pattern is slow, and can match only after a hyphen or a blank. Most gaps follow a letter or
  // a stop, so the first test saves running it.
  return is(codeAt(text, position - 1), BLANK | HYPHEN) && matchesAt(HYPHENATED, text, position);
}

function firstIn(flags: number, text: string, from: number, to: number): number {
  return firstWith(flags, text, from + 1, Math.min(to + 1, text.length));
}

function lastIn(flags: number, text: string, from: number, to: number): number {
  return lastWith(flags, text, from + 1, Math.min(to + 1, text.length));
}

/** The starts of words in a script without spaces, from `first` to `last`. */
function wordStarts(text: string, first: number, last: number): number[] {
  if (globalThis.Intl?.Segmenter === undefined) return [];
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  const start = Math.max(0, first - CONTEXT);
  const starts: number[] = [];
  for (const { index, isWordLike } of segmenter.segment(text.slice(start, last + CONTEXT))) {
    const position = start + index;
    if (position > last) break;
    if (position < first || !isWordLike || joinsPrevious(text, position)) continue;
    if (is(text.charCodeAt(position), SPACELESS)) starts.push(position);
  }
  return starts;
}

/** A scanner for whitespace, which skips the positions that `isPassedOver` accepts. */
function gapsBut(isPassedOver: (text: string, position: number) => boolean): Scanner {
  return {
    first(text, from, to) {
      let gap = firstIn(BLANK, text, from, to);
      while (gap >= 0 && isPassedOver(text, gap)) gap = firstIn(BLANK, text, gap, to);
      return gap;
    },
    last(text, from, to) {
      let gap = lastIn(BLANK, text, from, to);
      while (gap >= 0 && isPassedOver(text, gap)) gap = lastIn(BLANK, text, from, gap - 1);
      return gap;
    },
  };
}

export const words = gapsBut(
  (text, gap) => is(codeAt(text, gap), NO_BREAK) || isInsideWord(text, gap),
);
export const tiedWords = gapsBut(isInsideWord);
export const gaps = gapsBut(() => false);

export const spacelessWords: Scanner = {
  first(text, from, to) {
    let first = firstIn(SPACELESS, text, from, to);
    for (; first >= 0; first = firstIn(SPACELESS, text, first + STRIDE, to)) {
      const starts = wordStarts(text, first, Math.min(to, first + STRIDE));
      if (starts.length > 0) return starts[0];
    }
    return -1;
  },
  last(text, from, to) {
    let last = lastIn(SPACELESS, text, from, to);
    for (; last >= 0; last = lastIn(SPACELESS, text, from, last - STRIDE - 1)) {
      const starts = wordStarts(text, Math.max(from + 1, last - STRIDE), last);
      if (starts.length > 0) return starts[starts.length - 1];
    }
    return -1;
  },
};
