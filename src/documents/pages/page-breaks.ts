// Splits one text into its pages, at form feeds or at a converter's page markers.
import { invalid } from "../../core/checks.js";
import { isPattern } from "../../incisions/separators.js";
import { escapeRegExp, globalCopyOf } from "../../text/characters.js";
import { MOST_PAGES_LEFT_OUT } from "./sheets.js";
import type { Page } from "./sheets.js";

export interface PageBreaks {
  /**
   * A pattern with the `g` flag. Its first group, if it has one, is the number of the page that
   * follows.
   */
  marker: RegExp | undefined;
  /** What that group holds for the first page, if the caller said so. */
  firstPage: number | undefined;
}

export function checkMarker(name: string, given: unknown): RegExp {
  if (isPattern(given)) {
    const marker =
      typeof given === "string" ? new RegExp(escapeRegExp(given), "g") : globalCopyOf(given);
    if (!marker.test("")) return marker;
  }
  throw invalid(name, "a string or a RegExp that does not match an empty text", given);
}

function numberAfter(match: RegExpMatchArray, current: number, firstPage: number): number {
  if (match[1] === undefined) return current + 1;
  const number = /^\s*\d+\s*$/.test(match[1]) ? Number(match[1]) + 1 - firstPage : NaN;
  if (number >= current && number <= current + MOST_PAGES_LEFT_OUT) return number;
  const least = current - 1 + firstPage;
  throw invalid(
    "The group of pageMarker",
    `a page number from ${least} to ${least + MOST_PAGES_LEFT_OUT}`,
    match[1],
  );
}

/** Gives `undefined` for a text without a page break. */
export function pagesIn(text: string, { marker, firstPage }: PageBreaks): Page[] | undefined {
  const matches = marker === undefined ? [] : [...text.matchAll(marker)];
  if (matches.length === 0 && !text.includes("\f")) return undefined;
  // A page 0 proves that the converter counts from there.
  firstPage ??= Number(matches[0]?.[1]) === 0 ? 0 : 1;
  const pages: Page[] = [];
  let number = 1;
  let start = 0;
  for (const match of [...matches, undefined]) {
    let stretch = text.slice(start, match?.index);
    if (start === 0 && match !== undefined && /^[^\S\f]*$/.test(stretch)) stretch = "";
    // A marker on a line of its own is removed together with that line's breaks.
    if (match !== matches[0]) stretch = stretch.replace(/^[ \t]*\r?\n/, "");
    if (match !== undefined) stretch = stretch.replace(/\r?\n[ \t]{0,80}$/, "");
    // What stands before the first numbered marker is on the page before it.
    if (match === matches[0] && match?.[1] !== undefined && !stretch.includes("\f"))
      number = Math.max(1, numberAfter(match, 1, firstPage) - 1);
    stretch.split(/(?:\r?\n)?\f/).forEach((part, index) => {
      if (index > 0) number++;
      const last = pages.at(-1);
      if (last?.number === number) last.text += `\n${part}`;
      else if (part !== "") pages.push({ number, text: part });
    });
    if (match === undefined) break;
    number = numberAfter(match, number, firstPage);
    start = match.index + match[0].length;
  }
  return pages;
}
