import { PARAGRAPHS } from "../incisions/separators.js";
import { asciidoc } from "./asciidoc.js";
import { csv } from "./csv/csv.js";
import { mediawiki } from "./mediawiki.js";
import { subtitles } from "./subtitles.js";
import { CODE_FORMATS } from "./code/code.js";
import type { CodeLanguage } from "./code/languages.js";
import { dialogue } from "./dialogue.js";
import { diff } from "./diff.js";
import { email } from "./email.js";
import { html } from "./html/html.js";
import { latex } from "./latex.js";
import { logs } from "./logs.js";
import { markdown } from "./markdown/markdown.js";
import { rst } from "./rst.js";
import type { BuiltInFormat } from "./sample.js";

const plain: BuiltInFormat = {
  name: "plain",
  // A source that ends in ".pdf" is the text that a loader extracted. ".txt" is not listed, since
  // such a file may hold any format.
  extensions: "pdf",
  // Plain text wins unless another format scores higher than this.
  score: () => 0.3,
  separators: [PARAGRAPHS],
};

/** Of two formats with the same score, the earlier wins. */
export const FORMATS = {
  plain,
  ...CODE_FORMATS,
  markdown,
  html,
  latex,
  subtitles,
  logs,
  dialogue,
  email,
  rst,
  asciidoc,
  mediawiki,
  csv,
  diff,
};

const ALIASES = {
  javascript: "js",
  jsx: "js",
  typescript: "ts",
  tsx: "ts",
  vue: "html",
  svelte: "html",
} as const;
type Alias = keyof typeof ALIASES;

export function formatNamed(name: keyof typeof FORMATS | Alias): BuiltInFormat {
  return FORMATS[name in ALIASES ? ALIASES[name as Alias] : (name as keyof typeof FORMATS)];
}

/**
 * What `detectFormat` tells apart.
 *
 * @useDeclaredType
 */
export type FormatName = Exclude<keyof typeof FORMATS, CodeLanguage> | "code";
export const FORMAT_NAMES = ["code", ...Object.keys(FORMATS)];

/** A format, or a language for one that is more exact than `"code"`. */
export type FormatChoice = FormatName | Language;
export const FORMAT_CHOICES = [...FORMAT_NAMES, ...Object.keys(ALIASES)] as FormatChoice[];

const MARKUP_LANGUAGES = ["markdown", "html", "latex", "rst", "diff"] as const;

/**
 * What `fromLanguage` takes.
 *
 * @useDeclaredType
 */
export type Language = CodeLanguage | Alias | (typeof MARKUP_LANGUAGES)[number];
export const LANGUAGES = [
  ...Object.keys(CODE_FORMATS),
  ...MARKUP_LANGUAGES,
  ...Object.keys(ALIASES),
] as Language[];
