import type { Token } from "markdown-it";
import { BYTE_ORDER_MARK, skipBlanks } from "../../text/characters.js";
import type { Incision } from "../../incisions/structure.js";
import { AFTER_HEADING, BLOCK, CLINGING_LINE, FOLLOWS_BLANK, HEADING, LINE } from "../levels.js";
import { slabsOf } from "./blocks.js";
import type { Slab } from "./blocks.js";
import { Outline, incisionAt, keptWhole, linesWithin } from "../marks.js";

const RULE = HEADING - 10;
/** Between a heading and a fence or table: cut only if that keeps the block whole. */
const BEFORE_SOLID_BLOCK = LINE + 1;
const SOLID_BLOCKS = new Set(["fence", "code_block", "table_open", "hr"]);

const FRONT_MATTER =
  /(---|\+\+\+)[ \t]*(?:\r\n?|\n)(?=[^\r\n]*[:=]|#)[^]*?^(?:\1|\.\.\.)[ \t]*$(?:\r\n?|\n)?/my;
const CONTAINER_MARKERS = /(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t]){0,200}/y;
const CLOSING_FENCE = /^[ \t>]*(?:`{3,}|~{3,})\s*$/;

const INLINE = new RegExp(
  [
    /\\[^]/,
    // `code`
    /(?<!`)(`{1,4})(?!`)[^]*?(?<!`)\1(?!`)/,
    // [text](target), ![text](target), [text][label]
    /!?\[[^[\]]*(?:\[[^[\]]*\][^[\]]*){0,16}\](?:\([^()]*(?:\([^()]*\)[^()]*){0,16}\)|\[[^[\]]*\])/,
    // <https://example.com>, <img src="a">
    /<[a-zA-Z/!][^<>]*>/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

class MarkdownReader {
  private readonly outline = new Outline();
  private found: Incision[] = [];
  private lineStarts: number[] = [];
  /** The incision before the innermost block so far; blocks that start on one line share it. */
  private block: Incision = incisionAt(-1, 0);
  private hasContext = false;

  constructor(private readonly text: string) {}

  read({ tokens, lineStarts }: Slab): Incision[] {
    this.lineStarts = lineStarts;
    this.found = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (token.map === null || token.type === "inline") continue;
      if (token.type === "tr_open") this.readRow(token.map[0]);
      else if (token.tag !== "thead" && token.tag !== "tbody")
        this.readBlock(token, token.map, tokens[index + 1]);
    }
    return this.found;
  }

  finish(): void {
    this.outline.close(this.text.length);
  }

  private readBlock(token: Token, [firstLine, endLine]: [number, number], next: Token): void {
    const { outline, text } = this;
    const { type } = token;
    const start = this.lineStarts[firstLine];
    const end = this.lineStarts[endLine];
    if (start > this.block.position) this.startBlock(start, token);

    if (type === "heading_open" && token.level === 0) {
      const isUnderlined = endLine > firstLine + 1;
      const title = isUnderlined ? text.slice(start, this.lineStarts[endLine - 1]) : next.content;
      outline.open(this.block, Number(token.tag[1]), title);
      this.readInline(start, end);
    } else if (SOLID_BLOCKS.has(type)) {
      if (outline.awaitsText) this.block.level = BEFORE_SOLID_BLOCK;
      outline.close(start);
      if (type === "fence") this.readFence(firstLine, endLine);
      else if (type === "code_block") this.readLines(firstLine + 1, endLine);
    } else if (type === "paragraph_open" || type === "heading_open" || type === "html_block") {
      if (outline.awaitsText) {
        CONTAINER_MARKERS.lastIndex = start;
        CONTAINER_MARKERS.test(text);
        outline.close(skipBlanks(text, CONTAINER_MARKERS.lastIndex));
      }
      this.readInline(start, end);
    }
  }

  private startBlock(position: number, token: Token): void {
    const level = token.type === "hr" && token.level === 0 ? RULE : BLOCK - token.level;
    this.block = incisionAt(position, this.outline.awaitsText ? AFTER_HEADING : level);
    if (this.hasContext) this.block.context = "";
    this.hasContext = false;
    this.found.push(this.block);
  }

  /** The first row or line stays with what opens its block, and later chunks may repeat that. */
  private startContent(position: number): void {
    const context = this.text.slice(this.block.position, position).trimEnd();
    this.block.wholeUntil = position + 1;
    this.hasContext = true;
    this.found.push(incisionAt(position, LINE - 1, context));
  }

  private readRow(line: number): void {
    const position = this.lineStarts[line];
    if (this.hasContext) this.found.push(incisionAt(position, LINE));
    else if (position > this.block.position) this.startContent(position);
    this.readInline(position, this.lineStarts[line + 1]);
  }

  private readFence(firstLine: number, endLine: number): void {
    if (endLine === firstLine + 1) return;
    const { lineStarts, text } = this;
    const last = endLine - 1;
    const isClosed = CLOSING_FENCE.test(text.slice(lineStarts[last], lineStarts[endLine]));
    let line = firstLine + 1;
    this.startContent(lineStarts[line]);
    while (line < last && this.isBlank(line)) line++;
    this.readLines(line + 1, isClosed ? last : endLine);
    if (isClosed && line < last) this.found.push(incisionAt(lineStarts[last], CLINGING_LINE));
  }

  private readLines(firstLine: number, endLine: number): void {
    for (let line = firstLine, level = LINE; line < endLine; line++) {
      const isBlank = this.isBlank(line);
      if (!isBlank) this.found.push(incisionAt(this.lineStarts[line], level));
      level = isBlank ? LINE + FOLLOWS_BLANK : LINE;
    }
  }

  private isBlank(line: number): boolean {
    const end = this.lineStarts[line + 1];
    return skipBlanks(this.text, this.lineStarts[line], end) === end;
  }

  private readInline(start: number, end: number): void {
    const source = this.text.slice(start, end);
    INLINE.lastIndex = 0;
    for (let match = INLINE.exec(source); match !== null; match = INLINE.exec(source)) {
      if (match[0][0] !== "\\")
        this.found.push(...keptWhole(start + match.index, start + INLINE.lastIndex));
    }
  }
}

export function* markdownIncisions(text: string): Generator<Incision> {
  let start = text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
  FRONT_MATTER.lastIndex = start;
  if (FRONT_MATTER.test(text)) {
    start = FRONT_MATTER.lastIndex;
    yield* linesWithin(text, 0, start);
  }
  const reader = new MarkdownReader(text);
  for (const slab of slabsOf(text, start)) yield* reader.read(slab);
  reader.finish();
}
