// Block rules for the tags in Markdown. CommonMark lets a tag swallow every line up to the next blank
// one, which hides the headings and fences that READMEs and MDX put right below their tags.
import type { StateBlock } from "markdown-it";
import { FENCE_LINE } from "../../text/fences.js";
import { HASH_HEADING } from "../../text/heading-marks.js";
import { lineOf, oneLine, startsWithOneOf } from "./block-rules.js";
import type { Extent, Rule } from "./block-rules.js";

const MOST_LINES = 100;
const MOST_HEADING_LINES = 12;
/** Comments and these elements run to their end tag, whatever they contain. */
const RAW_HTML = /^<(?:[!?]|(?:pre|script|style|textarea)\b)/i;
const COMPONENT_TAG = /^<\/?[A-Z][\w.]*(?:\s(?:[^<>"]|"[^"]*"|=>){0,500})?>$/;

/** A line that holds one tag of an MDX component and nothing else. */
export const componentTag = oneLine("<", COMPONENT_TAG);

/** An `<h2>` that has its lines to itself. */
const htmlHeadingExtent: Extent = (state, line, endLine) => {
  if (!startsWithOneOf(state, line, "<") || !/^<h[1-6][\s>]/i.test(lineOf(state, line)))
    return undefined;
  for (let last = line; last < Math.min(endLine, line + MOST_HEADING_LINES); last++) {
    const [, rest] = /<\/h[1-6]>(.*)/i.exec(lineOf(state, last)) ?? [];
    if (rest !== undefined) return rest === "" ? last + 1 : undefined;
  }
  return undefined;
};

export const htmlHeading: Rule = (state, line, endLine, silent) => {
  const end = htmlHeadingExtent(state, line, endLine);
  if (end === undefined || silent) return end !== undefined;
  const source = state.src.slice(state.bMarks[line], state.eMarks[end - 1]).trim();
  const token = state.push("heading_open", `h${source[2]}`, 0);
  token.map = [line, (state.line = end)];
  token.content = state.md.utils.unescapeAll(
    source.replace(/<(br)?[^<>]*>/gi, (_, br) => (br ? " " : "")),
  );
  return true;
};

function endsTags(state: StateBlock, line: number, endLine: number): boolean {
  const content = lineOf(state, line);
  if (FENCE_LINE.test(content) || componentTag(state, line, endLine) !== undefined) return true;
  if (!lineOf(state, line - 1).endsWith(">")) return false;
  return HASH_HEADING.test(content) || htmlHeadingExtent(state, line, endLine) !== undefined;
}

/** Tags up to the fence, heading or component below them, if one comes before a blank line. */
export const tagsAboveBlock: Extent = (state, line, endLine) => {
  const content = startsWithOneOf(state, line, "<") ? lineOf(state, line) : "";
  if (!/^<\/?[a-zA-Z][\w.-]*(?:[\s>/]|$)/.test(content) || RAW_HTML.test(content)) return undefined;
  // A heading in a cell is no section of the page.
  const isTable = /^<t(?:able|[rdh])\b/i.test(content);
  const last = Math.min(endLine, line + MOST_LINES);
  for (let next = line + 1; next < last && !state.isEmpty(next); next++) {
    if (isTable ? FENCE_LINE.test(lineOf(state, next)) : endsTags(state, next, endLine))
      return next;
  }
  return undefined;
};
