import {
  LINE_FEED,
  isLineBreak,
  matchEnd,
  skipBlanks,
  skipBlanksBack,
  codeAt,
} from "../characters.js";

/** No text is wrapped wider than this. It bounds how much of a line is read. */
export const WIDEST_WRAP = 200;
/** A longer run of whitespace counts as several gaps, so that a stream need not wait for its end. */
export const LONGEST_GAP = 128;
const REST_OF_LINE = new RegExp(String.raw`[^\r\n\f]{0,${WIDEST_WRAP}}`, "y");

/** Where the line that ends at `end` starts, looking back no more than `most`. */
export function lineStart(text: string, end: number, most: number): number {
  const limit = Math.max(0, end - most);
  let start = end;
  while (start > limit && !isLineBreak(codeAt(text, start - 1))) start--;
  return start;
}

/** Whitespace with a line break in it, and the lines around it. It reads them only when asked. */
export class Gap {
  /** Where the text before it ends, and where the text after it starts. */
  readonly end: number;
  readonly next: number;
  private knownStart = -1;
  private knownNextEnd = -1;

  constructor(
    readonly text: string,
    private readonly lineBreak: number,
  ) {
    this.end = skipBlanksBack(text, lineBreak, lineBreak - LONGEST_GAP);
    this.next = skipBlanks(text, lineBreak, lineBreak + LONGEST_GAP);
  }

  /** Where the line before it starts, or the last `WIDEST_WRAP` characters of that. */
  get start(): number {
    if (this.knownStart < 0) this.knownStart = this.startOfLine(this.end);
    return this.knownStart;
  }

  get isLong(): boolean {
    return this.end - this.start >= WIDEST_WRAP;
  }

  get line(): string {
    return this.text.slice(this.start, this.end).trimStart();
  }

  get nextEnd(): number {
    if (this.knownNextEnd < 0)
      this.knownNextEnd = skipBlanksBack(
        this.text,
        matchEnd(REST_OF_LINE, this.text, this.next),
        this.next,
      );
    return this.knownNextEnd;
  }

  get nextLine(): string {
    return this.text.slice(this.next, this.nextEnd);
  }

  /** Where the text before the line ends. */
  get previousEnd(): number {
    return skipBlanksBack(this.text, this.start, this.start - LONGEST_GAP);
  }

  startOfLine(end: number): number {
    const { text, lineBreak } = this;
    const hasFeed =
      codeAt(text, lineBreak) === LINE_FEED || codeAt(text, lineBreak + 1) === LINE_FEED;
    if (!hasFeed) return lineStart(text, end, WIDEST_WRAP);
    // Far faster than reading back, and sure to stop at this gap.
    let start = Math.max(0, end - WIDEST_WRAP);
    for (let feed = text.indexOf("\n", start); feed < end; feed = text.indexOf("\n", start))
      start = feed + 1;
    return start;
  }
}
