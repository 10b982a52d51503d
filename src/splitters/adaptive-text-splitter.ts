import { detecting } from "../formats/detect.js";
import { FORMAT_CHOICES } from "../formats/formats.js";
import type { FormatChoice } from "../formats/formats.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { checkChoice } from "../core/checks.js";
import { CLASS_RULES } from "./class-rules.js";
import type { ClassRules } from "./class-rules.js";
import { OWN_OPTIONS } from "./fields.js";
import type { SegmentingTextSplitterParams } from "./params.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";

/** The options of `AdaptiveTextSplitter`. */
export interface AdaptiveTextSplitterParams extends SegmentingTextSplitterParams {
  /** A format or a language for every document. Default: found for each one. */
  format?: FormatChoice;
}

function checkFormat(format: unknown): FormatChoice | undefined {
  return format === undefined || format === null
    ? undefined
    : checkChoice("format", format, FORMAT_CHOICES);
}

/**
 * Picks a format for each Document, from its source's extension or its content.
 *
 * @example
 * ```ts
 * import { AdaptiveTextSplitter } from "segmenting-text-splitters";
 *
 * const [chunk] = await new AdaptiveTextSplitter().createDocuments(["# Fees\n\nPay at the office."]);
 * chunk.metadata.format; // "markdown"
 * ```
 */
export class AdaptiveTextSplitter
  extends SegmentingTextSplitter
  implements AdaptiveTextSplitterParams
{
  /** @internal */
  static readonly [OWN_OPTIONS] = ["format"];

  /** The name under which LangChain traces this class. */
  static override lc_name(): string {
    return "AdaptiveTextSplitter";
  }

  /** A format or a language for every Document. Default: found for each one. */
  format?: FormatChoice;

  /** Checks the options. A bad one throws an error that names it and its value. */
  constructor(fields?: Partial<AdaptiveTextSplitterParams>) {
    super(fields);
    this.format = checkFormat(fields?.format);
  }

  /** Gives the entry for the prose ladder, which every format falls back on. */
  protected getSeparators(): Separator[] {
    return [PROSE];
  }

  /** @internal */
  [CLASS_RULES](): ClassRules {
    return { formats: detecting(checkFormat(this.format)) };
  }
}
