import { detecting } from "../formats/detect.js";
import { FORMAT_CHOICES } from "../formats/formats.js";
import type { FormatChoice } from "../formats/formats.js";
import { PROSE } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { checkChoice } from "../core/checks.js";
import { BUILT_IN, CLASS_OPTIONS } from "./fields.js";
import type { ClassOptions } from "./fields.js";
import { SegmentingTextSplitter } from "./segmenting-text-splitter.js";
import type { SegmentingTextSplitterParams } from "./segmenting-text-splitter.js";

export interface AdaptiveTextSplitterParams extends SegmentingTextSplitterParams {
  /** A format or a language for every document. Default: found for each one. */
  format?: FormatChoice;
}

function checkFormat(format: unknown): FormatChoice | undefined {
  return format === undefined || format === null
    ? undefined
    : checkChoice("format", format, FORMAT_CHOICES);
}

/** Picks a format for each document, from its source's extension or its content. */
export class AdaptiveTextSplitter
  extends SegmentingTextSplitter
  implements AdaptiveTextSplitterParams
{
  /** @internal */
  static readonly [BUILT_IN] = true;

  static override lc_name(): string {
    return "AdaptiveTextSplitter";
  }

  format?: FormatChoice;

  constructor(fields?: Partial<AdaptiveTextSplitterParams>) {
    super(fields);
    this.format = checkFormat(fields?.format);
  }

  protected getSeparators(): Separator[] {
    return [PROSE];
  }

  /** @internal */
  [CLASS_OPTIONS](): ClassOptions {
    return { formats: detecting(checkFormat(this.format)) };
  }
}
