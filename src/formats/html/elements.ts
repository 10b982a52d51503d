import { BLOCK } from "../levels.js";

/** Blocks inside a table or `pre` rank below all others. */
export const INNER_BLOCK = BLOCK / 2;

function names(list: string): Set<string> {
  return new Set(list.split(" "));
}

/** Any other element, and so any of XML's, is a block. */
export const INLINE_ELEMENTS = names(
  "a abbr b bdi bdo big br cite code data del dfn em font i img input ins kbd label mark q rp rt " +
    "ruby s samp small span strike strong sub sup time tt u var wbr",
);

export const VOID_ELEMENTS = names(
  "area base br col embed hr img input link meta param source track wbr",
);

/** Their text is cut between lines, or as code. */
export const LITERAL_ELEMENTS = names("pre script style textarea");

const SIBLINGS = [names("li"), names("dt dd"), names("td th"), names("option")];
const TABLE_SECTIONS = names("thead tbody tfoot");

/** Whether a start tag `next` ends the element `open`, whose end tag HTML lets a page leave out. */
export function endsImplicitly(open: string, next: string): boolean {
  if (open === "p") return !INLINE_ELEMENTS.has(next);
  const isInRow = open === "td" || open === "th" || open === "tr";
  if (TABLE_SECTIONS.has(next)) return isInRow || TABLE_SECTIONS.has(open);
  if (next === "tr") return isInRow;
  return SIBLINGS.some((group) => group.has(open) && group.has(next));
}
