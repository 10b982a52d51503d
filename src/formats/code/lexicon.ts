import type { Syntax } from "./languages.js";

export const OPENERS = "([{";
export const CLOSERS = ")]}";

/** A syntax, compiled. A token is a comment (group 1), a literal (group 2) or one character. */
export interface Lexicon {
  syntax: Syntax;
  token: RegExp;
  comment: RegExp;
  decorator: RegExp | undefined;
  closer: RegExp | undefined;
  divider: RegExp | undefined;
}

// Punctuation that tells the reader nothing is no token, which saves many matches: a
// separator at the end of its line, and both parentheses around one word or none.
const NOT_IDLE = String.raw`(?<![;,](?=[\r\n])|\((?=[\w.]{0,30}\))|\([\w.]{0,30}\))`;

const LEXICONS = new Map<Syntax, Lexicon>();

function anyOf(patterns: RegExp[]): string {
  return patterns.map(({ source }) => source).join("|") || "(?!)";
}

function sticky(pattern?: RegExp): RegExp | undefined {
  return pattern && new RegExp(pattern, pattern.flags + "y");
}

export function lexiconOf(syntax: Syntax): Lexicon {
  let lexicon = LEXICONS.get(syntax);
  if (lexicon !== undefined) return lexicon;
  const brackets = (syntax.brackets ?? OPENERS + CLOSERS).replace(/./g, "\\$&");
  const punctuation = brackets === "" ? "" : `|[${brackets};,]${NOT_IDLE}`;
  lexicon = {
    syntax,
    token: new RegExp(
      `(${anyOf(syntax.comments)})|(${anyOf(syntax.literals)})|[\\r\\n]${punctuation}`,
      "gm",
    ),
    comment: new RegExp(anyOf(syntax.comments), "my"),
    decorator: sticky(syntax.decorator),
    closer: sticky(syntax.closer),
    divider: sticky(syntax.divider),
  };
  LEXICONS.set(syntax, lexicon);
  return lexicon;
}
