import { FENCE_SIGNS } from "../../text/fences.js";
import { HASHES, underline } from "../../text/heading-marks.js";

export interface Page {
  number: number;
  text: string;
}

/** A line that is not blank. */
export interface Line {
  /** The place of its page among the pages of the file, from 0. */
  sheet: number;
  /** Where it lies in its page, with its line end. */
  start: number;
  end: number;
  /** Its text, with one space for each gap. */
  words: string;
  /** Whether it holds structure in Markdown or HTML, and so is never a running line. */
  isMarkup: boolean;
}

/**
 * The largest jump between page numbers that is accepted. Each missing page becomes a form feed, so
 * a wrong number could exhaust the memory.
 */
export const MOST_PAGES_LEFT_OUT = 100_000;
/** How many lines at each edge of a page may be running ones. */
export const DEEPEST = 4;
export const LONGEST_LINE = 160;
/**
 * How many pages apart two copies may be, since a head may alternate between odd and even pages.
 */
export const NEXT_DOOR = 2;
/**
 * A pattern needs `SHORT_RUN` pages and further proof, or `LONG_RUN` pages, which rule out chance.
 */
export const SHORT_RUN = 3;
export const LONG_RUN = 8;

// A heading, a row, a fence, a formula, a tag, an image, or an item that is not "- 12 -".
const MARKUP = new RegExp(
  String.raw`^(?:${HASHES}|\|.*\|$|${FENCE_SIGNS}|\$\$|\\(?:begin|end)\{|<[a-z/!]|!\[|[-*+>] .*[^-*]$)|<\/\w+>$`,
  "i",
);
// The rule below a table's header or a title, which makes the line above it markup too.
const RULE = new RegExp(`^(?:${underline()}|(?=.*---)[ :|-]+)$`);

export function linesOfPage({ text }: Page, sheet: number): Line[] {
  const lines: Line[] = [];
  let start = 0;
  for (const line of text.split(/(?<=\n|\r(?!\n))/)) {
    const words = line.trim().replace(/\s+/g, " ");
    const above = lines.at(-1);
    const isRule = RULE.test(words);
    if (
      isRule &&
      above?.end === start &&
      (words.includes("|") || words.length <= above.words.length + 1)
    )
      above.isMarkup = true;
    if (words !== "")
      lines.push({
        sheet,
        start,
        end: start + line.length,
        words,
        isMarkup: isRule || MARKUP.test(words),
      });
    start += line.length;
  }
  return lines;
}

/** Parts items that are in the order of their pages wherever they lie more than `reach` apart. */
export function runsOf<T extends { sheet: number }>(items: T[], reach: number): T[][] {
  const runs: T[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && item.sheet - items[index - 1].sheet <= reach) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}
