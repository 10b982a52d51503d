// Warnings for options that can have no effect on the class that was given them.
import type { Plan } from "../chunking/plan.js";
import { OWN_OPTIONS } from "./fields.js";
import { warnOnce } from "../core/warnings.js";

const WITH_HEADINGS = "MarkdownTextSplitter, HtmlTextSplitter or AdaptiveTextSplitter";

/** The class that takes each option that is not shared. */
const CLASS_OF = {
  separator: "CharacterTextSplitter",
  separators: "RecursiveCharacterTextSplitter",
  format: "AdaptiveTextSplitter",
  embeddings: "SemanticTextSplitter",
  allowedSpecial: "TokenTextSplitter",
  disallowedSpecial: "TokenTextSplitter",
};

export function warnOfIdle(splitter: object, option: string, advice: string): void {
  const { name } = splitter.constructor;
  warnOnce(splitter, option, `${option} has no effect on this ${name}. Use ${advice}.`);
}

/** Warns of the options that belong to another of our classes. */
export function warnOfForeignOptions(splitter: object, given: object): void {
  const type = splitter.constructor;
  if (!Object.hasOwn(type, OWN_OPTIONS)) return;
  const own = Reflect.get(type, OWN_OPTIONS) as string[];
  for (const [option, advice] of Object.entries(CLASS_OF))
    if (!own.includes(option) && (Reflect.get(given, option) ?? null) !== null)
      warnOfIdle(splitter, option, advice);
}

/** Warns of the shared options that need headings or paragraphs, if the splitter finds none. */
export function warnOfIdleOptions(splitter: object, plan: Plan): void {
  if (!plan.overlapAcrossParagraphs && plan.cutsTokenWindows)
    warnOfIdle(
      splitter,
      "overlapAcrossParagraphs",
      "RecursiveCharacterTextSplitter with encodingName",
    );
  const needsHeadings =
    plan.prependContext || plan.splitAtHeadings > 0 || plan.headingKeys.length > 0;
  if (!needsHeadings || plan.parser !== undefined || plan.formats?.isReported) return;
  const format = plan.formats?.of("");
  if (plan.splitAtHeadings > 0 && !format?.hasHeadings)
    warnOfIdle(splitter, "splitAtHeadings", WITH_HEADINGS);
  if (format !== undefined) return;
  if (plan.headingKeys.length > 0) warnOfIdle(splitter, "headingKeys", WITH_HEADINGS);
  if (plan.prependContext) warnOfIdle(splitter, "prependContext", WITH_HEADINGS);
}
