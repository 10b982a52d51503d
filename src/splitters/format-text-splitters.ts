import { BUILT_IN } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";
import {
  RecursiveCharacterTextSplitter,
  withLanguage,
} from "./recursive-character-text-splitter.js";

export type MarkdownTextSplitterParams = SegmentingTextSplitterParams;
export type LatexTextSplitterParams = SegmentingTextSplitterParams;
export type HtmlTextSplitterParams = SegmentingTextSplitterParams;

/** Cuts at headings, then blocks. Fences, tables and links that fit stay whole. */
export class MarkdownTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [BUILT_IN] = true;

  constructor(fields?: Partial<MarkdownTextSplitterParams>) {
    super(withLanguage("markdown", fields));
  }
}

/** Cuts at sections, then paragraphs and environments. Formulas that fit stay whole. */
export class LatexTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [BUILT_IN] = true;

  constructor(fields?: Partial<LatexTextSplitterParams>) {
    super(withLanguage("latex", fields));
  }
}

/** Cuts HTML or XML at headings, then elements by nesting. Tags that fit stay whole. */
export class HtmlTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [BUILT_IN] = true;

  constructor(fields?: Partial<HtmlTextSplitterParams>) {
    super(withLanguage("html", fields));
  }
}
