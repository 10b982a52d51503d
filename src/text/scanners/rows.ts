// Tells lines that are records, such as rows, list items and log entries, from wrapped prose.
import {
  BLANK,
  COMMA,
  DIGIT,
  FULL_STOP,
  SPACE,
  TAB,
  WIDE,
  is,
  isLetter,
  isLineBreak,
  isLowerCase,
  matchEnd,
  skipBlanks,
  codeAt,
} from "../characters.js";
import { WIDEST_WRAP, lineStart } from "./gap.js";
import type { Gap } from "./gap.js";

// "- ", "4.2. ", "(a) ", "II. ", "[3] ", "## ", "| ", and the start of JSON or of a tag
const MARKER =
  /[-*+○■□☐✓➢][ \t]|[•◦▪‣●・]|(?:\d{1,3}[.)]|\(\d{1,3}\)|[a-z]\)|\([a-z]\)|[IVX]{1,5}\.)[ \t]|\d{1,3}(?:\.\d{1,3}){1,5}\.?[ \t]{1,8}\p{Lu}|\[\d{1,3}\] \p{Lu}|#{1,6} |\||[{[] {0,8}["'{[]|"[^"\n]{1,60}": |<[a-zA-Z][\w-]{0,30}[ >]/uy;
// "| 12 |", "},", and "Fees . . . . 12"
const ROW_END = /(?<=\||[{}],?|"\],?|(?:[.·…] ?){4}[ \t]{0,16}[\divx]{1,6})/y;
// "Name: ", "key=", "b. " and "– " may start a wrapped line too, so both lines must have one.
const LABEL = /[\p{L}\d_"][\p{L}\d_" .-]{0,24}(?::[ \t]|=)|(?:\p{L}[.)]|[–—]) /uy;
const THOUSANDS = /\d{3}(?:[ .)]|,\d{3}[ .)]|, )/y;

/** How far back the start of a record is looked for. */
const LONGEST_ROW = 2000;
/** A row shows a delimiter within this many characters. */
const LONGEST_FIRST_CELL = 80;
const LONGEST_WORD = 24;
const LONGEST_LABEL = 26;
const SHAPE_LENGTH = 7;
const SHAPE_SAMPLE = 48;

const QUOTE = 0x22;
const COLON = 0x3a;
const SEMICOLON = 0x3b;
const EQUALS = 0x3d;
const BAR = 0x7c;
// In a shape, these stand for a whole word and a whole number.
const WORD = 0x61;
const NUMBER = 0x39;

/** Whether three words follow, with no more than a comma or a stop between them. */
export function startsAsProse(text: string, position: number): boolean {
  for (let words = 0; words < 3; words++) {
    const start = position;
    let code = codeAt(text, position);
    while (position - start < LONGEST_WORD && isLetter(code)) code = codeAt(text, ++position);
    const isListLetter = words === 0 && position === start + 1 && code === FULL_STOP;
    if (position === start || isListLetter) return false;
    if (code === COMMA || code === FULL_STOP) code = codeAt(text, ++position);
    if (code !== SPACE) return false;
    position++;
  }
  return true;
}

export function startsRow(text: string, position: number): boolean {
  const isWord = isLetter(codeAt(text, position)) && isLowerCase(codeAt(text, position + 1));
  return !isWord && matchEnd(MARKER, text, position) >= 0;
}

/**
 * A hash of how a line starts, with "a" for a word and "9" for a number: `Jun 14 15:16` is
 * `a 9 9:9`. It is 0 for a shape that prose has too, with fewer than two other signs.
 */
