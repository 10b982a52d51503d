import type { Format } from "../incisions/format.js";
import { PARAGRAPHS } from "../incisions/separators.js";
import { codeFormat } from "./code/reader.js";
import { dialogue } from "./dialogue.js";
import { email } from "./email.js";
import { html } from "./html/reader.js";
import { SYNTAXES } from "./code/languages.js";
import type { CodeLanguage } from "./code/languages.js";
import { latex } from "./latex.js";
import { logs } from "./logs.js";
import { markdown } from "./markdown/reader.js";
import { rst } from "./rst.js";

const plain: Format = { separators: [PARAGRAPHS] };

const TEXT_FORMATS = { markdown, html, latex, dialogue, logs, email, plain };

/** What `detectFormat` tells apart. */
export type FormatName = keyof typeof TEXT_FORMATS | "code";

/** What `fromLanguage` takes. */
export type Language = CodeLanguage | "markdown" | "html" | "latex" | "rst";

/** A format, or a language for one that is more exact than `"code"`. */
export type FormatChoice = FormatName | Language;

export interface NamedFormat extends Format {
  name: FormatName;
  /** What picks exactly this format. */
  choice: FormatChoice;
}

export const FORMATS = Object.fromEntries([
  ...Object.entries(TEXT_FORMATS).map(([name, format]) => [
    name,
    { ...format, name, choice: name },
  ]),
  ...Object.entries(SYNTAXES).map(([language, syntax]) => [
    language,
    { ...codeFormat(syntax), name: "code", choice: language },
  ]),
  ["rst", { ...rst, name: "plain", choice: "rst" }],
]) as Record<Exclude<FormatChoice, "code">, NamedFormat>;

export const LANGUAGES = [
  ...Object.keys(SYNTAXES),
  "markdown",
  "html",
  "latex",
  "rst",
] as Language[];
export const FORMAT_CHOICES = ["code", ...Object.keys(FORMATS)] as FormatChoice[];
