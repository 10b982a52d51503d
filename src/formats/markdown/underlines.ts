// Underlined headings. CommonMark makes a whole paragraph above "---" a heading, but writers mean
// such a row as a rule between pages or tickets. So a title here is one short line without a stop.
import type { StateBlock } from "markdown-it";
import { keyBlockAt } from "../../text/front-matter.js";
import { LONGEST_TITLE } from "../../text/scanners/titles.js";
import { underline } from "../../text/heading-marks.js";
import { titleOf } from "./inline.js";
import { lineOf, startsWithOneOf } from "./block-rules.js";
import type { Rule } from "./block-rules.js";

const ROW = new RegExp(`^${underline(1)}$`);
const ENDS_SENTENCE = /[.!。！][*_"”’)]{0,2}$/;
const ENDS_PARAGRAPH = /[.!?。！？][*_"”’)]{0,2}$/;

function rowAt(state: StateBlock, line: number, endLine: number): string | undefined {
  if (line >= endLine || state.sCount[line] < state.blkIndent) return undefined;
  const row = startsWithOneOf(state, line, "=-") ? lineOf(state, line) : "";
  return ROW.test(row) ? row : undefined;
}

/** A row that is just as wide as its line was drawn for it, whatever the line says. */
function readsAsTitle(line: string, row: string): boolean {
  if (line === "" || ROW.test(line)) return false;
  if (Math.abs(line.length - row.length) <= 1 && row.length <= LONGEST_TITLE) return true;
  const title = titleOf(line).trim();
  return title.length <= LONGEST_TITLE && !ENDS_SENTENCE.test(title);
}

/**
 * Whether the last line of a paragraph is a title of its own. The text above must have ended, and a
 * long row with a blank line below closes a record instead.
 */
function followsParagraph(state: StateBlock, line: number, row: string): boolean {
  const title = lineOf(state, line);
  const closesRecord = row.length > 2 * title.length && state.isEmpty(line + 2);
  return (
    !closesRecord && !ENDS_PARAGRAPH.test(title) && ENDS_PARAGRAPH.test(lineOf(state, line - 1))
  );
}

/** Takes the place of markdown-it's rule. It is asked silently whether a line interrupts a paragraph. */
export const underlinedHeading: Rule = (state, line, endLine, silent) => {
  const isBanner = rowAt(state, line, endLine)?.startsWith("===") === true;
  const titleLine = isBanner ? line + 1 : line;
  const row = rowAt(state, titleLine + 1, endLine);
  if (row === undefined || !readsAsTitle(lineOf(state, titleLine), row)) return false;
  if (isBanner && row[0] !== "=") return false;
  if (keyBlockAt(state.src, state.bMarks[titleLine + 1], false) !== undefined) return false;
  if (silent) return isBanner || followsParagraph(state, line, row);
  const token = state.push("heading_open", row[0] === "=" ? "h1" : "h2", 0);
  token.map = [line, (state.line = titleLine + 2)];
  token.content = lineOf(state, titleLine);
  return true;
};
