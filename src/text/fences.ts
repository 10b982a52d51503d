// The fences of Markdown, for every reader of text that may hold them.

/** Three or more backticks with no other backtick on their line, or three or more tildes. */
const SIGNS = "`{3,}(?=[^`\\r\\n]*(?![^\\r\\n]))|~{3,}";
/** The indentation, quotation marks and item marker that may stand in front of a fence. */
const PREFIX = String.raw`[ \t>]*(?:[-*+] +|\d{1,9}[.)] +)?`;

/** A line that opens or closes a fence. Its groups are the signs and the text after them. */
export const FENCE_LINE = new RegExp(`^${PREFIX}(${SIGNS})(.*)`);

/** A model or an OCR service often wraps its whole answer, or each page, in a fence like this. */
export const WRAPPER_FENCE = /(?:`{3,}|~{3,}) ?(?:markdown|md)[ \t]*[\r\n]/iy;

/** The fence that is open after a match of `FENCE_LINE`, given the one that was open before it. */
export function fenceAfter(line: string[], open: string[] | undefined): string[] | undefined {
  if (open === undefined) return line;
  return closesFence(line, open) ? undefined : open;
}

/**
 * Takes two matches of `FENCE_LINE`. A fence closes at as many of its signs or more, with no text
 * after them. A line that is quoted, starts an item or is indented as code inside it is its content.
 */
export function closesFence(line: string[], opening: string[]): boolean {
  if (!line[1].startsWith(opening[1]) || line[2].trim() !== "") return false;
  const [prefix, outer] = [line, opening].map(([whole, signs]) =>
    whole.slice(0, whole.indexOf(signs)).replaceAll("\t", "    "),
  );
  return (
    prefix.length < outer.length + 4 && prefix.replace(/ /g, "") === outer.replace(/[^>]/g, "")
  );
}

/** Whether a row of tildes underlines the line above it, and so opens no fence. Both are trimmed. */
export function isTildeUnderline(row: string, above: string): boolean {
  return Math.abs(row.length - above.length) <= 2 && /^~{6,200}$/.test(row);
}
