const TIME = String.raw`\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AaPp][Mm])?`;
const DATE = String.raw`\d{4}[-/.]\d\d[-/.]\d\d|\d{1,2}[-/.](?:\d{1,2}|[A-Z][a-z]{2})[-/.]\d{2,4}|(?:[A-Z][a-z]{2},? )?[A-Z][a-z]{2} [ \d]?\d(?:,? \d{4})?(?=,? ${TIME})`;

/** A date, a time or both, as the source of a RegExp. */
export const STAMP = String.raw`(?:(?:${DATE})(?:(?:[T :]|, )${TIME})?|${TIME})(?:Z|[+-]\d\d:?\d\d)?`;

/** A separator at the start of each line that `pattern` matches. */
export function lineStarting(pattern: string, flags = ""): RegExp {
  return new RegExp(`^(?=${pattern})`, `m${flags}`);
}
