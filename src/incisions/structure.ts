import { IncisionList } from "../core/incision-list.js";
import { HARD } from "../core/sequence.js";
import { indexAbove } from "../core/sorted.js";
import { checkFinite, checkWhole, invalid } from "../core/checks.js";
import {
  codeAt,
  isIndent,
  skipBlanks,
  skipBlanksBack,
  splitsLineBreak,
  splitsSurrogatePair,
} from "../text/characters.js";
import type { Heading, Headings } from "./headings.js";
import { AFTER_HEADING, inBand } from "./levels.js";
import { Timeline } from "./timeline.js";

/** A place where a parser says that a text may be cut. */
export interface Incision {
  /** The UTF-16 offset at which the next chunk would start. */
  position: number;
  /** Higher is better. From 0 up it beats every separator; below 0 it is weaker than them all. */
  level: number;
  /** Always cut here, and never overlap. Default false. */
  hard?: boolean;
  /** Separators do not cut between here and this offset, unless nothing else can. */
  wholeUntil?: number;
  /** The heading that starts here, for `splitAtHeadings`, `headingKeys` and `prependContext`. */
  heading?: {
    /** 1 for the outermost heading, as `#` in Markdown. */
    depth: number;
    /** What the heading path shows for it. */
    title: string;
  };
  /** What `prependContext` repeats for chunks that start from here on; `""` ends it. */
  context?: string;
  /**
   * @internal The path in code or data, such as `class Boat > weigh`, for chunks that start from
   * here on.
   */
  path?: string;
  /** @internal The end of the fence, table or other solid block that starts here. */
  solidUntil?: number;
  /** @internal The end of the definition that starts here. Unlike solid blocks, definitions nest. */
  definitionUntil?: number;
  /** @internal Where `heading` leaves the path again, as at the end of an `aside`. */
  headingUntil?: number;
  /** @internal Whether a title starts here that is no part of the heading path. */
  isTitle?: boolean;
}

/** Disjoint stretches of text, in order. */
export class Spans {
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  add(start: number, end: number): void {
    const last = this.ends.length - 1;
    if (last >= 0 && start < this.ends[last]) {
      this.ends[last] = Math.max(this.ends[last], end);
    } else {
      this.starts.push(start);
      this.ends.push(end);
    }
  }

  /** The index of the span that `position` lies strictly inside, or -1. */
  around(position: number): number {
    const index = indexAbove(this.starts, position - 1) - 1;
    return index >= 0 && position < this.ends[index] ? index : -1;
  }
}

const PAUSE_EVERY = 256;

/** What a parser found in one text, ready for look-up. */
export class Structure {
  readonly hard = new IncisionList();
  readonly strong = new IncisionList();
  readonly weak = new IncisionList();
  readonly spans = new Spans();
  readonly context = new Timeline("");
  /** The blocks that overlap holds only whole. */
  readonly solids = new Spans();
  /** The definitions in code, which overlap also holds only whole: a list for each depth of nesting. */
  readonly definitions: Spans[] = [];
  /** Where each heading or title starts. */
  readonly sectionStarts: number[] = [];
  /** The first of a run of headings with no text between them. */
  private leadingHeading: Incision | undefined = undefined;
  /** When a chunk is split again, its header and context end here. They stay with the text after them. */
  private readonly prefixEnd: number;

  constructor(
    private readonly text: string,
    readonly headings: Headings,
    private readonly splitAtHeadings: number,
    /** Incisions of other levels are left out. */
    private readonly allowsLevel?: (level: number) => boolean,
  ) {
    const textStart = headings.outer?.textStart ?? 0;
    this.prefixEnd = textStart > 0 ? skipBlanks(text, textStart) : -1;
    if (textStart === 0) return;
    this.spans.add(0, this.prefixEnd + 1);
    this.weak.add(textStart, inBand(AFTER_HEADING));
  }

  /** Reads the incisions, and yields wherever its caller may pause. */
  *read(incisions: Iterable<Incision>): Generator<void> {
    const all: Incision[] = [];
    let isSorted = true;
    for (const incision of incisions) {
      this.check(incision);
      if (all.length > 0 && incision.position < all[all.length - 1].position) isSorted = false;
      if (all.push(incision) % PAUSE_EVERY === 0) yield;
    }
    if (!isSorted) all.sort((first, second) => first.position - second.position);
    for (let index = 0; index < all.length; index++) {
      this.add(all[index]);
      if (index % PAUSE_EVERY === PAUSE_EVERY - 1) yield;
    }
    this.headings.closeUpTo(Infinity);
  }

  private check(incision: Incision): void {
    const position = checkWhole("An incision's position", incision?.position, 0);
    if (position > this.text.length) {
      throw invalid("An incision's position", `at most ${this.text.length}`, position);
    }
    checkFinite("An incision's level", incision.level);
  }

  private add(incision: Incision): void {
    const { position, level, wholeUntil, solidUntil, definitionUntil, heading, context } = incision;
    if (heading !== undefined || incision.isTitle) this.sectionStarts.push(position);
    if (solidUntil !== undefined)
      this.solids.add(skipBlanks(this.text, position), skipBlanksBack(this.text, solidUntil));
    if (definitionUntil !== undefined) this.addDefinition(position, definitionUntil);
    if (heading !== undefined) this.addHeading(incision, heading);
    if (incision.path !== undefined)
      this.headings.setPath(position, incision.path, isIndent(codeAt(this.text, position)));
    if (context !== undefined) this.context.set(position, context);
    if (wholeUntil !== undefined && wholeUntil > position + 1) this.spans.add(position, wholeUntil);
    if (splitsSurrogatePair(this.text, position) || position <= this.prefixEnd) return;
    const place = splitsLineBreak(this.text, position) ? position - 1 : position;
    if (incision.hard === true) this.hard.add(place, HARD);
    else if (this.allowsLevel?.(level) === false) return;
    else (level >= 0 ? this.strong : this.weak).add(place, inBand(level));
  }

  private addDefinition(position: number, until: number): void {
    const { definitions, text } = this;
    const start = skipBlanks(text, position);
    let depth = 0;
    while (start < (definitions[depth]?.ends.at(-1) ?? 0)) depth++;
    (definitions[depth] ??= new Spans()).add(start, skipBlanksBack(text, until));
  }

  private addHeading(incision: Incision, heading: Heading): void {
    let leader = this.leadingHeading;
    if (leader === undefined || incision.position >= (leader.wholeUntil ?? 0)) leader = incision;
    this.leadingHeading = leader;
    const { headingUntil } = incision;
    // An aside right below a heading must not put its own title in that heading's path.
    const { position } =
      headingUntil === undefined || headingUntil === leader.headingUntil ? leader : incision;
    this.headings.add(position, heading, headingUntil);
    if (heading.depth > this.splitAtHeadings || leader.position <= this.prefixEnd) return;
    this.hard.add(leader.position, HARD);
  }
}
