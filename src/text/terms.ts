/** Words are compared by their start, which stands in for a stemmer of any language. */
const STEM_LENGTH = 6;
const SPACELESS = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}`;
const WORD = new RegExp(
  String.raw`([${SPACELESS}]+)|(?:(?![${SPACELESS}])[\p{L}\p{M}\p{N}])+`,
  "gu",
);

const HAS_SPACELESS = new RegExp(`[${SPACELESS}]`, "u");
const SPACED_WORD = /[\p{L}\p{M}\p{N}]+/gu;

/** Where a part of an identifier starts: `parse│HTTP│Header`, but not before the "Ls" of `URLs`. */
const PART_START = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/**
 * Adds the parts of each identifier after it: `parseLine` becomes `parseLine parse Line`. The whole
 * word stays, so that "javascript" still matches `JavaScript`.
 */
export function withIdentifierParts(text: string): string {
  if (!PART_START.test(text)) return text;
  return text.replace(SPACED_WORD, (word) =>
    PART_START.test(word) ? [word, ...word.split(PART_START)].join(" ") : word,
  );
}

/** Stems, and pairs of characters in a script without spaces, each with its count. */
export function termsOf(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (term: string): unknown => counts.set(term, (counts.get(term) ?? 0) + 1);
  // Most texts need only the quicker pattern.
  if (!HAS_SPACELESS.test(text)) {
    for (const word of text.toLowerCase().match(SPACED_WORD) ?? []) add(word.slice(0, STEM_LENGTH));
    return counts;
  }
  for (const [word, spaceless] of text.toLowerCase().matchAll(WORD)) {
    if (spaceless === undefined) add(word.slice(0, STEM_LENGTH));
    else
      for (let index = 0; index < Math.max(1, word.length - 1); index++)
        add(word.slice(index, index + 2));
  }
  return counts;
}
