// Finds the lines that hold a page number. Such a number rises by one with each page, over most of
// the file or over `LONG_RUN` pages. It stands alone ("12", "Page 12 of 40"), in a line that the
// neighbouring pages have too, or beside a section's title. If those pages have theirs in another
// place, a bare number counts only as the first or last line.
import { groupBy } from "../../core/lists.js";
import { DEEPEST, LONGEST_LINE, LONG_RUN, NEXT_DOOR, SHORT_RUN, runsOf } from "./sheets.js";
import type { Line, Page } from "./sheets.js";

/** A number in a line at the edge of a page, which may be that of the page. */
export interface Numbered {
  sheet: number;
  line: Line;
  /**
   * The printed number minus the page's position in the file. It is the same on all pages of one
   * numbering.
   */
  lead: number;
  /** The line without the number, or "" if it holds nothing else. */
  rest: string;
  /** The index of its line: 0, 1 and so on from the top, and -1, -2 and so on from the foot. */
  place: number;
  /** Whether a word such as "Page" stands before it. */
  isMarked: boolean;
}

/**
 * A number without "Page" that is further ahead of the page's position counts something else, such
 * as invoices or years.
 */
const FURTHEST_LEAD = 20;

const PAGE = String.raw`(?:\b(?:page|seite|página|pagina|side|sida|strona|p\.)|стр\.|第) ?`;
const TOTAL = String.raw` ?(?:\/|of|von|van|de|di|sur|av|из) ?\d{1,3}(?!\d)`;
const NUMERAL = String.raw`(?<numeral>(?<!\d[.,:/-]?)\d{1,5}(?![.,:-]?\d)|(?<!\S)[clxvi]{1,9}(?!\S))`;
// "12", "Page 12", "12 / 40", "第 12 页"
const NUMBER = new RegExp(`(?<page>${PAGE})?${NUMERAL}(?<total>${TOTAL})?(?: ?页)?`, "giu");
const ORNAMENTS = /^[-–—[\]()|·• ]*$/;
// "Invoice No. 7", "Seat: 7" and "$ 7" name what they count, "7." starts an item, and "7/2021" is a date.
const NAMED_BEFORE = /(?:\bn[or]\.?|[#№°:\p{Sc}]) ?$/iu;
const NAMED_AFTER = /^ ?[.,:/%\p{Sc}]/u;
const ROMAN = /^c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})$/i;
const ROMAN_DIGITS: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100 };

function valueOf(numeral: string): number {
  if (!ROMAN.test(numeral)) return Number(numeral);
  return [...numeral.toLowerCase()]
    .map((digit) => ROMAN_DIGITS[digit])
    .reduce((sum, digit, index, all) => sum + (digit < all[index + 1] ? -digit : digit), 0);
}

function numbersIn(line: Line, place: number, page: Page): Numbered[] {
  if (line.isMarkup || line.words.length > LONGEST_LINE) return [];
  return [...line.words.matchAll(NUMBER)].flatMap(({ 0: match, index, groups = {} }) => {
    const [before, after] = [line.words.slice(0, index), line.words.slice(index + match.length)];
    const lead = valueOf(groups.numeral) - page.number;
    const isAtEnd = ORNAMENTS.test(before) || ORNAMENTS.test(after);
    const isNamed = NAMED_BEFORE.test(before) || NAMED_AFTER.test(after);
    const isMarked = groups.page !== undefined;
    const mayBePage = isMarked || (isAtEnd && !isNamed && lead <= FURTHEST_LEAD);
    if (!mayBePage || Number.isNaN(lead)) return [];
    const rest = ORNAMENTS.test(before + after) ? "" : (before + after).trim();
    return { sheet: line.sheet, line, lead, rest, place, isMarked };
  });
}

/** The lines at both edges, from the outside in, each with its index from the nearer end. */
function edgesOf(lines: Line[]): Map<Line, number> {
  const edges = new Map<Line, number>();
  for (let depth = 0; depth < DEEPEST && edges.size < lines.length; depth++)
    edges.set(lines[depth], depth).set(lines[lines.length - 1 - depth], -1 - depth);
  return edges;
}

/** Whether a line is the first or last of its page, and no row of a table of numbers. */
function standsApart({ line, rest }: Numbered, lines: Line[]): boolean {
  const inner = line === lines[0] ? lines[1] : lines.at(-2);
  if (line !== lines[0] && line !== lines.at(-1)) return false;
  if (rest !== "") return !/^\d|\d$/.test(inner?.words ?? "");
  return lines.every((other) => other === line || !/^\d+$/.test(other.words));
}

/** Whether these numbers count the pages. A few may rise by one by chance, so a short run needs more proof. */
function holds(count: Numbered[], sheets: Line[][]): boolean {
  const pages = new Set(count.map(({ sheet }) => sheet)).size;
  if (pages >= LONG_RUN) return true;
  const isPlain = count.every(({ isMarked, rest, lead }) => isMarked || (!rest && lead === 0));
  if (pages < (isPlain ? 2 : SHORT_RUN) || pages <= sheets.length / 2) return false;
  return count.every((number) => number.isMarked || standsApart(number, sheets[number.sheet]));
}

/** The number of each page that has one, in order. `isTitle` tells a copy of a section's title. */
export function pageNumbersOf(
  pages: Page[],
  sheets: Line[][],
  isTitle: (line: Line, words: string) => boolean,
): Numbered[] {
  const all = sheets.flatMap((lines, sheet) =>
    [...edgesOf(lines)].flatMap(([line, place]) => numbersIn(line, place, pages[sheet])),
  );
  // A number is steady if a nearby page has the same line in the same place, with its own number.
  const alike = groupBy(
    all,
    ({ lead, rest, place, isMarked }) => `${lead} ${isMarked || place} ${rest}`,
  ).values();
  const steady = new Set(
    [...alike]
      .flatMap((same) => runsOf(same, NEXT_DOOR))
      .filter((run) => run[0].sheet < run[run.length - 1].sheet)
      .flat(),
  );
  // The first page of a chapter often has its number elsewhere, but then at the very edge.
  const mayBeMoved = ({ line, rest, place }: Numbered): boolean =>
    rest === "" ? place === 0 || place === -1 : isTitle(line, rest);
  const byLead = groupBy(
    all.filter(
      (number) =>
        steady.has(number) || (number.isMarked && number.rest === "") || mayBeMoved(number),
    ),
    ({ lead }) => String(lead),
  );
  const counts = [...byLead.values()]
    .flatMap((same) => runsOf(same, 2 * NEXT_DOOR))
    .filter((count) =>
      holds(
        count.filter((number) => steady.has(number)),
        sheets,
      ),
    )
    .sort((first, second) => second.length - first.length);
  // A page has one number. The best candidate follows a word such as "Page", the next best is
  // steady, and the last stands alone on its line.
  const rankOf = (number: Numbered): number =>
    (number.isMarked ? 4 : 0) + (steady.has(number) ? 2 : 0) + (number.rest === "" ? 1 : 0);
  const chosen = Array<Numbered | undefined>(sheets.length);
  for (const number of counts.flat()) {
    const rival = chosen[number.sheet];
    if (rival === undefined || rankOf(number) > rankOf(rival)) chosen[number.sheet] = number;
  }
  return chosen.filter((number) => number !== undefined);
}
