// The marks of a heading, for every reader of text that may hold them. Each reader adds its own proof
// that a line with these marks is a heading, and no comment or rule.

/** The signs and the space in front of a heading such as `## Fees`, as the source of a RegExp. */
export const HASHES = String.raw`#{1,6}[ \t]`;
/** The same for a heading below the top level, which a comment in code seldom looks like. */
export const SUB_HASHES = `(?=##)${HASHES}`;
/** Matches a line that is a `#` heading with a title. */
export const HASH_HEADING = new RegExp(String.raw`^${HASHES}\s*\S`);
/** The same, below the top level. */
export const SUBHEADING = new RegExp(String.raw`^${SUB_HASHES}\s*\S`);

/** A row of at least `least` of `=` or of `-` below a title, as the source of a RegExp. */
export function underline(least = 3, most: number | "" = ""): string {
  return `(?:={${least},${most}}|-{${least},${most}})`;
}

/** The signs that reStructuredText underlines a title with, as the source of a RegExp. */
export const RST_UNDERLINE_SIGN = "[=\\-~^\"'`*+#]";
