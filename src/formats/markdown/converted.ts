// Decides whether the pages of a PDF were converted to Markdown. Plain text from a PDF has "#" and
// "|" too, in listings and tables, so this needs more proof than other detection.
const FENCED = /^```[\w+-]*[ \t]*\n[^]*?^```[ \t]*$/gm;
const HASH_LINE = /^[ \t]*#/gm;
// A "#" line whose text is not a shell command, a sentence or code. The groups are: a blank line
// above, the "#" signs, a blank line below, and the next line.
const HEADING =
  /(?<![^\n])(?<=(^\s{0,80}|\n[ \t]{0,80}\n)?)(#{1,6}) (?![\p{Ll}\s./$#%"-])[^\n]{1,300}(?<![;{}\s]|\D\.)[ \t]*\n(?=([ \t]*\n)?(.*))/gu;
// The rule below a table's header, an image, and a table with a header in HTML that opens a block.
const SURE_MARKS =
  /^\|.*\|[ \t]*\n\|(?: ?:?-{3,}:? ?\|| - \|)+[ \t]*$|^(?:!\[[^\]\n]*\]\([^)\n]*\)|<!-- image -->)[ \t]*$|(?<![^\n]|[^\n]\n)<table>\s*<t(?:r|head|body)>[^]{0,2000}?\S<\/th>\s*<\/tr>/gm;
// Matches what follows a real heading: a sentence, or more Markdown.
const TEXT = /\p{L}[.!?。]\s*$|(?:\p{Ll}+,? ){5}|\p{Lo}{8}|^(?:## |```|[-*] )/u;

/** Whether the start of some pages is Markdown, as a converter writes it. */
export function provesConverted(sample: string): boolean {
  const text = sample.replace(/\r\n?/g, "\n").replace(FENCED, "```");
  if (text.search(SURE_MARKS) >= 0) return true;
  const headings = [...text.matchAll(HEADING)].filter(
    ([, above, , below]) => (above ?? below) !== undefined,
  );
  // A single "#" can also mean "number of", as in the label "# Cells".
  const sure = headings.filter(
    ({ 2: signs, 4: next, index }) => signs.length > 1 || index === 0 || TEXT.test(next),
  );
  const isProven = sure.length > 1 || sure[0]?.[3] !== undefined;
  // Comments in a listing come in all shapes, so few of them pass as headings.
  return isProven && headings.length > (text.match(HASH_LINE)?.length ?? 0) / 2;
}
