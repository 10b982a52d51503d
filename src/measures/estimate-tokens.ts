import {
  ASCII_LETTER,
  BLANK,
  DIGIT,
  SPACE,
  is,
  isLineBreak,
  isLowerCase,
  isUpperCase,
} from "../text/characters.js";
import { checkText } from "../core/checks.js";

/**
 * The average number of cl100k_base tokens for each UTF-16 unit, by script. Each entry holds from
 * its code up to the next entry's.
 */
const SCRIPT_COSTS: [first: number, cost: number][] = [
  [0x80, 1.2], // accented Latin, Greek
  [0x400, 0.47], // Cyrillic
  [0x530, 1.1], // Armenian, Hebrew
  [0x600, 0.8], // Arabic
  [0x900, 1.2], // Indic scripts, Thai
  [0x2000, 1], // punctuation, symbols, kana
  [0x3400, 1.15], // Han, Hangul
  [0xd800, 1.3], // half of an emoji
  [0xe000, 1],
];

const LETTERS_IN_FIRST_TOKEN = 7;

function wordCost(length: number): number {
  return 1 + Math.max(0, length - LETTERS_IN_FIRST_TOKEN) / 4;
}

/** A word ends before a capital that follows a small letter, as in camelCase. */
function wordEnd(text: string, start: number): number {
  let end = start + 1;
  for (; is(text.charCodeAt(end), ASCII_LETTER); end++) {
    if (isUpperCase(text.charCodeAt(end)) && isLowerCase(text.charCodeAt(end - 1))) break;
  }
  return end;
}

function runEnd(text: string, start: number, flags: number): number {
  let end = start + 1;
  while (is(text.charCodeAt(end), flags)) end++;
  return end;
}

/** One space is part of the token after it, unless that is a number. */
function gapCost(text: string, start: number, end: number): number {
  if (end - start === 1 && text.charCodeAt(start) === SPACE)
    return is(text.charCodeAt(end), DIGIT) ? 1 : 0;
  const breaks = isLineBreak(text.charCodeAt(start));
  const indents = !isLineBreak(text.charCodeAt(end - 1));
  return (breaks ? 0.5 : 0) + (indents ? 1 : 0) + (end - start) / 32;
}

/**
 * Estimates a text's cl100k_base tokens without its ranks: about four characters each in English.
 *
 * @example
 * ```ts
 * import { RecursiveCharacterTextSplitter, estimateTokens } from "segmenting-text-splitters";
 *
 * new RecursiveCharacterTextSplitter({ chunkSize: 400, lengthFunction: estimateTokens });
 * ```
 */
export function estimateTokens(text: string): number {
  checkText("text", text);
  let tokens = 0;
  let followsSign = false;
  for (let start = 0, end: number; start < text.length; start = end) {
    const code = text.charCodeAt(start);
    const isSign: boolean = code < 0x80 && !is(code, ASCII_LETTER | DIGIT | BLANK);
    end = start + 1;
    if (isSign) {
      tokens += followsSign ? 0.3 : is(text.charCodeAt(end), ASCII_LETTER) ? 0.4 : 1;
    } else if (is(code, ASCII_LETTER)) {
      end = wordEnd(text, start);
      tokens += wordCost(end - start);
    } else if (is(code, DIGIT)) {
      end = runEnd(text, start, DIGIT);
      tokens += Math.ceil((end - start) / 3);
    } else if (is(code, BLANK)) {
      end = runEnd(text, start, BLANK);
      tokens += gapCost(text, start, end);
    } else {
      tokens += SCRIPT_COSTS.findLast(([first]) => code >= first)?.[1] ?? 1;
    }
    followsSign = isSign;
  }
  return text === "" ? 0 : Math.max(1, Math.round(tokens));
}
