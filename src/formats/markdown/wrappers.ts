// A model or an OCR service often wraps its whole answer, or each page, in a fence marked "markdown".
import { matchesAt, skipBlanks } from "../../text/characters.js";
import { FENCE_LINE, WRAPPER_FENCE, closesFence } from "../../text/fences.js";
import { HASH_HEADING } from "../../text/heading-marks.js";
import { linesOf, nextLine } from "../marks.js";

/** A stretch that is to be read as Markdown. */
export interface Page {
  /** Where the opening fence around it starts, if it has one. */
  fenceStart: number | undefined;
  start: number;
  end: number;
}

/**
 * The contents of the fences that wrap all of a text, or else the whole text. Models nest fences of
 * the same length, so a bare fence closes the wrapper only at the end of the text, or above the
 * next wrapper. Any other must look like the start of a listing. If it does not, it has closed an
 * example at the top of an ordinary page.
 */
export function unwrapPages(text: string): Page[] {
  const whole = [{ fenceStart: undefined, start: 0, end: text.length }];
  if (!matchesAt(WRAPPER_FENCE, text, skipBlanks(text, 0))) return whole;
  const pages: Page[] = [];
  let wrapper: string[] | undefined;
  let inner: string[] | undefined;
  let mayHaveClosed = false;
  let above = "";
  for (const { start, first, content, followsBlank } of linesOf(text)) {
    const fence = FENCE_LINE.exec(content);
    const standsApart = followsBlank || above.endsWith(":");
    above = content;
    if (fence === null) continue;
    const next = skipBlanks(text, first + content.length);
    if (wrapper === undefined) {
      wrapper = fence;
      pages.push({ fenceStart: start, start: nextLine(text, first), end: text.length });
    } else if (inner !== undefined) {
      if (!closesFence(fence, inner)) continue;
      // A listing does not end in a blank line, but the text above the next listing does.
      if (followsBlank && closesFence(inner, wrapper)) return whole;
      inner = undefined;
    } else if (!closesFence(fence, wrapper)) {
      inner = fence;
    } else if (next === text.length || matchesAt(WRAPPER_FENCE, text, next)) {
      pages[pages.length - 1].end = start;
      [wrapper, mayHaveClosed] = [undefined, false];
    } else {
      const below = nextLine(text, first);
      const firstLine = text.slice(below, nextLine(text, below));
      if (firstLine.trim() === "" || (!standsApart && HASH_HEADING.test(firstLine))) return whole;
      [inner, mayHaveClosed] = [fence, true];
    }
  }
  // An answer may break off without its closing fence. But if a bare fence may have closed the
  // wrapper before other text, that was an example at the top of an ordinary page.
  return mayHaveClosed ? whole : pages;
}
