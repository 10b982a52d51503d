import MarkdownIt from "markdown-it";
import { nextLine } from "./marks.js";

type Parser = InstanceType<typeof MarkdownIt>;
export type Token = ReturnType<Parser["parse"]>[number];

/** The tokens of a run of whole top-level blocks. */
export interface Slab {
  tokens: Token[];
  /** Where each line that the tokens count starts in the text, and then where the slab ends. */
  lineStarts: number[];
}

const SLAB_LENGTH = 32_768;

let parser: Parser | undefined;

function parseBlocks(source: string): Token[] {
  // Link definitions stay paragraphs, so that they have tokens too.
  parser ??= new MarkdownIt({ html: true }).disable("reference");
  const tokens: Token[] = [];
  parser.block.parse(source, parser, {}, tokens);
  return tokens;
}

function parseSlab(text: string, start: number, end: number): Slab {
  const source = text.slice(start, end);
  const hasReturns = source.includes("\r");
  const lineStarts = [];
  for (let offset = 0; offset < source.length;) {
    lineStarts.push(start + offset);
    offset = hasReturns
      ? nextLine(source, offset)
      : source.indexOf("\n", offset) + 1 || source.length;
  }
  lineStarts.push(end);
  return { tokens: parseBlocks(hasReturns ? source.replace(/\r\n?/g, "\n") : source), lineStarts };
}

/** Parses a slab at a time, which bounds the tokens in memory and the time between pauses. */
export function* slabsOf(text: string, start: number): Generator<Slab> {
  for (let length = SLAB_LENGTH; start < text.length;) {
    const end = nextLine(text, Math.min(start + length, text.length));
    const slab = parseSlab(text, start, end);
    if (end === text.length) return yield slab;
    // The last block may go on, so the next slab starts with it.
    const last = slab.tokens.findLastIndex((token) => token.level === 0 && token.map !== null);
    const resume = last < 0 ? end : slab.lineStarts[slab.tokens[last].map?.[0] ?? 0];
    slab.tokens.length = Math.max(last, 0);
    yield slab;
    length = resume === start ? 4 * (end - start) : SLAB_LENGTH;
    start = resume;
  }
}
