import { BLOCK, INLINE_EDGE } from "../../incisions/levels.js";

/** Blocks inside a table or `pre` rank below all others. */
export const INNER_BLOCK = BLOCK / 2;
/** The edge of a tag, an entity or a comment inside a line of text. */
export const MARKUP_EDGE = INLINE_EDGE - 1;

function names(list: string): Set<string> {
  return new Set(list.split(" "));
}

/** What HTML defines as blocks. An element in neither list is a block unless it stands in a sentence. */
export const BLOCK_ELEMENTS = names(
  "address article aside blockquote body caption center dd details dialog div dl dt fieldset " +
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main " +
    "menu nav ol option p pre script section style summary table tbody td textarea tfoot th " +
    "thead tr ul",
);

export const INLINE_ELEMENTS = names(
  "a abbr b bdi bdo big br cite code data del dfn em font i img input ins kbd label mark q rp rt " +
    "ruby s samp small span strike strong sub sup time tt u var wbr",
);

export const VOID_ELEMENTS = names(
  "area base br col embed hr img input link meta param source track wbr",
);

/** The elements whose text is cut between lines, or as code. */
export const LITERAL_ELEMENTS = names("pre script style textarea");

const SIBLINGS = [names("li"), names("dt dd"), names("td th"), names("option")];
const TABLE_SECTIONS = names("thead tbody tfoot");

/** Whether a start tag `next` ends the element `open`, whose end tag HTML lets a page leave out. */
export function endsImplicitly(open: string, next: string): boolean {
  if (open === "p") return BLOCK_ELEMENTS.has(next);
  const isInRow = open === "td" || open === "th" || open === "tr";
  if (TABLE_SECTIONS.has(next)) return isInRow || TABLE_SECTIONS.has(open);
  if (next === "tr") return isInRow;
  return SIBLINGS.some((group) => group.has(open) && group.has(next));
}
