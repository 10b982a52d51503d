// Whether a stretch of text proves to be wrapped, and at what width. See docs/cuts.md.
import { BLANK, CLOSER, COMMA, HYPHEN, STOP, SPACELESS } from "../characters.js";
import { codeAt, is, isCaseless, isLetter, isLowerCase, matchesAt } from "../characters.js";
import { BLANK_LINE_GAP } from "../line-index.js";
import type { LineIndex } from "../line-index.js";

/** No text is wrapped wider than this. */
export const WIDEST_WRAP = 200;
/** Text is judged in stretches of this length, on a fixed grid, so that a stream sees the same. */
export const STRETCH = 512;
/** The lines of so much text are its evidence. Most lie behind it, since a stream must wait for the rest. */
const EVIDENCE = 1280;
const AHEAD = 128;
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
// "rowed", but not "iPhone", "a)", "key:", "row(" or "cell,cell"
const WORD =
  /\p{Ll}{1,40}(?:[-'’\u00ad\u2010]|(?:(?<=\p{Ll}{2})[^\p{L}\p{N}\s:]{1,3})?(?:[^\S\t]|$))/uy;
const LOWER_CASE_SECOND_WORD = /\S{1,40} \p{Ll}/uy;

export interface Wrapping {
  /** The usual width of a full line, or 0 if the stretch is not wrapped. */
  width: number;
  /** How many of its lines end without punctuation. */
  openEnds: number;
}

/** Whether a sentence seems to go on over a gap: `we rowed│back`. */
export function goesOn(text: string, end: number, next: number): boolean {
  const last = codeAt(text, end - 1);
  if (!isLowerCase(codeAt(text, next))) return false;
  return (isLetter(last) || last === COMMA || is(last, HYPHEN)) && matchesAt(WORD, text, next);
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

  const width = Uint32Array.from(flowing).sort()[flowing.length >> 1];
  const leeway = Math.min(Math.max(width * LEEWAY, flowing === cased ? 8 : 3), 14);
  const fullOf = (widths: number[]): number =>
    widths.filter((other) => Math.abs(other - width) <= leeway).length;
  const areFull =
    flowing === cased
      ? fullOf(cased) >= cased.length * LEAST_FULL_SHARE
      : fullOf(all) >= Math.max(LEAST_CASELESS_LINES, unclosed * LEAST_CASELESS_SHARE);
  const protruding = all.filter((other) => other > width + 2 * leeway).length;
  return areFull && width <= WIDEST_WRAP && protruding <= all.length * MOST_PROTRUDING_SHARE
    ? width
    : 0;
}

/** Judges the stretch that starts at `start` by the lines in it and near it. */
export function wrappingOf(lines: LineIndex, start: number): Wrapping {
  const limit = Math.max(start + STRETCH + AHEAD, EVIDENCE);
  const high = lines.indexAbove(lines.source.clamp(limit));
  const low = lines.indexAbove(limit - EVIDENCE - 1);
  const { text } = lines.source;
  const widths: Widths = { all: [], cased: [], caseless: [], unclosed: 0 };
  let openEnds = 0;
  for (let index = low; index < high; index++) {
    const end = lines.endOf(index);
    const last = codeAt(text, end - 1);
    if (isLetter(last)) openEnds++;
    if (lines.holds[index] === BLANK_LINE_GAP) continue;
    if (!is(last, STOP | CLOSER)) widths.unclosed++;
    // Where a very long line starts is not kept.
    const width = Math.min(Math.max(end - lines.startOf(index), 1), 2 * WIDEST_WRAP);
    widths.all.push(width);
    if (goesOn(text, end, lines.nextOf(index))) widths.cased.push(width);
    else if (isCaseless(last)) widths.caseless.push(width);
  }
  return { width: wrapWidthOf(widths, () => lowerCaseSecondWords(lines, low, high)), openEnds };
}
