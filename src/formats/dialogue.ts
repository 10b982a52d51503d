import type { Format } from "../incisions/format.js";
import { STAMP, lineStarting } from "./stamps.js";

const NAME = String.raw`\p{L}[\p{L}\p{M}\p{N}.'’_\-]{0,30}(?: (?:[\p{Lu}\p{N}][\p{L}\p{M}\p{N}.'’\-]{0,30}|de|van|von)){0,3}`;
const LEADING_STAMP = String.raw`[\[(]?${STAMP}[\])]?`;
const ASIDE = String.raw` ?[\[(][^\])\r\n]{1,40}[\])]| ${STAMP}`;

/** `[10:02] Ann (laughing): `, with the name as group 1 or, for `<ann>`, group 2. Needs the u flag. */
export const TURN = String.raw`[ \t]{0,8}(?:${LEADING_STAMP}\s{0,4}(?:[\-–] )?)?(?:(?:\*\*)?(${NAME})(?:${ASIDE})?(?:\*\*)?(?::(?:\*\*)?(?:\s|$)|：)|(?<=\d\]? )<([^<>\s]{1,30})> )`;

// A time stamp on a line of its own belongs to the turn below it.
const AFTER_STAMP_LINE = String.raw`(?<!^${LEADING_STAMP}[ \t]*(?:\r\n?|\n))`;

export const dialogue: Format = {
  separators: [lineStarting(AFTER_STAMP_LINE + TURN, "u")],
};
