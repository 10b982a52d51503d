import { LINE_BREAK } from "../text/characters.js";

const TIME = String.raw`\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AaPp][Mm])?`;
const DATE = String.raw`\d{4}[-/.]\d\d[-/.]\d\d|\d{1,2}[-/.](?:\d{1,2}|[A-Z][a-z]{2})[-/.]\d{2,4}|(?:[A-Z][a-z]{2},? )?[A-Z][a-z]{2} [ \d]?\d(?:,? \d{4})?(?=,? ${TIME})`;

/** A date, a time or both, as the source of a RegExp. */
export const STAMP = String.raw`(?:(?:${DATE})(?:(?:[T :]|, )${TIME})?|${TIME})(?:Z|[+-]\d\d:?\d\d)?`;

/** Matches at the start of a line that has a blank line above it. */
export const AFTER_BLANK_LINE = String.raw`(?<=${LINE_BREAK}[ \t]{0,80}${LINE_BREAK})`;

// "Price: 45" or "**Unit price**: 45", but not "Caused by: …" or "ValueError: …" in a stack trace.
const FIELD = String.raw`(?!Caused by:|[\w.]{1,80}(?:Error|Exception):)[^\s:：][^:：.!?\r\n]{0,39}(?::\*{0,2}[ \t]|：)`;
// A block of one line with several words before its colon is a sentence: "The plan is this: wait."
const SENTENCE = String.raw`(?:[^\s:：]{1,20} ){3}.{0,1000}$(?!${LINE_BREAK}\S)`;

/**
 * The start of a record of labelled fields: a block whose first or second line is a field. Such a
 * block may hold lines that look like turns, log entries or mail headers. Each of those formats ranks
 * this separator above its own, so that a wrongly detected format cuts no record that fits.
 */
export const RECORD_START = lineStarting(
  String.raw`${AFTER_BLANK_LINE}(?!${SENTENCE})(?:\S.{0,200}${LINE_BREAK})?${FIELD}`,
);

/** A separator at the start of each line that `pattern` matches. */
export function lineStarting(pattern: string, flags = ""): RegExp {
  return new RegExp(`^(?=${pattern})`, `m${flags}`);
}
