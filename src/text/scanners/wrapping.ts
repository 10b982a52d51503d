// Whether a stretch of text proves to be wrapped, and at what width. See docs/cuts.md.
import {
  BLANK,
  CLOSER,
  COMMA,
  HYPHEN,
  PAUSE,
  SPACELESS,
  STOP,
  TAB,
  codeAt,
  is,
  isCaseless,
  isLetter,
  isLowerCase,
  matchesAt,
} from "../characters.js";
import { BLANK_LINE_GAP } from "../line-index.js";
import type { LineIndex } from "../line-index.js";

/** No text is wrapped wider than this. */
export const WIDEST_WRAP = 200;
/** Text is judged in stretches of this length, on a fixed grid, so that a stream sees the same. */
export const STRETCH = 512;
/** The lines of so much text are its evidence. Most lie behind it, since a stream must wait for the rest. */
const EVIDENCE = 1280;
const AHEAD = 128;
const LONGEST_WORD = 40;
/** How far a full line may be from the usual width, as in a proportional font. */
const LEEWAY = 0.15;
const LEAST_FLOWING_SHARE = 0.2;
/** Under twice that share, lines must start in lower case this often, against their second words. */
const LEAST_LOWER_CASE_RATIO = 0.45;
const MOST_PROTRUDING_SHARE = 0.2;
const LEAST_FULL_SHARE = 0.6;
/** Without letter case, widths are the only sign. */
const LEAST_CASELESS_SHARE = 0.75;
const LEAST_CASELESS_LINES = 3;
const LOWER_CASE_SECOND_WORD = /\S{1,40} \p{Ll}/uy;

export interface Wrapping {
  /** The usual width of a full line, or 0 if the stretch is not wrapped. */
  width: number;
  /** How many of its lines end without punctuation. */
  openEnds: number;
}

/** Whether a lower-case word starts here: `rowed`, but not `iPhone`, `a)`, `key:` or `row(`. */
function startsLowerCaseWord(text: string, start: number): boolean {
  let end = start;
  while (end - start < LONGEST_WORD && isLowerCase(codeAt(text, end))) end++;
  if (end === start) return false;
  if (is(codeAt(text, end), HYPHEN) || "'’".includes(text[end])) return true;
  const isListLetter = end === start + 1;
  if (!isListLetter && text[end] !== ":")
    for (const most = end + 3; end < most && is(codeAt(text, end), STOP | PAUSE | CLOSER);) end++;
  return end === text.length || (is(codeAt(text, end), BLANK) && codeAt(text, end) !== TAB);
}

/** Whether a sentence seems to go on over a gap: `we rowed│back`. */
export function goesOn(text: string, end: number, next: number): boolean {
  const last = codeAt(text, end - 1);
  return (isLetter(last) || last === COMMA || is(last, HYPHEN)) && startsLowerCaseWord(text, next);
}

/** Whether the word at `next` would have taken a line of this `width` to `least` or beyond. */
export function reaches(text: string, next: number, width: number, least: number): boolean {
  let end = next;
  while (width + 1 + end - next < least && end < text.length) {
    if (is(text.charCodeAt(end), BLANK | SPACELESS)) return false;
    end++;
  }
  return width + 1 + end - next >= least;
}

/** German has many capitals anywhere in a line, and records have them at its start. */
function lowerCaseSecondWords(lines: LineIndex, low: number, high: number): number {
  let count = 0;
  for (let index = low; index < high; index++)
    if (matchesAt(LOWER_CASE_SECOND_WORD, lines.source.text, lines.nextOf(index))) count++;
  return count / (high - low);
}

function medianOf(widths: number[]): number {
  return Uint8Array.from(widths).sort()[widths.length >> 1];
}

/** Judges the stretch that starts at `start` by the lines in it and near it. */
export function wrappingOf(lines: LineIndex, start: number): Wrapping {
  const limit = Math.max(start + STRETCH + AHEAD, EVIDENCE);
  const high = lines.indexAbove(lines.source.clamp(limit));
  const low = lines.indexAbove(limit - EVIDENCE - 1);
  const { text } = lines.source;
  const all: number[] = [];
  const cased: number[] = [];
  const caseless: number[] = [];
  let openEnds = 0;
  let unclosed = 0;
  for (let index = low; index < high; index++) {
    const end = lines.endOf(index);
    const last = codeAt(text, end - 1);
    if (isLetter(last)) openEnds++;
    if (lines.holds[index] === BLANK_LINE_GAP) continue;
    if (!is(last, STOP | CLOSER)) unclosed++;
    const width = end - lines.startOf(index);
    all.push(width);
    if (width > WIDEST_WRAP || width <= 0) continue;
    if (goesOn(text, end, lines.nextOf(index))) cased.push(width);
    else if (isCaseless(last)) caseless.push(width);
  }
  const isCased = cased.length >= caseless.length;
  const flowing = isCased ? cased : caseless;
  if (flowing.length < Math.max(1, all.length * LEAST_FLOWING_SHARE)) return { width: 0, openEnds };
  const share = flowing.length / unclosed;
  if (
    share < 2 * LEAST_FLOWING_SHARE &&
    share < LEAST_LOWER_CASE_RATIO * lowerCaseSecondWords(lines, low, high)
  )
    return { width: 0, openEnds };

  const width = medianOf(flowing);
  const leeway = Math.max(width * LEEWAY, isCased ? 8 : 3);
  const fullOf = (widths: number[]): number =>
    widths.filter((other) => Math.abs(other - width) <= leeway).length;
  const protruding = all.filter((other) => other > width + 2 * leeway).length;
  const areFull = isCased
    ? fullOf(cased) >= cased.length * LEAST_FULL_SHARE
    : fullOf(all) >= Math.max(LEAST_CASELESS_LINES, unclosed * LEAST_CASELESS_SHARE);
  const isWrapped = areFull && protruding <= all.length * MOST_PROTRUDING_SHARE;
  return { width: isWrapped ? width : 0, openEnds };
}
