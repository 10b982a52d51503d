import type { Token } from "markdown-it";
import { BYTE_ORDER_MARK, matchEnd, skipBlanks, skipBlanksBack } from "../../text/characters.js";
import { BOLD_TITLE } from "../../text/scanners/titles.js";
import type { Wanted } from "../../incisions/format.js";
import type { Incision } from "../../incisions/structure.js";
import {
  AFTER_HEADING,
  BEFORE_SOLID_BLOCK,
  BLOCK,
  CLINGING_LINE,
  FOLLOWS_BLANK,
  HEADING,
  LINE,
} from "../levels.js";
import { slabsOf } from "./blocks.js";
import type { Slab } from "./blocks.js";
import { FRONT_MATTER, Outline, incisionAt, linesWithin } from "../marks.js";
import { Captions } from "./captions.js";
import { Containers } from "./containers.js";
import { addInline, titleOf } from "./inline.js";
import { addTableRows, isEmptyRow, withoutPadding } from "./tables.js";

const RULE = HEADING - 10;
const SOLID_BLOCKS = new Set(["fence", "code_block", "table_open", "hr", "math"]);
const TEXT_BLOCKS = new Set(["paragraph_open", "heading_open", "html_block", "definition"]);
/** A paragraph that ends in a colon, or a short question. */
const LEAD_IN = /[:：][*_]{0,2}$|^[^]{0,200}[?？][*_]{0,2}$/;

