/** A line that opens or closes a fence of Markdown. Its groups are the signs and the text after them. */
export const FENCE_LINE = /^[ \t>]*(?:[-*+] +|\d{1,9}[.)] +)?(`{3,}(?!.*`)|~{3,})(.*)/;

/** The fence that is open after a match of `FENCE_LINE`, given the one that was open before it. */
export function fenceAfter(line: string[], open: string[] | undefined): string[] | undefined {
  if (open === undefined) return line;
  return closesFence(line, open) ? undefined : open;
}

/** Takes two matches of `FENCE_LINE`. A fence closes at as many of its signs or more, with no text after them. */
export function closesFence([, signs, rest]: string[], [, opening]: string[]): boolean {
  return signs.startsWith(opening) && rest.trim() === "";
}
