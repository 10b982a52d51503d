// Whether a stretch of text proves to be wrapped, and at what width. It does if enough line ends
// flow into a lower-case word, most of those lines have one width, and few lines are much wider.
// Lines that start with capitals far more often than their second words do are records instead.
import {
  BLANK,
  CLOSER,
  COMMA,
  HYPHEN,
  PAUSE,
  SPACE,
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
/**
 * A stretch is judged by the lines in this much text. Most of that lies before the stretch, since a
 * stream has to wait for what lies after it.
 */
const EVIDENCE = 1280;
const AHEAD = 128;
/** How far a full line may be from the usual width, as in a proportional font. */
const LEEWAY = 0.15;
const LEAST_FLOWING_SHARE = 0.2;
/**
 * Where fewer than twice that share of lines flow on, there must be more proof: lines must start in
 * lower case at least this often, relative to how often their second words do.
 */
const LEAST_LOWER_CASE_RATIO = 0.45;
const MOST_PROTRUDING_SHARE = 0.2;
const LEAST_FULL_SHARE = 0.6;
/**
 * In a script without letter case, equal widths are the only sign of wrapping, so this larger share
 * of the lines must be full.
 */
const LEAST_CASELESS_SHARE = 0.75;
const LEAST_CASELESS_LINES = 3;
/** A few longer records often agree in width by chance, so a wider wrap needs more full lines. */
const WIDEST_CASELESS_WRAP = 130;
const LEAST_WIDE_CASELESS_LINES = 7;
const LONGEST_WORD = 40;
const LOWER_CASE_SECOND_WORD = /\S{1,40} \p{Ll}/uy;

/** Whether a lower-case word starts here: `rowed`, but not `iPhone`, `a)`, `key:` or `row,row`. */
function startsLowerCaseWord(text: string, start: number): boolean {
  let end = start;
  while (end - start < LONGEST_WORD && isLowerCase(codeAt(text, end))) end++;
  if (end === start) return false;
  if (codeAt(text, end) === SPACE || is(codeAt(text, end), HYPHEN)) return true;
  if ("'’".includes(text[end])) return true;
  if (end - start > 1 && text[end] !== ":")
    for (const most = end + 3; end < most && is(codeAt(text, end), STOP | PAUSE | CLOSER);) end++;
  return end === text.length || (is(codeAt(text, end), BLANK) && codeAt(text, end) !== TAB);
}

/** Whether a line that ends in this character may end in the middle of a sentence. */
export function leavesSentenceOpen(last: number): boolean {
  return isLetter(last) || last === COMMA || is(last, HYPHEN);
}

/** Whether a sentence seems to go on over a gap: `we rowed│back`. */
export function goesOn(text: string, end: number, next: number): boolean {
  return leavesSentenceOpen(codeAt(text, end - 1)) && startsLowerCaseWord(text, next);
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

/** The share of lines whose second word is in lower case. It tells German prose, with capitals anywhere, from records. */
function lowerCaseSecondWords(lines: LineIndex, low: number, high: number): number {
  let count = 0;
  for (let index = low; index < high; index++)
    if (matchesAt(LOWER_CASE_SECOND_WORD, lines.source.text, lines.nextOf(index))) count++;
  return count / (high - low);
}

/** Sorts by insertion, which is quickest for the few lines of a stretch. */
function medianOf(widths: number[]): number {
  for (let next = 1; next < widths.length; next++) {
    const width = widths[next];
    let index = next;
    for (; index > 0 && widths[index - 1] > width; index--) widths[index] = widths[index - 1];
    widths[index] = width;
  }
  return widths[widths.length >> 1];
}

function countBetween(widths: number[], least: number, most: number): number {
  let count = 0;
  for (const width of widths) if (width >= least && width <= most) count++;
  return count;
}

/** The widths of the lines of a stretch, by how they end. */
interface Widths {
  all: number[];
  /** Before a lower-case word. */
  cased: number[];
  /** In a letter of a script without case. */
  caseless: number[];
  unclosed: number;
}

/** The usual width of a full line, if enough lines have it. */
function wrapWidthOf(
  { all, cased, caseless, unclosed }: Widths,
  secondWords: () => number,
): number {
  const flowing = cased.length >= caseless.length ? cased : caseless;
  if (flowing.length < Math.max(1, all.length * LEAST_FLOWING_SHARE)) return 0;
  const share = flowing.length / unclosed;
  if (share < 2 * LEAST_FLOWING_SHARE && share < LEAST_LOWER_CASE_RATIO * secondWords()) return 0;

  const width = medianOf(flowing);
  const leeway = Math.min(Math.max(width * LEEWAY, flowing === cased ? 8 : 3), 14);
  const fullOf = (widths: number[]): number => countBetween(widths, width - leeway, width + leeway);
  const areFull =
    flowing === cased
      ? fullOf(cased) >= cased.length * LEAST_FULL_SHARE
      : fullOf(all) >= Math.max(LEAST_CASELESS_LINES, unclosed * LEAST_CASELESS_SHARE);
  const protruding = all.length - countBetween(all, 0, width + 2 * leeway);
  const mayBeChance =
    flowing === caseless && width > WIDEST_CASELESS_WRAP && fullOf(all) < LEAST_WIDE_CASELESS_LINES;
  if (!areFull || mayBeChance || width > WIDEST_WRAP) return 0;
  return protruding <= all.length * MOST_PROTRUDING_SHARE ? width : 0;
}

/** The lines in and near the stretch that starts at `start`: the first, and the one after the last. */
function evidenceFor(lines: LineIndex, start: number): [low: number, high: number] {
  const limit = Math.max(start + STRETCH + AHEAD, EVIDENCE);
  return [lines.indexAbove(limit - EVIDENCE - 1), lines.indexAbove(lines.source.clamp(limit))];
}

/** Whether exactly one line in and near the stretch at `start` ends without punctuation. */
export function hasOneOpenEnd(lines: LineIndex, start: number): boolean {
  const [low, high] = evidenceFor(lines, start);
  let count = 0;
  for (let index = low; index < high && count < 2; index++)
    if (isLetter(codeAt(lines.source.text, lines.endOf(index) - 1))) count++;
  return count === 1;
}

/** The usual width of a full line in the stretch that starts at `start`, or 0 if it is not wrapped. */
export function wrapWidthAt(lines: LineIndex, start: number): number {
  const [low, high] = evidenceFor(lines, start);
  const { text } = lines.source;
  // A quick exit for tables and logs: if no line starts with a lower-case or caseless letter,
  // nothing is wrapped.
  let first = low;
  while (first < high && !mayFlowInto(codeAt(text, lines.nextOf(first)))) first++;
  if (first === high) return 0;

  const widths: Widths = { all: [], cased: [], caseless: [], unclosed: 0 };
  for (let index = low; index < high; index++) {
    if (lines.holds[index] === BLANK_LINE_GAP) continue;
    const end = lines.endOf(index);
    const last = codeAt(text, end - 1);
    if (!is(last, STOP | CLOSER)) widths.unclosed++;
    // The width is capped, since a stream no longer knows where a very long line starts.
    const width = Math.min(Math.max(end - lines.startOf(index), 1), 2 * WIDEST_WRAP);
    widths.all.push(width);
    if (goesOn(text, end, lines.nextOf(index))) widths.cased.push(width);
    else if (isCaseless(last)) widths.caseless.push(width);
  }
  return wrapWidthOf(widths, () => lowerCaseSecondWords(lines, low, high));
}

function mayFlowInto(code: number): boolean {
  return isLowerCase(code) || isCaseless(code);
}