function shapeAt(text: string, start: number): number {
  let shape = 0;
  let length = 0;
  let signs = 0;
  const end = Math.min(start + SHAPE_SAMPLE, text.length);
  for (let index = start, previous = 0; index < end && length < SHAPE_LENGTH; index++) {
    const code = codeAt(text, index);
    if (isLineBreak(code)) break;
    const symbol = isLetter(code)
      ? WORD
      : is(code, DIGIT)
        ? NUMBER
        : is(code, BLANK)
          ? SPACE
          : code;
    if (symbol === previous && (symbol === WORD || symbol === NUMBER || symbol === SPACE)) continue;
    const isOfProse = symbol === WORD || symbol === SPACE || symbol === COMMA || is(symbol, WIDE);
    if (!isOfProse && (signs > 0 || symbol !== FULL_STOP)) signs++;
    shape = (Math.imul(shape, 131) + symbol) | 0;
    previous = symbol;
    length++;
  }
  return signs >= 2 ? shape : 0;
}

/** Three spaces or more; justified text has two. */
function startsColumnGap(text: string, index: number): boolean {
  return (
    codeAt(text, index + 1) === SPACE &&
    codeAt(text, index + 2) === SPACE &&
    codeAt(text, index - 1) !== SPACE
  );
}

/** Those outside quoted cells. Prose puts a space after its commas, except in thousands. */
function delimitersAt(text: string, start: number): number {
  let count = 0;
  let isQuoted = false;
  const end = Math.min(start + WIDEST_WRAP, text.length);
  for (
    let index = start;
    index < end && (count > 0 || isQuoted || index < start + LONGEST_FIRST_CELL);
    index++
  ) {
    const code = codeAt(text, index);
    if (code > SEMICOLON && code !== BAR) continue;
    if (isLineBreak(code)) break;
    if (code === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (code === TAB || code === BAR) count++;
    else if (code === SPACE) count += startsColumnGap(text, index) ? 1 : 0;
    else if (code === COMMA || code === SEMICOLON) {
      const following = codeAt(text, index + 1);
      const isTight = following !== SPACE && !isLineBreak(following);
      if (isTight && !(is(following, DIGIT) && matchEnd(THOUSANDS, text, index + 1) >= 0)) count++;
    }
  }
  return count;
}

function mayHaveLabel(text: string, start: number): boolean {
  if (!isLetter(codeAt(text, start + 1))) return true;
  const end = Math.min(start + LONGEST_LABEL, text.length);
  for (let index = start; index < end; index++) {
    const code = codeAt(text, index);
    if (code === COLON || code === EQUALS) return true;
  }
  return false;
}

function mayEndRow(code: number): boolean {
  return is(code, DIGIT) || "|{},]ivx".includes(String.fromCharCode(code));
}

/** Whether a gap parts two records. The line after it comes first, since its start is known. */
export function partsRows(gap: Gap): boolean {
  const { text, end, next } = gap;
  const last = codeAt(text, end - 1);
  const endsAsProse = last === FULL_STOP || (last === COMMA && isLetter(codeAt(text, end - 2)));
  if (endsAsProse && startsAsProse(text, next)) return false;
  if (startsRow(text, next)) return true;
  if (mayEndRow(last) && matchEnd(ROW_END, text, end) >= 0) return true;
  // A last column of numbers
  if (
    is(last, DIGIT) &&
    !isLowerCase(codeAt(text, next)) &&
    is(codeAt(text, gap.nextEnd - 1), DIGIT)
  )
    return true;
  const delimiters = delimitersAt(text, next);
  const shape = shapeAt(text, next);
  const hasLabel = mayHaveLabel(text, next) && matchEnd(LABEL, text, next) >= 0;
  if (delimiters === 0 && shape === 0 && !hasLabel) return false;

  const start = skipBlanks(text, gap.isLong ? lineStart(text, end, LONGEST_ROW) : gap.start, end);
  if (hasLabel && matchEnd(LABEL, text, start) >= 0) return true;
  if (shape !== 0 && shape === shapeAt(text, start)) return true;
  const above = delimiters > 0 ? delimitersAt(text, start) : 0;
  return above > 0 && (above === delimiters || Math.min(above, delimiters) >= 3);
}
