import {
  isLetter,
  isLineBreak,
  isLowerCase,
  matchEnd,
  skipBlanks,
  skipBlanksBack,
} from "../characters.js";
import { areRows, startsRow } from "./rows.js";
import { possibleEndAfter, stopBefore, sureEndAfter } from "./sentences.js";

/** What a gap with a line break is to its text. Higher is a better place to cut. */
export const LineEnd = {
  /** `naviga-│tion` */
  inWord: 1,
  /** `we rowed│back` */
  softWrap: 2,
  other: 3,
  /** Between a title and its text. */
  title: 4,
  /** After a stop that may be an abbreviation's. */
  doubtful: 5,
  /** After a colon or a question. */
  leadIn: 6,
  /** A wrap that falls at the end of a sentence. */
  closing: 7,
  /** No wrap: the end of a record, or of a line that is too short or too long to be wrapped. */
  hard: 8,
  paragraph: 9,
} as const;

/** No text is wrapped wider than this. It bounds how much of a line is read. */
const WIDEST_WRAP = 200;
/** A line is no wrap if it would be under this share of a neighbour even with the next word. */
const SHORT_SHARE = 0.7;
const LONGEST_TITLE = 80;
const LONGEST_GAP = 128;
/** How far back the start of a record is looked for. */
const LONGEST_ROW = 2000;

const REST_OF_LINE = new RegExp(String.raw`[^\r\n\f]{0,${WIDEST_WRAP}}`, "y");
const PLAIN_WORDS = /(?:\p{L}{1,24}[,.]? ){3}/uy;
const HYPHENATED =
  /(?<=\p{L}[-\u00ad\u2010][ \t]{0,4}(?:[\r\n\f]\s{0,16})?)\s{1,16}(?<=[\r\n\f][ \t]{0,16})\p{Ll}/uy;
