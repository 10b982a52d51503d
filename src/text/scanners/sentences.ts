import {
  BLANK,
  CLOSER,
  FULL_STOP,
  PAUSE,
  SPACELESS,
  STOP,
  WIDE,
  BACKSLASH,
  is,
  isLowerCase,
  isUpperCase,
  skipBlanks,
  skipBlanksBack,
} from "../characters.js";
import { isAbbreviation } from "./abbreviations.js";
import { joinsPrevious } from "./graphemes.js";
import { LONGEST_ENDING, punctuationScanner } from "./scanner.js";

const MOST_CLOSERS = 3;
const LONGEST_GAP = 64;
const CASE_SAMPLE = 200;

function skipClosers(text: string, position: number): number {
  const limit = position + MOST_CLOSERS;
  while (position < limit && is(text.charCodeAt(position), CLOSER)) position++;
  return position;
}

/** Text dumped as JSON spells out its line breaks: `done.\n\nNext`. */
function skipEscapedBreaks(text: string, position: number, limit: number): number {
  while (position + 2 <= limit && text[position] === "\\" && "nr".includes(text[position + 1])) {
    position += 2;
  }
  return position;
}

function usesCapitalsBefore(text: string, position: number): boolean {
  for (let index = position - 1; index >= Math.max(0, position - CASE_SAMPLE); index--) {
    if (isUpperCase(text.charCodeAt(index))) return true;
  }
  return false;
}

function wideEnd(text: string, end: number): number {
  return is(text.charCodeAt(end), STOP | PAUSE) || joinsPrevious(text, end) ? -1 : end;
}

/** Where the sentence that the stop at `stop` closes ends, or -1: `"Row on!"│ We did.` */
function sentenceEndAfter(text: string, stop: number): number {
  const code = text.charCodeAt(stop);
  const end = skipClosers(text, stop + 1);
  if (is(code, WIDE)) return wideEnd(text, end);
  const following = text.charCodeAt(end);
  if (following === BACKSLASH) {
    const afterBreaks = skipEscapedBreaks(text, end, stop + LONGEST_ENDING);
    return afterBreaks > end ? wideEnd(text, afterBreaks) : -1;
  }
  if (!is(following, BLANK)) {
    return code !== FULL_STOP && is(following, SPACELESS) ? wideEnd(text, end) : -1;
  }
  const next = text.charCodeAt(skipBlanks(text, end, end + LONGEST_GAP));
  if (is(next, STOP)) return -1;
  if (code === FULL_STOP && end === stop + 1 && isAbbreviation(text, stop, next)) return -1;
  return isLowerCase(next) && usesCapitalsBefore(text, stop) ? -1 : end;
}

function clauseEndAfter(text: string, pause: number): number {
  if (is(text.charCodeAt(pause), WIDE)) {
    return is(text.charCodeAt(pause + 1), CLOSER) ? -1 : wideEnd(text, pause + 1);
  }
  const end = skipClosers(text, pause + 1);
  return is(text.charCodeAt(end), BLANK) ? end : -1;
}

export const sentences = punctuationScanner(STOP, sentenceEndAfter);
export const clauses = punctuationScanner(PAUSE, clauseEndAfter);

export function lineClosesSentence(text: string, lineBreak: number): boolean {
  const end = skipBlanksBack(text, lineBreak, lineBreak - LONGEST_GAP);
  let stop = end - 1;
  while (end - stop <= MOST_CLOSERS && is(text.charCodeAt(stop), CLOSER)) stop--;
  return is(text.charCodeAt(stop), STOP) && sentenceEndAfter(text, stop) === end;
}

/** A line break inside a sentence, as in text from a PDF. */
export function isSoftWrap(text: string, lineBreak: number): boolean {
  const next = text.charCodeAt(skipBlanks(text, lineBreak, lineBreak + LONGEST_GAP));
  const last = text[skipBlanksBack(text, lineBreak, lineBreak - LONGEST_GAP) - 1];
  return isLowerCase(next) || last === ",";
}
