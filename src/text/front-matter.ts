// A key block is YAML between two "---" lines, or TOML between two "+++" lines. It is front matter
// if a page follows it. A YAML file, a slide or a record between two rules can look the same, so
// whatever is in doubt is not front matter.
import { BYTE_ORDER_MARK, matchEnd, matchesAt } from "./characters.js";
import { HASH_HEADING } from "./heading-marks.js";

/** A stream reads this far ahead to find the end of a key block. */
export const LONGEST_FRONT_MATTER = 16_384;
/** How far below a key block the proof that a page follows is looked for. */
export const PAGE_PROOF_REACH = 8192;

const OPENING = /(?:---|\+\+\+)[ \t]*(?:\r\n?|\n)/y;
const LINE = /([^\r\n\f]*)(?:\r\n?|[\n\f]|$)/y;
const YAML_KEY = /^(?:["'][^"']{1,80}["']|[^\s#:=,.!?*>|`[{-][^:=,!?]{0,60}?)[ \t]*:(?:\s|$)/;
const TOML_KEY = /^(?:["'][^"']{1,80}["']|[\w.-]+)[ \t]*=/;
/** Past the start of a text, "Opening hours: 9 to 5" is more likely a line of text than a key. */
const ONE_WORD_KEY = /^\S+[ \t]*[:=]/;
/** Past the start of a text, only a key that site generators use proves that a new page starts. */
const PAGE_KEY = /^(?:title|slug|url|permalink|layout|description|sidebar\w*|aliases|tags) ?[:=]/;
/** The line of a key whose value starts below it: `tags:`, `tags: [`, `text: |` or `tags: # note`. */
const OPEN_KEY = /:(?:\s+[&!]\S*)?(?:\s+(?:[[{#].*|[|>][-+\d]*))?$/;
const ITEM = /^-(?:\s|$)/;
/** An item that starts with code, bold text or a link, none of which YAML allows. */
const MARKDOWN_ITEM = /^- +(?:`|\*\*|\[[^[\]]*\]\()/;
const CLOSING_BRACKET = /^[\]}][\]},]*$/;
const TOML_LINE = /^(?:\s|\[[^()]*\],?$|"""|''')/;
/** `og:title: Fees`, or `title:Fees` without its space. */
const SLOPPY_KEY = /^[\w.-]+:(?!\/\/)\S/;
/** The next document of a YAML file, or the next of some records between rules. */
const MORE_KEYS = /[a-z]\w*:[ \r\n]/y;
/**
 * What else starts a line of YAML: a comment, a value, a document marker, a directive, a tag, an
 * anchor, a collection, a string, a template's tag, or a key of one word. A shortcode of Hugo and
 * kramdown's `{: .wide}` stand only in pages.
 */
const YAML_LINE =
  /^(?:$|[\s#%&\]}]|[-?:](?:\s|$)|(?:---|\.\.\.)(?:\s|$)|![^[]|\{(?!\{[<%]|:)|\[(?![^[\]]*\][([:])|["'].*["'],?$|\S+:(?:\s|$))/;

/** Whether a text, of which only the first few characters may be known, could open with front matter. */
export function mayOpenWithFrontMatter(text: string): boolean {
  return /^\ufeff?(?:---|\+\+\+)/.test(text);
}

/** The lines that end within `reach` characters of `start`, each with the start of the next. */
function* linesFrom(text: string, start: number, reach: number): Generator<[string, number]> {
  const part = text.slice(start, start + reach);
  for (let position = 0; position < part.length;) {
    LINE.lastIndex = position;
    const line = (LINE.exec(part) as string[])[1].trimEnd();
    position = LINE.lastIndex;
    yield [line, start + position];
  }
}

/**
 * Where the key block that opens at `start` ends, past its last line break, or -1. `isFirst` says
 * whether it stands at the very start of its file. A later one holds nothing but keys and values.
 */
export function keyBlockEnd(text: string, start: number, isFirst: boolean): number {
  const first = matchEnd(OPENING, text, start);
  if (first < 0) return -1;
  const isToml = text[start] === "+";
  let isProven = false;
  let lastKey = "";
  let [above, twoAbove] = ["---", "---"];
  for (const [line, end] of linesFrom(text, first, start + LONGEST_FRONT_MATTER - first)) {
    if (isToml ? line === "+++" : line === "---" || line === "...")
      return isProven && !matchesAt(MORE_KEYS, text, end) ? end : -1;
    if ((isToml ? TOML_KEY : YAML_KEY).test(line)) {
      if (!isFirst && (!ONE_WORD_KEY.test(line) || (above === "" && !isToml))) return -1;
      isProven ||= isFirst || PAGE_KEY.test(line);
      lastKey = line;
    } else if (line === "") {
      // A "#" line between two blank lines is a heading rather than a comment.
      if (isFirst ? twoAbove === "" && HASH_HEADING.test(above) : lastKey === "") return -1;
    } else if (line[0] === "#" || SLOPPY_KEY.test(line)) {
      if (!isFirst && line[0] === "#") return -1;
      if (line[0] !== "#") lastKey = line;
    } else if (!continuesValue(line, above, lastKey, isToml) && !(isFirst && /^\s/.test(line))) {
      return -1;
    }
    [above, twoAbove] = [line, above];
  }
  return -1;
}

/** Whether a line belongs to the value of the key above it. Bullets below `layout: wide` do not. */
function continuesValue(line: string, above: string, key: string, isToml: boolean): boolean {
  if (CLOSING_BRACKET.test(line)) return true;
  if (isToml) return TOML_LINE.test(line);
  const isIndented = /^\s/.test(line);
  if (isIndented && above !== "" && key !== "") return true;
  return (isIndented || ITEM.test(line)) && OPEN_KEY.test(key.slice(0, 200));
}

/**
 * Whether something that is not YAML follows the key block that ends at `end`. For a later block it
 * must come before the next "---", which keeps the search linear.
 */
export function pageFollows(text: string, end: number, isFirst: boolean): boolean {
  for (const [line, next] of linesFrom(text, end, PAGE_PROOF_REACH)) {
    if (!isFirst && (line === "---" || line === "+++")) break;
    // A line that the reach cuts short may be the start of a key.
    if (next === end + PAGE_PROOF_REACH && line.length < 100) break;
    if (MARKDOWN_ITEM.test(line) || !(YAML_LINE.test(line) || YAML_KEY.test(line))) return true;
  }
  return false;
}

/** Where the key block at the start of a text ends, or 0 if it has none. */
export function leadingKeyBlockEnd(text: string): number {
  return Math.max(0, keyBlockEnd(text, text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, true));
}
