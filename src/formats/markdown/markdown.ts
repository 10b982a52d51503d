import { CODE_FORMATS } from "../code/code.js";
import { LIST_ITEM } from "../code/signs.js";
import { isBetweenBlocks } from "../levels.js";
import { confidence, countIn } from "../sample.js";
import type { BuiltInFormat, Sample } from "../sample.js";
import { markdownIncisions } from "./reader.js";

const HEADING = /^#{1,6} +\S/;
const SUBHEADING = /^#{2,6} +\S/;
const UNDERLINE = /^(?:={3,}|-{3,})$/;
const TABLE_RULE = /^\|(?: ?:?-+:? ?\|)+$/;
const MARKUP =
  /\[[^[\]]+\](?:\([^()\s]+[ )]|\[[^[\]]*\])|^\[[^[\]]+\]: \S|(?:^|\s)\*\*\w[^*]*\*\*|(?:^|[\s(])`[^`'\s][^`']*`(?!`)|^\|? ?:?-{3,}:? ?\|/;

function score(sample: Sample): number {
  const { size, fences } = sample;
  const [headings, subheadings] = [sample.count(HEADING), sample.count(SUBHEADING)];
  // Comments come in runs and in all shapes, and headings stand alone.
  const areHeadings =
    headings > 0.8 * sample.hashes.length &&
    sample.hashRuns <= headings / 8 &&
    (headings <= 0.6 * size || subheadings > 0 || size === 1);
  const rows = sample.count(TABLE_RULE) > 0 ? sample.count(/^\|.*\|$/) / 2 : 0;
  const marks =
    rows +
    3 * fences +
    (sample.hasFrontMatter ? 2 : 0) +
    (areHeadings ? 1.5 * (headings + subheadings) : 0) +
    countIn(sample.others, MARKUP);
  // Plain text has underlines and lists too, so they decide only for a short text.
  const hints = Math.min(sample.count(UNDERLINE), 2) + Math.min(sample.count(LIST_ITEM), 3) / 4;
  const isFencedOff = fences > 0 && sample.code.length < size / 4;
  const doubt = isFencedOff ? 0 : Math.min(sample.scoreOf(CODE_FORMATS.js), 1) ** 2;
  return (
    Math.max(confidence(marks, 1.5 + size / 40), confidence(marks + hints, 1 + size / 3)) *
    (1 - doubt)
  );
}

export const markdown: BuiltInFormat = {
  name: "markdown",
  extensions: "md markdown mdx mdown",
  signs: [HEADING, LIST_ITEM],
  score,
  incisions: markdownIncisions,
  isBetweenBlocks,
  hasHeadings: true,
  keepsIndentation: true,
};
