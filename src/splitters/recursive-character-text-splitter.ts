import { SupportedTextSplitterLanguages } from "@langchain/textsplitters";
import type { Formats } from "../chunking/options.js";
import { show } from "../core/checks.js";
import { LANGUAGES, formatNamed } from "../formats/formats.js";
import type { Language } from "../formats/formats.js";
import { builtInOf, checkSeparators } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { CLASS_RULES, LANGCHAIN_SEPARATORS, indexOfRun, withLadder } from "./class-rules.js";
import type { ClassRules } from "./class-rules.js";
import { OWN_OPTIONS } from "./fields.js";
import { warnOfIdle } from "./mistakes.js";
import { LangChainRecursive } from "./overrides/overrides.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

/** The options of `RecursiveCharacterTextSplitter`. */
export interface RecursiveCharacterTextSplitterParams extends SegmentingTextSplitterParams {
  /**
   * Where to cut, best place first. Default `["\n\n", "\n", " ", ""]`. If your list contains these
   * four side by side, they also bring cuts at sentences and clauses.
   */
  separators: Separator[];
}

/** Holds the default list and the format of a splitter for one language. */
const LANGUAGE_RULES = Symbol("languageRules");

function separatorsFor(language: Language): string[] {
  if (!LANGUAGES.includes(language)) {
    const name = typeof language === "string" ? language : show(language);
    throw new TypeError(
      `Language ${name} is not supported: language must be one of ${LANGUAGES.join(", ")}.`,
    );
  }
  const known = SupportedTextSplitterLanguages.find((name) => name === language);
  return known ? LangChainRecursive.getSeparatorsForLanguage(known) : [...LANGCHAIN_SEPARATORS];
}

/**
 * Sets a new splitter up for a language. As in LangChain, that replaces the `separators` that it
 * was given.
 */
export function setLanguage(splitter: RecursiveCharacterTextSplitter, language: Language): void {
  const ladderList = separatorsFor(language);
  splitter[LANGUAGE_RULES] = { ladderList, formats: { of: () => formatNamed(language) } };
  splitter.separators = [...ladderList];
}

/** This is outside the class, because esbuild renames a class whose body refers to its own name. */
function createFor(
  language: Language,
  fields: Partial<RecursiveCharacterTextSplitterParams> | undefined,
): RecursiveCharacterTextSplitter {
  const splitter = new RecursiveCharacterTextSplitter({ ...fields, separators: undefined });
  setLanguage(splitter, language);
  if (fields?.separators)
    warnOfIdle(splitter, "separators", "RecursiveCharacterTextSplitter without fromLanguage");
  return splitter;
}

/**
 * Cuts prose at paragraphs, lines, sentences, clauses and words, or at the separators given.
 *
 * @example
 * ```ts
 * import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
 *
 * const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 20, chunkOverlap: 0 });
 * await splitter.splitText("Rain fell all day. We stayed in."); // ["Rain fell all day.", "We stayed in."]
 * ```
 */
export class RecursiveCharacterTextSplitter
  extends SegmentingTextSplitter
  implements RecursiveCharacterTextSplitterParams
{
  /** @internal */
  static readonly [OWN_OPTIONS]: string[] = ["separators"];

  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "RecursiveCharacterTextSplitter";
  }

  /** Makes a splitter that cuts by the structure of a language, so that a definition that fits stays whole. */
  static fromLanguage(
    language: Language,
    options?: Partial<RecursiveCharacterTextSplitterParams>,
  ): RecursiveCharacterTextSplitter {
    return createFor(language, options);
  }

  /** Gives LangChain's list for a language that it knows, and its default list for the others. */
  static getSeparatorsForLanguage(language: Language): string[] {
    return separatorsFor(language);
  }

  /**
   * Where to cut, best place first. Default: LangChain's list for this class. You can add
   * separators before or after that list, and keep the cuts at sentences and by the class's format.
   */
  separators: Separator[];
  /** @internal */
  [LANGUAGE_RULES]?: { ladderList: string[]; formats: Formats };

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<RecursiveCharacterTextSplitterParams>) {
    super(fields);
    this.separators = fields?.separators ?? [...LANGCHAIN_SEPARATORS];
    checkSeparators(this.separators);
  }

  /** Gives `separators`, with one entry for the prose ladder in place of the default list. */
  protected getSeparators(): Separator[] {
    return withLadder(this.separators, this[CLASS_RULES]().ladderList);
  }

  /** @internal */
  [CLASS_RULES](): ClassRules {
    const { separators, [LANGUAGE_RULES]: language } = this;
    const keepsLanguage =
      language !== undefined &&
      Array.isArray(separators) &&
      (indexOfRun(separators, language.ladderList) >= 0 ||
        separators.some((separator) => builtInOf(separator) === "prose"));
    // LangChain goes on with single characters after the last separator of any list.
    return {
      fallsBack: true,
      ...(keepsLanguage ? language : { ladderList: LANGCHAIN_SEPARATORS }),
    };
  }
}