// Both sides of a blank line inside a sentence, and not inside code: `come in later must│wait at`
const SENTENCE_SO_FAR = /(?<=(?:[\p{L}\d'’)-]{1,24}[,;]? ){3}\p{L}{1,24},?)/uy;
const CODE = /^(?:#|\/[/*]|\* |--)|[={};] ?\w+$| = /;
const SENTENCE_GOES_ON =
  /^\p{Ll}[\p{L}'’-]*(?:[.!?](?:\s|$)|[,;]? [\p{L}\d'’-]+(?:[ ,.;!?](?![=(])|$))/u;
const TITLE = /^(?:[\p{Lu}\p{Lo}\d#=§]|\*\*).*(?<![.,;!…。，；！{}()[\]>|"”-])$|^\p{Lu}[^.]*\)$/u;

/** Whether the whitespace at `position` lies inside a word that is hyphenated over a line end. */
export function isInsideWord(text: string, position: number): boolean {
  return matchEnd(HYPHENATED, text, position) >= 0;
}

/** Where the line that goes up to `end` starts, looking back no more than `most`. */
function lineStart(text: string, end: number, most: number): number {
  const limit = Math.max(0, end - most);
  let start = end;
  while (start > limit && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return start;
}

/** The text around a gap. */
class Surroundings {
  /** The ends of the gap. */
  readonly end: number;
  readonly next: number;
  private knownStart = -1;

  constructor(
    readonly text: string,
    lineBreak: number,
  ) {
    this.end = skipBlanksBack(text, lineBreak, lineBreak - LONGEST_GAP);
    this.next = skipBlanks(text, lineBreak, lineBreak + LONGEST_GAP);
  }

  get start(): number {
    if (this.knownStart < 0) this.knownStart = lineStart(this.text, this.end, WIDEST_WRAP);
    return this.knownStart;
  }

  get isLong(): boolean {
    return this.end - this.start >= WIDEST_WRAP;
  }

  get line(): string {
    return this.text.slice(this.start, this.end).trimStart();
  }

  get nextLine(): string {
    return this.text.slice(this.next, matchEnd(REST_OF_LINE, this.text, this.next)).trimEnd();
  }

  /** Where the text before the line ends. */
  get previousEnd(): number {
    return skipBlanksBack(this.text, this.start, this.start - LONGEST_GAP);
  }

  get isBetweenRows(): boolean {
    const { text, end } = this;
    const start = this.isLong ? lineStart(text, end, LONGEST_ROW) : this.start;
    const line = text.slice(start, Math.min(end, start + WIDEST_WRAP)).trimStart();
    return areRows(line, this.nextLine);
  }

  get isShort(): boolean {
    const { text, previousEnd, nextLine } = this;
    const width = Math.max(
      nextLine.length,
      previousEnd - lineStart(text, previousEnd, WIDEST_WRAP),
    );
    const nextWord = nextLine.search(/[\s\p{Lo}]|$/u);
    return this.end - this.start + 1 + nextWord < SHORT_SHARE * width;
  }

  /** A short line without a stop, that starts a block. */
  get isTitle(): boolean {
    const { text, start, end } = this;
    if (end - start > LONGEST_TITLE || !TITLE.test(this.line)) return false;
    const { previousEnd } = this;
    if (previousEnd === 0 || /\n\s*\n|\r\s*\r|\f/.test(text.slice(previousEnd, start + 1)))
      return true;
    return stopBefore(text, previousEnd) >= 0 || /^[#=]/.test(this.line);
  }

  get isInsideSentence(): boolean {
    const { text, end } = this;
    if (!SENTENCE_GOES_ON.test(this.nextLine) || matchEnd(SENTENCE_SO_FAR, text, end) < 0)
      return false;
    return (
      !CODE.test(this.line) && /\p{Lu}/u.test(text.slice(Math.max(0, end - 2 * WIDEST_WRAP), end))
    );
  }

  get leadsIn(): boolean {
    const last = this.text[this.end - 1];
    return last === ":" || last === "：" || ((last === "?" || last === "？") && !this.isLong);
  }
}

function kindOfBlankLine(gap: Surroundings): number {
  if (gap.leadsIn) return LineEnd.leadIn;
  if (isLowerCase(gap.text.charCodeAt(gap.next)) && gap.isInsideSentence) return LineEnd.softWrap;
  return gap.isTitle ? LineEnd.title : LineEnd.paragraph;
}

function kindOfLineBreak(gap: Surroundings, stop: number): number {
  const { text, end, next } = gap;
  if (
    gap.leadsIn &&
    (text[end - 1] !== ":" || startsRow(gap.nextLine) || gap.isLong || gap.isShort)
  )
    return LineEnd.leadIn;
  const goesOn = isLowerCase(text.charCodeAt(next));
  // pdftotext makes one long line of two that a hyphen joins.
  if (gap.isLong && !(goesOn && gap.isInsideSentence)) return LineEnd.hard;
  const isPlain =
    goesOn && isLetter(text.charCodeAt(end - 1)) && matchEnd(PLAIN_WORDS, text, next) >= 0;
  if (isPlain) return LineEnd.softWrap;
  if (gap.isBetweenRows)
    return startsRow(gap.nextLine) && !startsRow(gap.line) && gap.isTitle
      ? LineEnd.leadIn
      : LineEnd.hard;
  if (stop < 0 && (goesOn || text[end - 1] === ",")) return LineEnd.softWrap;
  if (gap.isShort) return stop < 0 && gap.isTitle ? LineEnd.title : LineEnd.hard;
  if (stop >= 0 && sureEndAfter(text, stop) >= 0) return LineEnd.closing;
  if (stop >= 0 && possibleEndAfter(text, stop) >= 0) return LineEnd.doubtful;
  return goesOn ? LineEnd.softWrap : LineEnd.other;
}

/** The `LineEnd` of the gap whose first line break is at `lineBreak`. */
export function kindOfGap(text: string, lineBreak: number, isBlankLine: boolean): number {
  // Most paragraphs end so, and need no more thought.
  if (isBlankLine && text[lineBreak - 1] === ".") return LineEnd.paragraph;
  const gap = new Surroundings(text, lineBreak);
  if (isInsideWord(text, gap.end)) return LineEnd.inWord;
  const stop = stopBefore(text, gap.end);
  // A page may end anywhere, so the blank lines around its end mean little.
  const endsPage = stop < 0 && text.slice(gap.end, gap.next).includes("\f");
  return isBlankLine && !endsPage ? kindOfBlankLine(gap) : kindOfLineBreak(gap, stop);
}

export function isBetweenRows(text: string, lineBreak: number): boolean {
  return new Surroundings(text, lineBreak).isBetweenRows;
}
