// Front matter is a block of YAML between two "---" lines, or of TOML between two "+++" lines. Only
// the shape of its lines is checked, so that a paragraph between two rules is never taken for it.
import { BYTE_ORDER_MARK, matchEnd, matchesAt } from "./characters.js";

/** A stream reads this far ahead to find the end of front matter. */
export const LONGEST_FRONT_MATTER = 16_384;

const OPENING = /(---|\+\+\+)[ \t]*(?:\r\n?|\n)/y;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;
const KEY =
  /^(?:["'][^"']{1,80}["']|[^\s#:=,.!?*>|`-][^:=,!?]{0,60}?)[ \t]*(?::(?:\s|$)|=)|^[\w.:-]+:\S/;
/** A blank line, a comment, an item, an indented value, a closing bracket or a table of TOML. */
const OTHER_LINE = /^(?:$|[\s#\]}[]|- |-$|"""|''')/;
/** Past the start of a text, only a key that site generators use proves that a new page starts. */
const PAGE_KEY = /^(?:title|slug|url|permalink|layout|description|sidebar\w*|aliases|tags) ?[:=]/;
/** The next document of a YAML file, or the next of some records between rules. */
const MORE_KEYS = /[a-z]\w*:[ \r\n]/y;
const MORE_TEXT = /\s{0,80}\S/y;

/** Whether a text, of which only the first few characters may be known, could open with front matter. */
export function mayOpenWithFrontMatter(text: string): boolean {
  return /^\ufeff?(?:---|\+\+\+)/.test(text);
}

/**
 * Where the front matter that opens at `start` ends, past its last line break, or -1. `isFirst` says
 * whether it stands at the very start of its file.
 */
export function frontMatterEnd(text: string, start: number, isFirst: boolean): number {
  const first = matchEnd(OPENING, text, start);
  if (first < 0) return -1;
  const delimiter = text.slice(start, start + 3);
  const part = text.slice(first, start + LONGEST_FRONT_MATTER);
  let isProven = false;
  for (let position = 0; position < part.length;) {
    LINE.lastIndex = position;
    const line = (LINE.exec(part) as string[])[1].trimEnd();
    if (!isFirst && position === 0 && !KEY.test(line)) return -1;
    position = LINE.lastIndex;
    if (line === delimiter || line === "...") {
      const end = first + position;
      const introducesText = isFirst || matchesAt(MORE_TEXT, text, end);
      return isProven && introducesText && !matchesAt(MORE_KEYS, text, end) ? end : -1;
    }
    if (KEY.test(line)) isProven ||= isFirst || PAGE_KEY.test(line);
    else if (!OTHER_LINE.test(line)) return -1;
  }
  return -1;
}

/** Where the front matter at the start of a text ends, or 0 if it has none. */
export function leadingFrontMatterEnd(text: string): number {
  return Math.max(0, frontMatterEnd(text, text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, true));
}
