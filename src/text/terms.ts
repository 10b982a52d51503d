/** Words are compared by their start, which stands in for a stemmer of any language. */
const STEM_LENGTH = 6;
const SPACELESS = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}`;
const WORD = new RegExp(
  String.raw`([${SPACELESS}]+)|(?:(?![${SPACELESS}])[\p{L}\p{M}\p{N}])+`,
  "gu",
);

const HAS_SPACELESS = new RegExp(`[${SPACELESS}]`, "u");
const SPACED_WORD = /[\p{L}\p{M}\p{N}]+/gu;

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
