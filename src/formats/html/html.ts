import { AFTER_HEADING } from "../../incisions/levels.js";
import { markdown } from "../markdown/markdown.js";
import { DECLARED_SCORE, TRACE_SCORE } from "../sample.js";
import type { BuiltInFormat, Sample } from "../sample.js";
import { INNER_BLOCK } from "./elements.js";
import { htmlIncisions } from "./reader.js";

const TAG = /^\s*<[a-zA-Z!?/][^\s<>@]*(?:[\s>]|$)|<\/[a-zA-Z][\w:-]*>|\/>$/;
const DECLARATION = /^\s*(?:<!--[^]{0,2000}?-->\s*)?<(?:!doctype|html|\?xml)/i;
// A component of Vue or Svelte
const COMPONENT = /^\s*(?:<!--[^]{0,2000}?-->\s*)?<(?:template|script|style)[\s>]/;

function score(sample: Sample): number {
  if (DECLARATION.test(sample.text)) return DECLARED_SCORE;
  if (COMPONENT.test(sample.text) && sample.scoreOf(markdown) < 0.3 && sample.fences === 0)
    return DECLARED_SCORE;
  const share = sample.count(TAG) / sample.size;
  const startsWithTag = /^\s*<[a-zA-Z!]/.test(sample.text) && share > TRACE_SCORE;
  // Markdown may hold HTML, but not the other way round.
  return (share + (startsWithTag ? 0.5 : 0)) * (1 - sample.scoreOf(markdown));
}

export const html: BuiltInFormat = {
  name: "html",
  extensions: "html htm xhtml xml svg rss atom xsd xsl vue svelte",
  score,
  // Loaders often strip the tags but keep the file's name. Such a text may mention a <name>, but it
  // has no end tags.
  fitsName: ({ text }) =>
    /^\s*<(?:[!?]|\w+[^>]*>\s*<)|<\/[a-zA-Z][\w:-]*\s*>|<(?:p|br|li|hr|img)\b[^<>]*>[^]*<\w/i.test(
      text,
    ),
  overlapsWholeBlocks: false,
  neverStartsHead: /\s*<\//y,
  incisions: htmlIncisions,
  isBetweenBlocks: (level) => level > INNER_BLOCK || level === AFTER_HEADING,
  hasHeadings: true,
};
