import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import {
  LINE_BREAK,
  escapeRegExp,
  globalCopyOf,
  splitsLineBreak,
  splitsSurrogatePair,
} from "../../text/characters.js";
import { withoutFormFeeds } from "../../text/page-ends.js";
import { joinsPrevious } from "../../text/scanners/graphemes.js";
import { sideOf } from "../separators.js";
import type { KeepSeparator } from "../separators.js";
import { PATTERN_CONTEXT } from "../../text/source.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

export interface Pattern {
  regExp: RegExp;
  /** How much text it is shown on each side of a block. */
  context: number;
  /** The size of the blocks in which the text is searched. */
  block: number;
  /**
   * Whether the pattern belongs to a format. Such patterns look for the starts of lines, so they
   * are shown form feeds as line breaks.
   */
  isOfFormat?: boolean;
}

export function compilePattern(pattern: string | RegExp, trimsBlanks: boolean): Pattern {
  if (typeof pattern !== "string")
    return { regExp: globalCopyOf(pattern), context: PATTERN_CONTEXT, block: PATTERN_CONTEXT };
  const source = escapeRegExp(pattern).replace(/\r?\n/g, (lineBreak) =>
    lineBreak === "\n" ? LINE_BREAK : lineBreak,
  );
  // A gap that is trimmed anyway needs one match, however many separators it holds.
  const rest = trimsBlanks && pattern.trim() === "" ? "\\s*" : "";
  return { regExp: new RegExp(source + rest, "g"), context: 2 * pattern.length, block: 1024 };
}

/**
 * A separator that is matched from left to right. The text is searched in fixed blocks, so a
 * pattern sees the same context however a stream was broken into pieces.
 */
export class PatternRung extends Rung implements Releasable {
  private readonly ends: number[] = [];
  private readonly nexts: number[] = [];
  private searched = 0;
  private resume = 0;

  constructor(
    level: number,
    private readonly source: TextSource,
    private readonly pattern: Pattern,
    private readonly keep: KeepSeparator,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    this.extendTo(to);
    const index = indexAbove(this.ends, to) - 1;
    return index >= 0 && this.nexts[index] > from ? this.entry(index) : undefined;
  }

  first(from: number, to: number): Cut | undefined {
    this.extendTo(to);
    const index = indexAbove(this.nexts, from);
    return index < this.ends.length && this.ends[index] <= to ? this.entry(index) : undefined;
  }

  release(position: number): void {
    this.extendTo(position);
    dropFront(indexAbove(this.nexts, position - 1), this.ends, this.nexts);
  }

  private entry(index: number): Cut {
    return { end: this.ends[index], next: this.nexts[index], level: this.level };
  }

  private extendTo(to: number): void {
    const last = this.source.clamp(to);
    while (this.searched <= last) this.searchBlock();
  }

  private searchBlock(): void {
    const { regExp, context, block } = this.pattern;
    this.source.spend(block);
    const blockEnd = this.searched + block;
    const viewStart = Math.max(0, this.searched - Math.min(context, PATTERN_CONTEXT));
    let view = this.source.slice(viewStart, this.source.clamp(blockEnd + context));
    if (this.pattern.isOfFormat) view = withoutFormFeeds(view, true);
    this.resume = Math.max(this.resume, this.searched);
    regExp.lastIndex = this.resume - viewStart;
    for (let match = regExp.exec(view); match !== null; match = regExp.exec(view)) {
      const start = match.index;
      const end = start + match[0].length;
      if (viewStart + start >= blockEnd) break;
      if (start === end) regExp.lastIndex = end + (splitsSurrogatePair(view, end + 1) ? 2 : 1);
      if (viewStart + start < this.resume || (start === end && joinsPrevious(view, end))) continue;
      this.resume = viewStart + end;
      this.add(view, viewStart, start, end, match[0]);
    }
    this.searched = blockEnd;
  }

  private add(view: string, viewStart: number, start: number, end: number, match: string): void {
    const side = sideOf(this.keep, match);
    let cutEnd = side === "end" ? end : start;
    let cutNext = side === "start" ? start : end;
    if (splitsSurrogatePair(view, cutEnd) || splitsSurrogatePair(view, cutNext)) return;
    // A pattern that knows only one half of a CRLF gets both.
    if (side !== "end" && splitsLineBreak(view, cutEnd)) cutEnd--;
    if (side !== "start" && splitsLineBreak(view, cutNext)) cutNext++;
    const last = this.nexts.length > 0 ? this.nexts[this.nexts.length - 1] : 0;
    const next = viewStart + (side === "start" ? cutEnd : cutNext);
    if (next <= last) return;
    this.ends.push(side === false ? Math.max(last, viewStart + cutEnd) : next);
    this.nexts.push(next);
  }
}
