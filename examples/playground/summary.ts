// The figures above each side. They use only a chunk's text and its end, so both sides count alike.

const LOOK = 80;
const CLOSED = /[.!?…。！？;:{}|>][\])"'”’»」』*_`]*$/;

/**
 * A chunk ends inside a sentence if it has no closing punctuation, and the text goes on in the same
 * line. At a single line break, the text goes on if a word or comma is followed by lower case.
 */
export function endsInsideSentence(text: string, end: number): boolean {
  const near = text.slice(Math.max(0, end - LOOK), end);
  const before = near.trimEnd();
  const after = near.slice(before.length) + text.slice(end, end + LOOK);
  const next = after.trimStart();
  if (before === "" || next === "" || CLOSED.test(before)) return false;
  const breaks = after.slice(0, -next.length).match(/\r\n?|\n/g)?.length ?? 0;
  return breaks === 0 || (breaks === 1 && /[\p{L},-]$/u.test(before) && /^\p{Ll}/u.test(next));
}

export function summaryOf(
  sizes: number[],
  chunkSize: number,
  brokenSentences: number,
): Record<string, string> {
  const sorted = sizes.toSorted((first, second) => first - second);
  const show = (count = 0): string => count.toLocaleString("en");
  return {
    chunks: show(sizes.length),
    sizes: [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)].map(show).join(" / "),
    total: show(sizes.reduce((sum, size) => sum + size, 0)),
    oversized: show(sizes.filter((size) => size > chunkSize).length),
    broken: show(brokenSentences),
  };
}
