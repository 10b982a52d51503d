import {
  ASCII_LETTER,
  COMMA,
  ENDS_PARAGRAPH,
  SPACE,
  SPACELESS,
  is,
  isLetter,
  isLowerCase,
  matchEnd,
  skipBlanks,
  codeAt,
} from "../characters.js";
import { Gap, WIDEST_WRAP } from "./gap.js";
import { partsRows, startsAsProse, startsRow } from "./rows.js";
import { NO_END, SURE } from "./abbreviations.js";
import { certaintyOf, isInsideQuotation, stopBefore } from "./sentences.js";

/** What a gap with a line break is to its text. Higher is a better place to cut. */
export const LineEnd = {
  /** `naviga-│tion` */
  inWord: 1,
  /** `we rowed│back` */
  softWrap: 2,
  other: 3,
  /** Between a title and its text. */
  title: 4,
  /** After a stop that may be an abbreviation's. */
  doubtful: 5,
  /** After a colon or a question. */
  leadIn: 6,
  /** A wrap that falls at the end of a sentence. */
  closing: 7,
  /** No wrap: the end of a record, or of a line that is too short or too long to be wrapped. */
  hard: 8,
  paragraph: 9,
} as const;

/** A line is no wrap if it would be under this share of a neighbour even with the next word. */
const SHORT_SHARE = 0.7;
const LONGEST_TITLE = 80;
const HYPHENS = "-\u00ad\u2010";

const PLAIN_WRAP =
  /(?<=[a-zA-Z],?)\r?\n(?![a-z]\.)[a-z]{1,24}[,.]? [a-zA-Z]{1,24}[,.]? [a-zA-Z]{1,24}[,.]? /y;
const HYPHENATED =
  /(?<=\p{L}[-\u00ad\u2010][ \t]{0,4}(?:[\r\n\f]\s{0,16})?)\s{1,16}(?<=[\r\n\f][ \t]{0,16})\p{Ll}/uy;
