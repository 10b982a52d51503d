import { ASCII_LETTER, BLANK, DIGIT, PAUSE, SPACE, STOP, is } from "../text/characters.js";

// A seam is a place at which every encoding ends a token, such as before a space. Each bit is one
// kind of seam, which lies between a character that can precede it and one that can follow it.
const BEFORE_SPACE = 1;
const AFTER_NUMBER = 2;
const AFTER_WORD = 4;
/**
 * A character's entry in the seam table has the seams that it can follow in its low bits. Those
 * that it can precede are shifted by this much.
 */
export const ENDS_SHIFT = 4;

const NEXT_LINE = 0x85;
/** These may go on after a letter: contractions, and special tokens such as `<|fim_prefix|>`. */
const WORD_JOINERS = "'|_";
/** Cyrillic, kana, Han and Hangul. */
const LETTER_RANGES = [
  [0x410, 0x44f],
  [0x3041, 0x3096],
  [0x30a1, 0x30fa],
  [0x4e00, 0x9fa5],
  [0xac00, 0xd7a3],
];

function bitsOf(code: number): number {
  const isLetter =
    is(code, ASCII_LETTER) ||
    (code > 0x400 && LETTER_RANGES.some((range) => code >= range[0] && code <= range[1]));
  const ends =
    (is(code, BLANK) || code === NEXT_LINE ? 0 : BEFORE_SPACE) |
    (is(code, DIGIT) ? AFTER_NUMBER : 0) |
    (isLetter ? AFTER_WORD : 0);
  const endsWord =
    code >= 0x80
      ? is(code, STOP | PAUSE)
      : !isLetter && !WORD_JOINERS.includes(String.fromCharCode(code));
  const starts =
    (code === SPACE ? BEFORE_SPACE : 0) |
    (code < 0x80 && !is(code, DIGIT) ? AFTER_NUMBER : 0) |
    (endsWord ? AFTER_WORD : 0);
  return starts | (ends << ENDS_SHIFT);
}

let table: Uint8Array | undefined;

/** Made on first use, since most splitters count no tokens. */
export function seamTable(): Uint8Array {
  return (table ??= new Uint8Array(0x10000).map((_, code) => bitsOf(code)));
}

/**
 * Whether every encoding ends a token between these two characters, and encodes each side as it
 * would alone. All of them first split a text into words, numbers and runs of other characters.
 */
export function isSeam(before: number, after: number): boolean {
  const seams = seamTable();
  return ((seams[before] >> ENDS_SHIFT) & seams[after]) !== 0;
}
