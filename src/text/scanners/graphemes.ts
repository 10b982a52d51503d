import {
  ZERO_WIDTH_JOINER,
  matchesAt,
  splitsLineBreak,
  splitsSurrogatePair,
} from "../characters.js";
import { boundaryScanner } from "./scanner.js";

export const FIRST_COMBINING_MARK = 0x300;
const CONTEXT = 32;
const JOINING = /[\p{M}\p{Emoji_Modifier}]/uy;

/** What else can join two code points: joiners, viramas, Hangul letters and a few vowel signs. */
const MAY_JOIN =
  /(?<=[\p{M}\p{Cf}\u0d4e\u1100-\u11ff\ua960-\ua97f])|[\p{Cf}\p{Grapheme_Extend}\u0e33\u0eb3\u1100-\u11ff\ud7b0-\ud7ff]/uy;

/** The joins that are certain without `Intl.Segmenter`: emoji sequences and Hangul syllables. */
const SURELY_JOINS =
  /(?<=\u200d)\p{Extended_Pictographic}|[\p{Grapheme_Extend}\u0e33\u0eb3\u1160-\u11ff\ud7b0-\ud7ff]/uy;

let segmenter: Intl.Segmenter | undefined;

/** Latin letters and Han, which join nothing unless a mark follows. */
function standsAlone(code: number): boolean {
  return code < FIRST_COMBINING_MARK || (code >= 0x4e00 && code <= 0x9fff);
}

function isFlagLetter(text: string, position: number): boolean {
  const code = text.codePointAt(position) ?? 0;
  return code >= 0x1f1e6 && code <= 0x1f1ff;
}

/** A quick test that needs no context: true means that `position` is inside a character. */
export function joinsPrevious(text: string, position: number): boolean {
  const code = text.charCodeAt(position);
  if (standsAlone(code)) return splitsLineBreak(text, position);
  if (code === ZERO_WIDTH_JOINER || splitsSurrogatePair(text, position)) return true;
  return matchesAt(JOINING, text, position);
}

export function isGraphemeBoundary(text: string, position: number, anchor: number): boolean {
  if (position <= anchor || position >= text.length) return true;
  if (joinsPrevious(text, position)) return false;
  if (standsAlone(text.charCodeAt(position)) && standsAlone(text.charCodeAt(position - 1))) {
    return true;
  }
  if (isFlagLetter(text, position) && isFlagLetter(text, position - 2)) {
    // Flag letters pair up from the start of their run.
    let start = position;
    while (start > anchor && isFlagLetter(text, start - 2)) start -= 2;
    return (position - start) % 4 === 0;
  }
  if (!matchesAt(MAY_JOIN, text, position)) return true;
  if (globalThis.Intl?.Segmenter === undefined) return !matchesAt(SURELY_JOINS, text, position);
  segmenter ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  const start = Math.max(anchor, position - CONTEXT);
  const offset = position - start;
  return segmenter.segment(text.slice(start, position + 2)).containing(offset)?.index === offset;
}

export const graphemes = boundaryScanner(isGraphemeBoundary);
export const codePoints = boundaryScanner((text, position) => !splitsSurrogatePair(text, position));
