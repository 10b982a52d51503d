import {
  BLANK,
  DIGIT,
  FULL_STOP,
  is,
  isLetter,
  isLowerCase,
  isNumeral,
  isUpperCase,
  matchEnd,
  codeAt,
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
// "U.S", "z.B", "т.е"
const DOTTED = /(?<=(?<![\p{L}.])(?:\p{L}{1,2}\.){1,4}\p{L})/uy;
const ROMAN = "IVXivx";

/**
 * Encodes a short word of ASCII letters as a number, ignoring case, so that a look-up needs no
 * substring.
 */
function keyOf(text: string, start: number, end: number): number {
  let key = 0;
  for (let index = start; index < end; index++) key = (key << 5) | (codeAt(text, index) & 31);
  return key;
}

const KINDS = new Map(
  Object.entries(LISTS).flatMap(([kind, words]) =>
    words.split(" ").map((word) => [keyOf(word, 0, word.length), kind as keyof typeof LISTS]),
  ),
);

function startsWord(text: string, position: number): boolean {
  if (position <= 0 || is(codeAt(text, position - 1), BLANK)) return true;
  return '(["“„«»¿¡'.includes(text[position - 1]);
}

/** How certain it is that a stop ends its sentence, from `NO_END` up to `SURE`. */
export const NO_END = 0;
/** As in "am 3. Oktober". */
export const ORDINAL = 1;
export const DOUBTFUL = 2;
export const SURE = 3;
export type Certainty = typeof NO_END | typeof ORDINAL | typeof DOUBTFUL | typeof SURE;

const LONGEST_UNKNOWN = 4;
const VOWEL = /[aeiouy]|[^\0-\x7f]/;

// "1.", "4.2." or "II." where a line or a sentence starts, also in a JSON dump.
const CLAUSE_NUMBER =
  /(?<=(?:(?:^|[\r\n\f]|\\n)[ \t\u3000\u200e\u200f#>*§]{0,12}(?:\p{Nd}{1,3}|[IVX]{1,6}|[ivx]{1,6}|[A-Z](?=\.\d))|(?:[.:!?] |。)\p{Nd}{1,2})(?:[.．]\p{Nd}{1,3}){0,5})/uy;

function afterNumber(text: string, stop: number): Certainty {
  if (matchEnd(CLAUSE_NUMBER, text, stop) >= 0) return NO_END;
  // An ordinal has one or two digits, and is a word of its own.
  const start = isNumeral(codeAt(text, stop - 2)) ? stop - 2 : stop - 1;
  if (startsWord(text, start)) return ORDINAL;
  return start === stop - 2 && isNumeral(codeAt(text, start - 1)) ? SURE : DOUBTFUL;
}

function isListed(text: string, start: number, stop: number, next: number): boolean {
  for (let index = start; index < stop; index++) if (codeAt(text, index) >= 0x80) return false;
  const kind = KINDS.get(keyOf(text, start, stop));
  if (kind === "title") return isUpperCase(codeAt(text, start));
  if (kind === "numbered") return is(next, DIGIT);
  return kind === "leading" || (kind === "trailing" && !isUpperCase(next));
}

/** A short word that no list knows may still be an abbreviation, in any language. */
function looksShortened(text: string, start: number, stop: number, next: number): boolean {
  const first = codeAt(text, start);
  if (isUpperCase(first) || isLowerCase(next)) return true;
  if (isLowerCase(first))
    return first >= 0x400 ? stop - start <= 2 : !VOWEL.test(text.slice(start, stop));
  const isIndic = first >= 0x900 && first < 0xe00;
  return isIndic || stop - start === 1;
}

/**
 * Whether the full stop at `stop` ends a sentence, and not only an abbreviation. `next` is the
 * first character code of the next word.
 */
export function certaintyOfFullStop(text: string, stop: number, next: number): Certainty {
  const last = codeAt(text, stop - 1);
  if (isNumeral(last)) return afterNumber(text, stop);
  if (last === FULL_STOP) return DOUBTFUL;
  let start = stop;
  while (stop - start <= LONGEST && isLetter(codeAt(text, start - 1))) start--;
  const length = stop - start;
  if (length === 0 || length > LONGEST) return SURE;
  const first = codeAt(text, start);
  if (codeAt(text, start - 1) === FULL_STOP && length === 1)
    return matchEnd(DOTTED, text, stop) >= 0 ? NO_END : DOUBTFUL;
  if (!startsWord(text, start)) return length <= 2 && isUpperCase(first) ? DOUBTFUL : SURE;
  if (length === 1 && text[start] !== "I" && (isUpperCase(first) || isLowerCase(first)))
    return NO_END;
  if (isListed(text, start, stop, next)) return NO_END;
  if (ROMAN.includes(text[start]) && matchEnd(CLAUSE_NUMBER, text, stop) >= 0) return NO_END;
  return length <= LONGEST_UNKNOWN && looksShortened(text, start, stop, next) ? DOUBTFUL : SURE;
}
