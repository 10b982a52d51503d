import { OWN_OPTIONS } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import {
  RecursiveCharacterTextSplitter,
  setLanguage,
} from "./recursive-character-text-splitter.js";

/** The options of `MarkdownTextSplitter`. */
export type MarkdownTextSplitterParams = SegmentingTextSplitterParams;
/** The options of `LatexTextSplitter`. */
export type LatexTextSplitterParams = SegmentingTextSplitterParams;
/** The options of `HtmlTextSplitter`. */
export type HtmlTextSplitterParams = SegmentingTextSplitterParams;

/**
 * Cuts Markdown at headings, then blocks. Fences, tables and links that fit stay whole.
 *
 * @example
 * ```ts
 * import { MarkdownTextSplitter } from "segmenting-text-splitters";
 *
 * const [chunk] = await new MarkdownTextSplitter().splitChunks("# Fees\n\nPay at the office.");
 * chunk.headings; // "Fees"
 * ```
 */
export class MarkdownTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [OWN_OPTIONS] = [];

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<MarkdownTextSplitterParams>) {
    super(fields);
    setLanguage(this, "markdown");
  }
}

/**
 * Cuts LaTeX at sections, then paragraphs and environments. Formulas that fit stay whole.
 *
 * @example
 * ```ts
 * import { LatexTextSplitter } from "segmenting-text-splitters";
 *
 * const [chunk] = await new LatexTextSplitter().splitChunks("\\section{Fees}\nPay at the office.");
 * chunk.headings; // "Fees"
 * ```
 */
export class LatexTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [OWN_OPTIONS] = [];

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<LatexTextSplitterParams>) {
    super(fields);
    setLanguage(this, "latex");
  }
}

/**
 * Cuts HTML or XML at headings, then elements by nesting. Tags that fit stay whole.
 *
 * @example
 * ```ts
 * import { HtmlTextSplitter } from "segmenting-text-splitters";
 *
 * const [chunk] = await new HtmlTextSplitter().splitChunks("<h1>Fees</h1><p>Pay at the office.</p>");
 * chunk.headings; // "Fees"
 * ```
 */
export class HtmlTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal */
  static override readonly [OWN_OPTIONS] = [];

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<HtmlTextSplitterParams>) {
    super(fields);
    setLanguage(this, "html");
  }
}
