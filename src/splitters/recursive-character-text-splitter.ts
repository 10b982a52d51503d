import { SupportedTextSplitterLanguages } from "@langchain/textsplitters";
import { LANGUAGES, formatNamed } from "../formats/formats.js";
import type { Language } from "../formats/formats.js";
import { PROSE, checkSeparators } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { show } from "../core/checks.js";
import { BUILT_IN, CLASS_OPTIONS } from "./fields.js";
import type { ClassOptions } from "./fields.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";
import {
  BY_LANGCHAIN,
  LANGCHAIN_SEPARATORS,
  LangChainRecursive,
  asStrings,
} from "./langchain-algorithm.js";
import type { Steps } from "./langchain-algorithm.js";

export interface RecursiveCharacterTextSplitterParams extends SegmentingTextSplitterParams {
  separators: Separator[];
}

type Fields = Partial<RecursiveCharacterTextSplitterParams>;

const LANGUAGE = Symbol("language");
const DEFAULTS = Symbol("defaults");

/** What a splitter that was given no separators cuts by. */
interface Defaults {
  formats: ClassOptions["formats"];
  /** The array that stands for "none given", and what it held. */
  standIn: Separator[];
  items: Separator[];
}

function separatorsFor(language: Language | undefined): string[] {
  const known = SupportedTextSplitterLanguages.find((name) => name === language);
  return known ? LangChainRecursive.getSeparatorsForLanguage(known) : [...LANGCHAIN_SEPARATORS];
}

function areOwn(separators: Separator[], { standIn, items }: Defaults): boolean {
  if (separators !== standIn || separators.length !== items.length) return true;
  return separators.some((separator, index) => separator !== items[index]);
}

/** Outside the class, because the build renames a class that names itself. */
function create(fields: Fields): RecursiveCharacterTextSplitter {
  return new RecursiveCharacterTextSplitter(fields);
}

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
  /** @internal */
  static readonly [BUILT_IN] = true;

  static override lc_name(): string {
    return "RecursiveCharacterTextSplitter";
  }

  /** Cuts by the structure of a language, so that a definition that fits stays whole. */
  static fromLanguage(
    language: Language,
    options?: Partial<RecursiveCharacterTextSplitterParams>,
  ): RecursiveCharacterTextSplitter {
    return create(withLanguage(language, options));
  }

  /** LangChain's list for a language that it knows, and its default list for the others. */
  static getSeparatorsForLanguage(language: Language): string[] {
    return separatorsFor(checkLanguage(language));
  }

  /** Reads as LangChain's list until it is given or changed; only then is it used. */
  separators: Separator[];
  /** @internal */
  private readonly [DEFAULTS]: Defaults;

  constructor(fields?: Partial<RecursiveCharacterTextSplitterParams>) {
    super(fields);
    const language = (fields as { [LANGUAGE]?: Language } | undefined)?.[LANGUAGE];
    const items = separatorsFor(language);
    this[DEFAULTS] = {
      formats: language && { of: () => formatNamed(language) },
      standIn: [...items],
      items,
    };
    this.separators = fields?.separators ?? this[DEFAULTS].standIn;
    checkSeparators(this.separators);
  }

  protected getSeparators(): Separator[] {
    return areOwn(this.separators, this[DEFAULTS]) ? this.separators : [PROSE];
  }

  /** @internal */
  [BY_LANGCHAIN](text: string, steps: Steps): Promise<string[]> {
    const own = this.getSeparators().flatMap((given) =>
      given === PROSE ? this.separators : given,
    );
    return steps._splitText(text, asStrings(own));
  }

  /** @internal */
  [CLASS_OPTIONS](): ClassOptions {
    return areOwn(this.separators, this[DEFAULTS]) ? {} : { formats: this[DEFAULTS].formats };
  }
}
