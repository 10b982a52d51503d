import { PARAGRAPHS } from "../incisions/separators.js";
import { asciidoc } from "./asciidoc.js";
import { csv } from "./csv.js";
import { mediawiki } from "./mediawiki.js";
import { subtitles } from "./subtitles.js";
import { CODE_FORMATS } from "./code/code.js";
import type { CodeLanguage } from "./code/languages.js";
import { dialogue } from "./dialogue.js";
import { email } from "./email.js";
import { html } from "./html/html.js";
import { latex } from "./latex.js";
import { logs } from "./logs.js";
import { markdown } from "./markdown/markdown.js";
import { rst } from "./rst.js";
import type { BuiltInFormat } from "./sample.js";

const plain: BuiltInFormat = {
  name: "plain",
  // A loader gives only the text of a PDF. ".txt" is left out, since that may be anything.
  extensions: "pdf",
  // What another format has to beat.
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
};

/** A format, or a language for one that is more exact than `"code"`. */
export type FormatChoice = keyof typeof FORMATS | "code";
export const FORMAT_CHOICES = ["code", ...Object.keys(FORMATS)] as FormatChoice[];

/** What `detectFormat` tells apart. */
export type FormatName = Exclude<FormatChoice, CodeLanguage>;

/** What `fromLanguage` takes. */
export type Language = CodeLanguage | "markdown" | "html" | "latex" | "rst";
export const LANGUAGES = [
  ...Object.keys(CODE_FORMATS),
  "markdown",
  "html",
  "latex",
  "rst",
] as Language[];
