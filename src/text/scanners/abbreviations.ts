import {
  ASCII_LETTER,
  BLANK,
  DIGIT,
  FULL_STOP,
  is,
  isLineBreak,
  isLowerCase,
  isUpperCase,
} from "../characters.js";

const LISTS = {
  /** These lead on to a name or an example, whatever follows. */
  leading:
    "mr mrs ms mx dr prof rev fr st mt gov capt lt sgt cmdr adm maj hon mme mlle sra messrs " +
    "vs cf viz approx ca resp incl excl dept univ fig figs eq eqs bzw vgl ggf",
  /** These are also ordinary words, so they count only with a capital: "Gen. Ross", "next gen." */
  title: "gen col sen rep pres",
  /** These count before a number: "no. 5", "Dec. 31". */
  numbered:
    "no nos nr vol vols pp ch chap sec sect art para ref refs tab ed rs est jan feb mar apr jun jul aug sep sept oct nov dec",
  /** These may also close a sentence, which a capital after them shows. */
  trailing: "etc inc corp co ltd llc plc bros jr sr al ave blvd rd esq ft lb lbs oz",
};

const LONGEST = 6;
const DOTTED = /^(?:[a-z]{1,2}\.)+[a-z]$/i;

/** A word of ASCII letters as a number, whatever its case, which spares a substring. */
function keyOf(text: string, start: number, end: number): number {
  let key = 0;
  for (let index = start; index < end; index++) key = (key << 5) | (text.charCodeAt(index) & 31);
  return key;
}

const KINDS = new Map(
  Object.entries(LISTS).flatMap(([kind, words]) =>
    words.split(" ").map((word) => [keyOf(word, 0, word.length), kind as keyof typeof LISTS]),
  ),
);

function startsWord(text: string, position: number): boolean {
  if (position <= 0 || is(text.charCodeAt(position - 1), BLANK)) return true;
  const before = text[position - 1];
  return before === "(" || before === "[" || before === '"' || before === "“";
}

/** "1." at the start of a line. */
function isListNumber(text: string, stop: number): boolean {
  let start = stop;
  while (stop - start < 3 && is(text.charCodeAt(start - 1), DIGIT)) start--;
  while (stop - start < 12 && text[start - 1] === " ") start--;
  const followsEscapedBreak = text[start - 1] === "n" && text[start - 2] === "\\";
  return start === 0 || isLineBreak(text.charCodeAt(start - 1)) || followsEscapedBreak;
}

/** Whether the full stop at `stop` belongs to its word. `next` is the next word's first code. */
export function isAbbreviation(text: string, stop: number, next: number): boolean {
  const last = text.charCodeAt(stop - 1);
  if (is(last, DIGIT)) return isListNumber(text, stop);
  if (startsWord(text, stop - 1)) {
    return text[stop - 1] !== "I" && (isUpperCase(last) || isLowerCase(last));
  }
  let start = stop;
  for (; stop - start <= LONGEST; start--) {
    const code = text.charCodeAt(start - 1);
    if (!is(code, ASCII_LETTER) && code !== FULL_STOP) break;
  }
  if (start === stop || stop - start > LONGEST || !startsWord(text, start)) return false;
  if (text.charCodeAt(stop - 2) === FULL_STOP) return DOTTED.test(text.slice(start, stop));
  const kind = KINDS.get(keyOf(text, start, stop));
  if (kind === "title") return isUpperCase(text.charCodeAt(start));
  if (kind === "numbered") return is(next, DIGIT);
  return kind === "leading" || (kind === "trailing" && !isUpperCase(next));
}
