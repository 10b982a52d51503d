import {
  RecursiveCharacterTextSplitter as LangChainSplitter,
  SupportedTextSplitterLanguages,
} from "@langchain/textsplitters";
import { FORMATS, LANGUAGES } from "../formats/formats.js";
import type { Language } from "../formats/formats.js";
import { PROSE, checkSeparators } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { show } from "../core/checks.js";
import type { ClassOptions, SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";
import { CLASS_OPTIONS, SegmentingTextSplitter } from "./segmenting-text-splitter.js";

export interface RecursiveCharacterTextSplitterParams extends SegmentingTextSplitterParams {
  separators: Separator[];
}

type Fields = Partial<RecursiveCharacterTextSplitterParams>;

const LANGUAGE = Symbol("language");
const LANGCHAIN_SEPARATORS = ["\n\n", "\n", " ", ""];

function checkLanguage(language: Language): Language {
  if (LANGUAGES.includes(language)) return language;
  const name = typeof language === "string" ? language : show(language);
  throw new TypeError(
    `Language ${name} is not supported: language must be one of ${LANGUAGES.join(", ")}.`,
  );
}

/** The options of a splitter for one language. As in LangChain, it ignores `separators`. */
export function withLanguage(language: Language, fields: Fields | undefined): Fields {
  return Object.assign({ [LANGUAGE]: checkLanguage(language) }, fields, { separators: undefined });
}

/** Cuts prose at paragraphs, sentences, lines, clauses and words, or at the separators given. */
export class RecursiveCharacterTextSplitter
  extends SegmentingTextSplitter
  implements RecursiveCharacterTextSplitterParams
{
  static override lc_name(): string {
    return "RecursiveCharacterTextSplitter";
  }

  /** Cuts by the structure of a language, so that a definition that fits stays whole. */
  static fromLanguage(
    language: Language,
    options?: Partial<RecursiveCharacterTextSplitterParams>,
  ): RecursiveCharacterTextSplitter {
    return new RecursiveCharacterTextSplitter(withLanguage(language, options));
  }

  /** LangChain's list for a language that it knows, and its default list for the others. */
  static getSeparatorsForLanguage(language: Language): string[] {
    const known = SupportedTextSplitterLanguages.find((name) => name === language);
    if (known !== undefined) return LangChainSplitter.getSeparatorsForLanguage(known);
    checkLanguage(language);
    return [...LANGCHAIN_SEPARATORS];
  }

  /** Reads as LangChain's list until it is given or changed; only then is it used. */
  separators: Separator[];
  /** The array that stands for "none given", and what it held. */
  readonly #standIn: Separator[];
  readonly #standInItems: Separator[];
  readonly #language: Language | undefined;

  constructor(fields?: Partial<RecursiveCharacterTextSplitterParams>) {
    super(fields);
    this.#language = (fields as { [LANGUAGE]?: Language } | undefined)?.[LANGUAGE];
    this.#standInItems = this.#language
      ? RecursiveCharacterTextSplitter.getSeparatorsForLanguage(this.#language)
      : LANGCHAIN_SEPARATORS;
    this.#standIn = [...this.#standInItems];
    this.separators = fields?.separators ?? this.#standIn;
    checkSeparators(this.separators);
  }

  protected getSeparators(): Separator[] {
    return this.#hasOwnSeparators() ? this.separators : [PROSE];
  }

  /** @internal */
  protected override [CLASS_OPTIONS](): ClassOptions {
    const language = this.#language;
    return language === undefined || this.#hasOwnSeparators()
      ? {}
      : { formats: { of: () => FORMATS[language] } };
  }

  #hasOwnSeparators(): boolean {
    const items = this.#standInItems;
    const { separators } = this;
    if (separators !== this.#standIn || separators.length !== items.length) return true;
    return separators.some((separator, index) => separator !== items[index]);
  }
}
