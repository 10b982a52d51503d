// Whether a line is a title. This is the one place that says so for text without a parser.
import { ENDS_PARAGRAPH, codeAt, is, isLowerCase, matchEnd, matchesAt } from "../characters.js";
import { BLANK_LINE_GAP } from "../line-index.js";
import type { LineIndex } from "../line-index.js";
import { HOLDS_SENTENCE, stopBefore } from "./sentences.js";

const LONGEST_TITLE = 80;
/** A longer line above a word in lower case may be the start of a sentence. */
const LONGEST_ABOVE_LOWER_CASE = 32;
/** Marks prove a heading, so it may be longer, as one with a link is. */
export const LONGEST_HEADING = 200;

// "**Fees**" and "__Fees__", but not a sentence in bold.
export const BOLD_TITLE = /^(\*\*|__)(?:(?!\1).){1,80}(?<![.!])\1\*?$/;
const HASHES = /#{1,6}[ \t]/y;
const UNDERLINE = /(?:-{3,200}|={3,200})(?![ \t]{0,8}[^\s=-])/y;
// "Fees", "4 Fees", "§ 4" and "Fees (in euros)", but not "Fees," or "fees".
const TITLE_SHAPE = /^[\p{Lu}\p{Lo}\d=§].*(?<![.,;!…。，；！{}()[\]>|"”-])$|^\p{Lu}[^.]*\)$/u;
// "3 Design" and "3.1. Overview"
const SECTION_NUMBER = /\d{1,2}(?:\.\d{1,2}){0,4}\.?[ \t]{1,4}\p{Lu}\p{L}/uy;

export function hasStop(lines: LineIndex, index: number): boolean {
  return stopBefore(lines.source.text, lines.endOf(index)) >= 0;
}

export function opensBlock(lines: LineIndex, index: number): boolean {
  return index === 0 || lines.holds[index - 1] !== 0;
}

function widthOf(lines: LineIndex, index: number): number {
  return lines.endOf(index) - lines.startOf(index);
}

/** `## Fees`. Lines that start with as many signs, one below the other, are a comment. */
function hasHashes(lines: LineIndex, index: number): boolean {
  const { text } = lines.source;
  const start = lines.nextOf(index - 1);
  const end = matchEnd(HASHES, text, start);
  if (end < 0) return false;
  const hashes = text.slice(start, end - 1);
  const repeatsAt = (position: number): boolean =>
    text.startsWith(hashes, position) && text[position + hashes.length] !== "#";
  if (lines.holds[index] === 0 && repeatsAt(lines.nextOf(index))) return false;
  if (opensBlock(lines, index) || widthOf(lines, index - 1) > LONGEST_HEADING) return true;
  return !repeatsAt(lines.nextOf(index - 2));
}

/** `Fees` above `----`. A row that only parts two records has neither a title's place nor its width. */
function isUnderlined(lines: LineIndex, index: number): boolean {
  if (lines.holds[index] !== 0 || widthOf(lines, index) > LONGEST_HEADING) return false;
  const row = lines.nextOf(index);
  const rowEnd = matchEnd(UNDERLINE, lines.source.text, row);
  if (rowEnd < 0) return false;
  const end = lines.endOf(index);
  if (rowEnd - row === end - lines.nextOf(index - 1)) return true;
  return opensBlock(lines, index) && lines.source.text[end - 1] !== ".";
}

/** Whether a line is marked as a heading, or is the row below one. That holds in any text. */
export function isMarkedTitle(lines: LineIndex, index: number): boolean {
  if (widthOf(lines, index) > LONGEST_HEADING) return false;
  const { text } = lines.source;
  const first = text[lines.nextOf(index - 1)];
  if (first === "#") return hasHashes(lines, index);
  if ((first === "*" || first === "_") && BOLD_TITLE.test(lines.textOf(index, LONGEST_HEADING)))
    return true;
  if ((first === "-" || first === "=") && index > 0 && isUnderlined(lines, index - 1)) return true;
  const below = text[lines.nextOf(index)];
  return (below === "-" || below === "=") && isUnderlined(lines, index);
}

/** Whether a line reads as a title. In text that is not wrapped, its shortness proves nothing. */
function readsAsTitle(lines: LineIndex, index: number): boolean {
  const { text } = lines.source;
  // These two tests spare most lines the patterns.
  if (isLowerCase(codeAt(text, lines.startOf(index)))) return false;
  if (is(codeAt(text, lines.endOf(index) - 1), ENDS_PARAGRAPH)) return false;
  const line = lines.textOf(index, LONGEST_TITLE);
  if (line.length > LONGEST_ABOVE_LOWER_CASE && isLowerCase(codeAt(text, lines.nextOf(index))))
    return false;
  return TITLE_SHAPE.test(line) && !HOLDS_SENTENCE.test(line);
}

/** Whether a line without marks is a title. `wrap` is the width of a full line, or 0 if there is none. */
export function isUnmarkedTitle(lines: LineIndex, index: number, wrap: () => number): boolean {
  const width = widthOf(lines, index);
  if (width > LONGEST_TITLE || hasStop(lines, index)) return false;
  const endsBlock = (lines.holds[index] & BLANK_LINE_GAP) !== 0;
  if (endsBlock) {
    // The last line of any paragraph is short, so here its words must show it too.
    const standsApart = opensBlock(lines, index) || hasStop(lines, index - 1);
    return standsApart && readsAsTitle(lines, index) && (opensBlock(lines, index) || wrap() > 0);
  }
  const isShort = width < wrap();
  if (opensBlock(lines, index) || hasStop(lines, index - 1))
    return isShort || readsAsTitle(lines, index);
  return isShort && matchesAt(SECTION_NUMBER, lines.source.text, lines.nextOf(index - 1));
}
