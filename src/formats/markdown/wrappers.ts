// A model or an OCR service often wraps its whole answer, or each page, in a fence marked "markdown".
import { matchesAt, skipBlanks } from "../../text/characters.js";
import { FENCE_LINE, closesFence } from "../../text/fences.js";
import { linesOf, nextLine } from "../marks.js";

const WRAPPER = /(`{3,}|~{3,}) ?(?:markdown|md)[ \t]*[\r\n]/iy;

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
 * next wrapper.
 */
export function unwrapPages(text: string): Page[] {
  const whole = [{ fenceStart: undefined, start: 0, end: text.length }];
  if (!matchesAt(WRAPPER, text, skipBlanks(text, 0))) return whole;
  const pages: Page[] = [];
  let wrapper: string[] | undefined;
  let inner: string[] | undefined;
  let mayHaveClosed = false;
  for (const { start, first, content } of linesOf(text)) {
    const fence = FENCE_LINE.exec(content);
    if (fence === null) continue;
    const next = skipBlanks(text, first + content.length);
    if (wrapper === undefined) {
      wrapper = fence;
      pages.push({ fenceStart: start, start: nextLine(text, first), end: text.length });
    } else if (inner !== undefined) {
      if (closesFence(fence, inner)) inner = undefined;
    } else if (!closesFence(fence, wrapper)) {
      inner = fence;
    } else if (next === text.length || matchesAt(WRAPPER, text, next)) {
      pages[pages.length - 1].end = start;
      [wrapper, mayHaveClosed] = [undefined, false];
    } else {
      [inner, mayHaveClosed] = [fence, true];
    }
  }
  // An answer may break off without its closing fence. But if a bare fence may have closed the
  // wrapper before other text, that was an example at the top of an ordinary page.
  return mayHaveClosed ? whole : pages;
}
