// The fences of Markdown, for every reader of text that may hold them.

/** The signs of a fence, as the source of a RegExp. */
export const FENCE_SIGNS = "(?:`{3,}|~{3,})";
/** Backticks with another backtick further on in their line are inline code. */
const NOT_INLINE = "(?!`+[^`\\r\\n]+`)";
/** The indentation, quotation marks and item marker that may stand in front of a fence. */
const PREFIX = String.raw`[ \t>]*(?:[-*+] +|\d{1,9}[.)] +)?`;

/** A line that opens or closes a fence. Its groups are the signs and the text after them. */
export const FENCE_LINE = new RegExp(`^${PREFIX}${NOT_INLINE}(${FENCE_SIGNS})(.*)`);
/** The characters that such a line can start with, after its indentation. */
export const FENCE_STARTS = "`~>-*+0123456789";

/** A model or an OCR service often wraps its whole answer, or each page, in a fence like this. */
export const WRAPPER_FENCE = new RegExp(
  String.raw`${FENCE_SIGNS} ?(?:markdown|md)[ \t]*[\r\n]`,
  "iy",
);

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
  const sign = opening[1][0];
  if (line[1][0] !== sign || line[1].length < opening[1].length || line[2].trim() !== "")
    return false;
  if (line[0][0] === sign && opening[0][0] === sign) return true;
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

/**
 * The match of `FENCE_LINE` for a line that opens a fence even in a text of unknown format. There, a
 * bare row of tildes is more often an underline, and an indented or quoted fence lies in a comment.
 */
export function sureFenceOf(line: string): string[] | undefined {
  return (/^ {0,3}(?:`|~+ ?\w+$)/.test(line) && FENCE_LINE.exec(line)) || undefined;
}
