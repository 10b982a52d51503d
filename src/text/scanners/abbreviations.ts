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

function words(list: string): Set<string> {
  return new Set(list.split(" "));
}

/** These lead on to a name or an example, whatever follows. */
const LEADING = words(
  "mr mrs ms mx dr prof rev fr st mt gov capt lt sgt cmdr adm maj hon mme mlle sra messrs " +
    "vs cf viz approx ca resp incl excl dept univ fig figs eq eqs bzw vgl ggf",
);

/** These are also ordinary words, so they count only with a capital: "Gen. Ross", "next gen." */
const TITLES = words("gen col sen rep pres");

/** These count before a number: "no. 5", "Dec. 31". */
const NUMBERED = words(
  "no nos nr vol vols pp ch chap sec sect art para ref refs tab ed rs est " +
    "jan feb mar apr jun jul aug sep sept oct nov dec",
);

/** These may also close a sentence, which a capital after them shows. */
const TRAILING = words("etc inc corp co ltd llc plc bros jr sr al ave blvd rd esq ft lb lbs oz");

const LONGEST = 6;
const DOTTED = /^(?:[a-z]{1,2}\.)+[a-z]$/;

function startsWord(text: string, position: number): boolean {
  return (
    position <= 0 || is(text.charCodeAt(position - 1), BLANK) || '(["“'.includes(text[position - 1])
  );
}

/** "1." at the start of a line. */
function isListNumber(text: string, stop: number): boolean {
  let start = stop;
  while (stop - start < 3 && is(text.charCodeAt(start - 1), DIGIT)) start--;
  while (stop - start < 12 && text[start - 1] === " ") start--;
  return start === 0 || isLineBreak(text.charCodeAt(start - 1));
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
  const word = text.slice(start, stop).toLowerCase();
  return (
    LEADING.has(word) ||
    (isUpperCase(next) ? false : TRAILING.has(word) || (is(next, DIGIT) && NUMBERED.has(word))) ||
    (isUpperCase(text.charCodeAt(start)) && TITLES.has(word)) ||
    (text.charCodeAt(stop - 2) === FULL_STOP && DOTTED.test(word))
  );
}
