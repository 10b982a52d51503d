// Decides whether the pages of a PDF were converted to Markdown. Plain text from a PDF has "#" and
// "|" too, in listings and tables, so this needs more proof than other detection.
import { FENCE_LINE, closesFence, sureFenceOf } from "../../text/fences.js";
import { HASHES } from "../../text/heading-marks.js";

const HASH_LINE = /^[ \t]*#/gm;
// A "#" line whose text is not a shell command, a sentence or code. The groups are: a blank line
// above, the "#" signs with their space, a blank line below, and the next line.
const HEADING = new RegExp(
  String.raw`(?<![^\n])(?<=(^\s{0,80}|\n[ \t]{0,80}\n)?)(${HASHES})(?![\p{Ll}\s./$#%"-])[^\n]{1,300}(?<![;{}\s]|\D\.)[ \t]*\n(?=([ \t]*\n)?(.*))`,
  "gu",
);
// The rule below a table's header, an image, and a table with a header in HTML that opens a block.
const SURE_MARKS =
  /^\|.*\|[ \t]*\n\|(?: ?:?-{3,}:? ?\|| - \|)+[ \t]*$|^(?:!\[[^\]\n]*\]\([^)\n]*\)|<!-- image -->)[ \t]*$|(?<![^\n]|[^\n]\n)<table>\s*<t(?:r|head|body)>[^]{0,2000}?\S<\/th>\s*<\/tr>/gm;
// Matches what follows a real heading: a sentence, or more Markdown.
const TEXT = /\p{L}[.!?。]\s*$|(?:\p{Ll}+,? ){5}|\p{Lo}{8}|^(?:## |```|[-*] )/u;

/** The text with line feeds for its line ends, and one bare fence in place of each closed listing. */
function withoutListings(text: string): string {
  const kept: string[] = [];
  let opening: string[] | undefined;
  let start = 0;
  for (const line of text.split(/\r\n?|\n/)) {
    const fence = FENCE_LINE.exec(line);
    kept.push(line);
    if (opening === undefined) {
      [opening, start] = [sureFenceOf(line), kept.length - 1];
    } else if (fence !== null && closesFence(fence, opening)) {
      kept.splice(start, Infinity, "```");
      opening = undefined;
    }
  }
  return kept.join("\n");
}

/** Whether the start of some pages is Markdown, as a converter writes it. */
export function provesConverted(sample: string): boolean {
  const text = withoutListings(sample);
  if (text.search(SURE_MARKS) >= 0) return true;
  const headings = [...text.matchAll(HEADING)].filter(
    ([, above, , below]) => (above ?? below) !== undefined,
  );
  // A single "#" can also mean "number of", as in the label "# Cells".
  const sure = headings.filter(
    ({ 2: signs, 4: next, index }) => signs[1] === "#" || index === 0 || TEXT.test(next),
  );
  const isProven = sure.length > 1 || sure[0]?.[3] !== undefined;
  // Comments in a listing come in all shapes, so few of them pass as headings.
  return isProven && headings.length > (text.match(HASH_LINE)?.length ?? 0) / 2;
}