// Both sides of a blank line inside a sentence, and not inside code: `come in later must│wait at`
const SENTENCE_SO_FAR = /(?<=(?:[\p{L}\d'’)-]{1,24}[,;]? ){3}\p{L}{1,24},?)/uy;
const CODE = /^(?:#|\/[/*]|\* |--)|[={};] ?\w+$| = /;
const SENTENCE_GOES_ON =
  /^\p{Ll}[\p{L}'’-]*(?:[.!?](?:\s|$)|[,;]? [\p{L}\d'’-]+(?:[ ,.;!?](?![=(])|$))/u;
const HOLDS_SENTENCE = /\p{Ll}{3}[.!?] \p{Lu}/u;
const TITLE = /^(?:[\p{Lu}\p{Lo}\d#=§]|\*\*).*(?<![.,;!…。，；！{}()[\]>|"”-])$|^\p{Lu}[^.]*\)$/u;

/** Whether the whitespace at `position` lies inside a word that is hyphenated over a line end. */
export function isInsideWord(text: string, position: number): boolean {
  // Most gaps follow a letter or a stop.
  const before = codeAt(text, position - 1);
  return (
    (before <= SPACE || HYPHENS.includes(text[position - 1])) &&
    matchEnd(HYPHENATED, text, position) >= 0
  );
}

function isShort(gap: Gap): boolean {
  const { text, next, nextEnd, previousEnd } = gap;
  let wordEnd = next;
  while (
    wordEnd < nextEnd &&
    codeAt(text, wordEnd) > SPACE &&
    !is(codeAt(text, wordEnd), SPACELESS)
  )
    wordEnd++;
  const width = (gap.end - gap.start + 1 + wordEnd - next) / SHORT_SHARE;
  return width < nextEnd - next || width < previousEnd - gap.startOfLine(previousEnd);
}

/** A short line without a stop, that starts a block. */
function isTitle(gap: Gap): boolean {
  const { text, start, end } = gap;
  if (end - start > LONGEST_TITLE || !TITLE.test(gap.line) || HOLDS_SENTENCE.test(gap.line))
    return false;
  const { previousEnd } = gap;
  if (previousEnd === 0 || /\n\s*\n|\r\s*\r|\f/.test(text.slice(previousEnd, start + 1)))
    return true;
  return stopBefore(text, previousEnd) >= 0 || /^[#=]/.test(gap.line);
}

function isInsideSentence(gap: Gap): boolean {
  const { text, end } = gap;
  if (!isLowerCase(codeAt(text, gap.next)) || matchEnd(SENTENCE_SO_FAR, text, end) < 0)
    return false;
  if (!SENTENCE_GOES_ON.test(gap.nextLine) || CODE.test(gap.line)) return false;
  return /\p{Lu}/u.test(text.slice(Math.max(0, end - 2 * WIDEST_WRAP), end));
}

function kindOfBlankLine(gap: Gap, leadsIn: boolean): number {
  if (leadsIn) return LineEnd.leadIn;
  if (isInsideSentence(gap)) return LineEnd.softWrap;
  return isTitle(gap) ? LineEnd.title : LineEnd.paragraph;
}

function kindOfLineBreak(gap: Gap, leadsIn: boolean): number {
  const { text, end, next } = gap;
  // A wrap may fall after a colon too.
  if (leadsIn && (text[end - 1] !== ":" || startsRow(text, next) || gap.isLong || isShort(gap)))
    return LineEnd.leadIn;
  // pdftotext makes one long line of two that a hyphen joins.
  if (gap.isLong && !isInsideSentence(gap)) return LineEnd.hard;
  const goesOn = isLowerCase(codeAt(text, next));
  if (goesOn && isLetter(codeAt(text, end - 1)) && startsAsProse(text, next))
    return LineEnd.softWrap;
  if (partsRows(gap)) {
    const isAboveList = startsRow(text, next) && !startsRow(text, skipBlanks(text, gap.start, end));
    return isAboveList && isTitle(gap) ? LineEnd.leadIn : LineEnd.hard;
  }
  const stop = stopBefore(text, end);
  if (stop < 0 && (goesOn || text[end - 1] === ",")) return LineEnd.softWrap;
  if (isShort(gap)) return stop < 0 && isTitle(gap) ? LineEnd.title : LineEnd.hard;
  const certainty = stop < 0 ? NO_END : certaintyOf(text, stop, end);
  if (certainty === SURE && !isInsideQuotation(text, end)) return LineEnd.closing;
  if (certainty !== NO_END) return LineEnd.doubtful;
  return goesOn ? LineEnd.softWrap : LineEnd.other;
}

/** Most line ends in wrapped prose: between two words, in a line that is not long. */
function isPlainWrap(text: string, lineBreak: number, before: number): boolean {
  if (!is(before, ASCII_LETTER) && before !== COMMA) return false;
  const end = matchEnd(PLAIN_WRAP, text, lineBreak);
  return end >= 0 && text.indexOf("\n", lineBreak - WIDEST_WRAP) < lineBreak;
}

/** What a gap holds. */
export const Breaks = { one: 0, blankLine: 1, blankLineAndPage: 2 } as const;

/** The `LineEnd` of the gap whose first line break is at `lineBreak`. */
export function kindOfGap(text: string, lineBreak: number, breaks: number): number {
  // Most paragraphs end so, and need no more thought.
  const before = codeAt(text, lineBreak - 1);
  if (breaks !== Breaks.one && is(before, ENDS_PARAGRAPH)) return LineEnd.paragraph;
  if (breaks === Breaks.one && isPlainWrap(text, lineBreak, before)) return LineEnd.softWrap;
  const gap = new Gap(text, lineBreak);
  const last = text[gap.end - 1];
  if (isInsideWord(text, gap.end)) return LineEnd.inWord;
  const leadsIn = last === ":" || last === "：" || ((last === "?" || last === "？") && !gap.isLong);
  // A page may end anywhere, so the blank lines around its end mean little.
  const isBlankLine =
    breaks === Breaks.blankLine || (breaks !== Breaks.one && stopBefore(text, gap.end) >= 0);
  return isBlankLine ? kindOfBlankLine(gap, leadsIn) : kindOfLineBreak(gap, leadsIn);
}