const CONTAINER_MARKERS = /(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t]){0,200}/y;
const CLOSING_FENCE = /^[ \t>]*(?:`{3,}|~{3,})\s*$/;

// "<!-- Slide 2 -->", "<a id=fees></a>", "[]{#fees}", "(fees)=" and "id[fees]"
const LABELS =
  /^(?:\s*(?:<!--(?:(?!-->)[^])*-->|<(a|span|div) [^<>]*>\s*<\/\1>|<a [^<>]*\/>|\[\]\{#[^{}]*\}|\([\w:.-]+\)=|[a-z]{1,3}\[[\w:.-]+\]))+\s*$/;
const LONGEST_LABEL = 500;

function isLabel(text: string, start: number, end: number): boolean {
  return (
    end - start <= LONGEST_LABEL &&
    ">]}=".includes(text[skipBlanksBack(text, end) - 1]) &&
    LABELS.test(text.slice(start, end))
  );
}

class MarkdownReader {
  private readonly outline = new Outline();
  private found: Incision[] = [];
  private lineStarts: number[] = [];
  /** The incision before the innermost block so far; blocks that start on one line share it. */
  private block: Incision = incisionAt(-1, 0);
  private hasContext = false;
  private readonly containers = new Containers();
  private readonly captions = new Captions();
  /** The rule, comments and anchors that the next block follows. */
  private preamble: Incision[] = [];
  /** The end of a paragraph or a title that leads in to the next block, and how deep that lies. */
  private leadIn: { incision: Incision; depth: number; isTitle: boolean } | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly readsTitles: boolean,
  ) {}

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
    const { preamble } = this;
    if (preamble.length > 0) this.preamble = [];
    if (start > this.block.position) this.startBlock(start, token);
    this.captions.read(type, this.block, text, end);

    if (type === "heading_open" && token.level === 0) {
      const isUnderlined = endLine > firstLine + 1;
      const title = isUnderlined ? text.slice(start, this.lineStarts[endLine - 1]) : next.content;
      const depth = Number(token.tag[1]);
      // A rule, comment or anchor above a heading belongs to the heading's section.
      for (const incision of preamble) outline.open(incision, depth, "");
      outline.open(this.block, depth, this.readsTitles ? titleOf(title) : "");
      addInline(text.slice(start, end), start, this.found);
    } else if (SOLID_BLOCKS.has(type)) {
      if (outline.awaitsText) this.block.level = BEFORE_SOLID_BLOCK;
      else if (type === "hr" && token.level === 0) this.preamble = [this.block];
      outline.close(start);
      if (type === "fence") this.readFence(firstLine, endLine);
      else if (type !== "table_open") this.readLines(firstLine + 1, endLine);
      if (type === "code_block" && this.containers.areOpen)
        this.containers.readTags(text.slice(start, end), this.block);
    } else if (type === "marker" || type === "admonition_open") {
      if (outline.awaitsText) this.block.level = BEFORE_SOLID_BLOCK;
      outline.close(start);
      const line = text.slice(start, this.lineStarts[firstLine + 1]);
      if (type === "marker") this.containers.readMarker(line, this.block);
      else this.noteLeadIn(start + line.trimEnd().length, token.level);
    } else if (token.level === 0 && TEXT_BLOCKS.has(type) && isLabel(text, start, end)) {
      preamble.push(this.block);
      this.preamble = preamble;
      addInline(text.slice(start, end), start, this.found);
      // A label that stands right on a block belongs to it.
      if (!this.isBlank(endLine)) this.noteLeadIn(skipBlanksBack(text, end), 0);
    } else if (TEXT_BLOCKS.has(type)) {
      this.readText(token, start, text.slice(start, end));
    }
  }

  private readText({ type, level }: Token, start: number, source: string): void {
    const { outline, block } = this;
    const isHtml = type === "html_block";
    if (outline.awaitsText) {
      // A tag may open a container or a table, which is worth parting from the heading.
      if (isHtml) block.level = BEFORE_SOLID_BLOCK;
      outline.close(skipBlanks(this.text, matchEnd(CONTAINER_MARKERS, this.text, start)));
    }
    addInline(source, start, this.found);
    this.containers.readTags(source, block);
    if (isHtml) this.hasContext = addTableRows(source, start, this.found);
    const content = source.trimEnd();
    if (type !== "paragraph_open" || !":：?？*_".includes(content.slice(-1))) return;
    const isTitle = BOLD_TITLE.test(content);
    if (isTitle || LEAD_IN.test(content)) this.noteLeadIn(start + content.length, level, isTitle);
  }

  private noteLeadIn(end: number, depth: number, isTitle = false): void {
    this.leadIn = { incision: incisionAt(end - 1, -LINE), depth, isTitle };
    this.found.push(this.leadIn.incision);
  }

  private startBlock(position: number, token: Token): void {
    const { leadIn } = this;
    let level = token.type === "hr" && token.level === 0 ? RULE : BLOCK - token.level;
    if (
      leadIn !== undefined &&
      token.level >= leadIn.depth &&
      !/^(?:hr|heading_open)$/.test(token.type)
    ) {
      leadIn.incision.wholeUntil = position + 1;
      // Like a heading, a title in bold takes the start of a paragraph even if that would fit alone.
      level =
        leadIn.isTitle && token.type === "paragraph_open" ? AFTER_HEADING : BEFORE_SOLID_BLOCK;
    }
    this.leadIn = undefined;
    this.block = incisionAt(position, this.outline.awaitsText ? AFTER_HEADING : level);
    this.containers.addBlock(this.block);
    if (this.hasContext) this.block.context = "";
    this.hasContext = false;
    this.found.push(this.block);
  }

  /** The first row or line stays with what opens its block, and later chunks may repeat that. */
  private startContent(position: number, opening: string): void {
    this.block.wholeUntil = position + 1;
    this.hasContext = true;
    this.found.push(incisionAt(position, LINE - 1, opening.trimEnd()));
  }

  private readRow(line: number): void {
    const position = this.lineStarts[line];
    if (this.hasContext) this.found.push(incisionAt(position, LINE));
    else if (position > this.block.position) this.readFirstRows(line);
    addInline(this.text.slice(position, this.lineStarts[line + 1]), position, this.found);
  }

  /** Below an empty header row, the first row holds the names of the columns. */
  private readFirstRows(line: number): void {
    const rowAt = (index: number): string =>
      this.text.slice(this.lineStarts[index], this.lineStarts[index + 1]);
    const position = this.lineStarts[line];
    const hasNamesAbove = this.lineStarts[line - 2] > this.block.position;
    if (!hasNamesAbove && isEmptyRow(rowAt(line - 2))) {
      this.block.wholeUntil = position + 1;
      this.found.push(incisionAt(position, CLINGING_LINE));
    } else {
      const [names, rule] = hasNamesAbove ? [line - 1, line - 2] : [line - 2, line - 1];
      this.startContent(position, withoutPadding(rowAt(names) + rowAt(rule)));
    }
  }

  private readFence(firstLine: number, endLine: number): void {
    if (endLine === firstLine + 1) return;
    const { lineStarts, text } = this;
    const last = endLine - 1;
    const isClosed = CLOSING_FENCE.test(text.slice(lineStarts[last], lineStarts[endLine]));
    let line = firstLine + 1;
    this.startContent(lineStarts[line], text.slice(this.block.position, lineStarts[line]));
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
    const end = this.lineStarts[line + 1] ?? this.lineStarts[line];
    return skipBlanks(this.text, this.lineStarts[line], end) === end;
  }
}

export function* markdownIncisions(text: string, { names }: Wanted): Generator<Incision> {
  let start = text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
  FRONT_MATTER.lastIndex = start;
  if (FRONT_MATTER.test(text)) {
    start = FRONT_MATTER.lastIndex;
    yield* linesWithin(text, 0, start);
  }
  const reader = new MarkdownReader(text, names);
  for (const slab of slabsOf(text, start)) yield* reader.read(slab);
  reader.finish();
}
