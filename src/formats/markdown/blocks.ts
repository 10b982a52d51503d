import MarkdownIt from "markdown-it";
import type { StateBlock, Token } from "markdown-it";
import { BLANK_LINE } from "../../text/characters.js";
import { nextLine } from "../marks.js";
import { dedent } from "./components.js";
import type { Components } from "./components.js";
import { addDialects } from "./dialects.js";

/** The tokens of a run of whole top-level blocks. */
export interface Slab {
  tokens: Token[];
  /** Where each line that the tokens count starts in the text, and then where the slab ends. */
  lineStarts: number[];
}

const SLAB_LENGTH = 32_768;

/** Makes markdown-it's state for a slab. `opensPage` says whether it is the top of a page. */
type CreateState = (source: string, opensPage: boolean) => StateBlock;

function setUpParser(): CreateState {
  // Link definitions stay paragraphs, so that they have tokens too.
  const parser = new MarkdownIt({ html: true }).disable("reference");

  addDialects(parser);

  /** Only positions matter here; full tokens and their content would double the time. */
  class PositionState extends parser.block.State {
    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      if (nesting < 0) this.level--;
      const token = { type, tag, level: this.level, map: null, content: "", markup: "" } as Token;
      if (nesting > 0) this.level++;
      this.tokens.push(token);
      return token;
    }

    override getLines(): string {
      return "";
    }
  }

  return (source, opensPage) => new PositionState(source, parser, { opensPage }, []);
}

let createState: CreateState | undefined;

function lineStartsOf(source: string): number[] {
  const starts = [0];
  for (let offset = 0; offset < source.length;) starts.push((offset = nextLine(source, offset)));
  return starts;
}

function parseSlab(
  source: string,
  start: number,
  opensPage: boolean,
  components?: Components,
): Slab {
  const hasReturns = source.includes("\r");
  createState ??= setUpParser();
  const state = createState(hasReturns ? source.replace(/\r\n?/g, "\n") : source, opensPage);
  const lineStarts = (hasReturns ? lineStartsOf(source) : state.bMarks).map(
    (offset) => start + offset,
  );
  if (components !== undefined) dedent(state, lineStarts, components);
  state.md.block.tokenize(state, 0, state.lineMax);
  return { tokens: state.tokens, lineStarts };
}

/**
 * Ends a slab at a blank line if one is near, since half of a formula would be parsed as other
 * blocks.
 */
function slabEnd(text: string, least: number): number {
  const blankLine = text.slice(least, least + SLAB_LENGTH / 8).search(BLANK_LINE);
  return nextLine(text, least + Math.max(0, blankLine));
}

/** Parses a slab at a time, which bounds the tokens in memory and the time between pauses. */
export function* slabsOf(
  text: string,
  first: number,
  opensPage: boolean,
  components?: Components,
): Generator<Slab> {
  for (let start = first, length = SLAB_LENGTH; start < text.length;) {
    const end = slabEnd(text, Math.min(start + length, text.length));
    const slab = parseSlab(text.slice(start, end), start, opensPage && start === first, components);
    if (end === text.length) {
      yield slab;
      return;
    }
    // The last block may go on, so the next slab starts with it.
    const last = slab.tokens.findLastIndex((token) => token.level === 0 && token.map !== null);
    const resume = last < 0 ? end : slab.lineStarts[slab.tokens[last].map?.[0] ?? 0];
    slab.tokens.length = Math.max(last, 0);
    yield slab;
    length = resume === start ? 4 * (end - start) : SLAB_LENGTH;
    start = resume;
  }
}
