import { splitsSurrogatePair } from "../text/characters.js";
import { invalid, show } from "../core/checks.js";

/** Turns a text into its tokens. It may leave text out, but must not alter it. */
export type Splitter = (text: string) => string[];

/** Where some tokens lie in their text. */
export interface Placement {
  start: number;
  end: number;
  count: number;
  /** Whether they hold parts of characters, so that their own boundaries are unknown. */
  isBroken: boolean;
}

const REPLACEMENT = "\ufffd";
const NOT_ASCII = /[^\0-\x7f]/g;
const NOT_ASCII_RUN = /[^\0-\x7f]*/y;

/** The splitter's tokens, without the empty ones. */
export function tokensOf(text: string, splitter: Splitter): string[] {
  const tokens: unknown = splitter(text);
  if (!Array.isArray(tokens))
    throw invalid("The result of splitter", "an array of strings", tokens);
  return tokens.filter((token: unknown): token is string => {
    if (typeof token !== "string") throw invalid("A token from splitter", "a string", token);
    return token !== "";
  });
}

function isAscii(token: string, index: number): boolean {
  return token.charCodeAt(index) < 0x80;
}

/** Finds each token in its text, in order. */
class Aligner {
  private cursor = 0;
  private index = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: string[],
  ) {}

  next(): Placement | undefined {
    const { text, tokens } = this;
    if (this.index === tokens.length) return undefined;
    const token = tokens[this.index];
    if (token.includes(REPLACEMENT)) return this.placeBroken();
    const start = text.startsWith(token, this.cursor) ? this.cursor : this.find(token, token);
    const firstIndex = this.index++;
    this.cursor = start + token.length;
    // Tokens that share the halves of a surrogate pair cannot be parted.
    while (
      splitsSurrogatePair(text, this.cursor) &&
      this.index < tokens.length &&
      text.startsWith(tokens[this.index], this.cursor)
    ) {
      this.cursor += tokens[this.index++].length;
    }
    return { start, end: this.cursor, count: this.index - firstIndex, isBroken: false };
  }

  private find(part: string, token: string): number {
    const position = this.text.indexOf(part, this.cursor);
    if (position >= 0) return position;
    throw this.altered(token);
  }

  private altered(token: string): Error {
    return new Error(
      `splitter must not alter the text, but its token ${show(token)} is not in the text from offset ${this.cursor} on.`,
    );
  }

  /**
   * Places a run of tokens that hold parts of characters, which a tokenizer decodes as U+FFFD.
   * Their ASCII characters are intact, so we match only those, until a token boundary touches one.
   */
  private placeBroken(): Placement {
    const { text, tokens } = this;
    const firstIndex = this.index;
    let start = -1;
    let isInRun = false;
    do {
      const token = tokens[this.index++];
      for (let index = 0; index < token.length; index++) {
        if (isAscii(token, index)) {
          this.cursor = this.find(token[index], token) + 1;
          if (start < 0) start = this.cursor - 1;
        } else if (!isInRun) {
          NOT_ASCII.lastIndex = this.cursor;
          if (!NOT_ASCII.test(text)) throw this.altered(token);
          this.cursor = NOT_ASCII.lastIndex - 1;
          if (start < 0) start = this.cursor;
        }
        isInRun = !isAscii(token, index);
      }
    } while (isInRun && this.index < tokens.length && !isAscii(tokens[this.index], 0));
    if (isInRun) {
      NOT_ASCII_RUN.lastIndex = this.cursor;
      NOT_ASCII_RUN.test(text);
      this.cursor = NOT_ASCII_RUN.lastIndex;
    }
    return { start, end: this.cursor, count: this.index - firstIndex, isBroken: true };
  }
}

export function* placementsOf(text: string, splitter: Splitter): Generator<Placement> {
  const aligner = new Aligner(text, tokensOf(text, splitter));
  for (let placement = aligner.next(); placement !== undefined; placement = aligner.next())
    yield placement;
}
