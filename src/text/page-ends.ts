import {
  COMMA,
  codeAt,
  isIndent,
  isLetter,
  matchesAt,
  skipBlanks,
  skipBlanksBack,
} from "./characters.js";
import { RST_UNDERLINE_SIGN } from "./heading-marks.js";

// A row of a table, unless the rule below it makes it the header of a new one.
const FURTHER_ROW = /\|(?![^\r\n]{0,20000}\s{1,80}\|[ :]{0,80}-+[-:| ]*[\r\n])/y;
const UNDERLINED = new RegExp(String.raw`.{1,300}\r?\n(${RST_UNDERLINE_SIGN})\1\1`, "y");

/** Whether a table or a sentence that ends at `end` goes on at `next`. */
function runsOn(text: string, end: number, next: number): boolean {
  if (text[end - 1] === "|") return matchesAt(FURTHER_ROW, text, next);
  const last = codeAt(text, end - 1);
  const isOpen = isLetter(last) || last === COMMA;
  return isOpen && isLetter(codeAt(text, next)) && !matchesAt(UNDERLINED, text, next);
}

/**
 * The text as a parser should see it, with the same offsets and no form feed, which would hide the
 * heading or fence after it. If `partsBlocks`, the end of a page reads as a blank line unless a table
 * or a sentence runs on. Otherwise it adds no line.
 */
export function withoutFormFeeds(text: string, partsBlocks: boolean): string {
  const parts: string[] = [];
  let copied = 0;
  for (let feed = text.indexOf("\f"); feed >= 0; feed = text.indexOf("\f", copied)) {
    const end = skipBlanksBack(text, feed, copied);
    const next = skipBlanks(text, feed);
    let lineStart = next;
    while (isIndent(codeAt(text, lineStart - 1))) lineStart--;
    const gap = text.slice(end, lineStart);
    let shown: string;
    if (!partsBlocks) shown = gap.replace(/(?:\r?\n)?\f+/g, (match) => "\n".padStart(match.length));
    else shown = (runsOn(text, end, next) ? "\n" : "\n\n").padStart(gap.length).slice(-gap.length);
    parts.push(text.slice(copied, end), shown);
    copied = lineStart;
  }
  return copied === 0 ? text : parts.join("") + text.slice(copied);
}
