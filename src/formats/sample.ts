import type { Format } from "../incisions/format.js";
import { leadingKeyBlockEnd } from "../text/front-matter.js";
import { FENCE_LINE, closesFence, sureFenceOf } from "../text/fences.js";

/** A format, with all that is needed to recognise it. */
export interface BuiltInFormat extends Format {
  /** Its file extensions, separated by spaces. */
  extensions?: string;
  /** Patterns for lines that are typical of this format. Detection never counts such a line as code. */
  signs?: RegExp[];
  /**
   * Roughly the share of the sample that looks like this format. It goes up to 2 if the text
   * declares its format, as with `<!doctype html>`.
   */
  score?: (sample: Sample) => number;
  /**
   * Checks a text whose extension names this format. `true` accepts it, `false` leaves it to
   * detection, and `"plain"` reads it as plain text. Without an answer, it is accepted unless
   * another format scores far higher.
   */
  fitsName?: (sample: Sample) => boolean | "plain" | undefined;
}

export const DECLARED_SCORE = 2;
export const TRACE_SCORE = 0.1;
export const PROSE_LINE = /(?:^|\s)(?:\p{L}{1,20}[,.]? ){5}\p{L}|\p{Lo}{8}/u;

const LONGEST_LINE = 400;
const COMMENT = /^\s*(?:\/\/|\/\*|\*\/|-- |--$)/;
const SINGLE_HASH = /^#(?!#)/;
const HTML_COMMENT = /^<!--[^]{0,2000}?-->/gm;
const BLOCK_COMMENT = /^\s*(?:\/\*(?!.*\*\/)|r?"""(?!.*"""))/;

/** Maps a count of sightings to a score from 0 to just under 1. A count of `half` gives 0.5. */
export function confidence(sightings: number, half: number): number {
  return sightings / (sightings + half);
}

export function countIn(lines: string[], pattern: RegExp): number {
  return lines.reduce((count, line) => count + (pattern.test(line) ? 1 : 0), 0);
}

/** Drops the middle of a long line to bound the patterns' work. They test its start and its end. */
function shorten(line: string): string {
  return line.length > LONGEST_LINE ? line.slice(0, LONGEST_LINE - 50) + line.slice(-50) : line;
}

/** The start of a text, with its lines grouped by kind. Each format computes its score from them. */
export class Sample {
  /** The sampled text. Front matter is left out, since its YAML would make a page look like code. */
  readonly text: string;
  readonly hasFrontMatter: boolean;
  /**
   * The lines outside fences and comments, without the blank ones. Each of them is also in exactly
   * one of `code`, `hashes` and `others`.
   */
  readonly lines: string[] = [];
  readonly code: string[] = [];
  /** The lines that start with `#`, which may be comments or headings. */
  readonly hashes: string[] = [];
  readonly others: string[] = [];
  /** The number of lines, comments included. It is at least 1, since scores divide by it. */
  readonly size: number;
  comments = 0;
  fences = 0;
  /** How many lines with a single `#` stand right below another, as comments do and headings do not. */
  hashRuns = 0;
  private readonly scores = new Map<BuiltInFormat["score"], number>();

  constructor(whole: string, isCode: (line: string) => boolean) {
    const start = leadingKeyBlockEnd(whole);
    this.hasFrontMatter = start > 0 && whole.slice(start).trim() !== "";
    const text = (this.text = this.hasFrontMatter ? whole.slice(start) : whole);
    /** The closing delimiter of the block comment that the current line lies in. */
    let closer: string | undefined;
    let fence: string[] | undefined;
    let previous = "";
    for (const given of text.replace(HTML_COMMENT, "<!---->").split(/\r\n?|\n/)) {
      const line = shorten(given.trimEnd());
      if (SINGLE_HASH.test(line) && SINGLE_HASH.test(previous) && !closer && !fence)
        this.hashRuns++;
      previous = line;
      if (line === "") continue;
      if (fence !== undefined) {
        const match = FENCE_LINE.exec(line);
        if (match !== null && closesFence(match, fence)) fence = undefined;
      } else if (closer !== undefined || BLOCK_COMMENT.test(line)) {
        if (closer === undefined) closer = line.includes('"""') ? '"""' : "*/";
        else if (line.includes(closer)) closer = undefined;
        this.comments++;
      } else if ((fence = sureFenceOf(line)) !== undefined) {
        this.fences++;
      } else if (COMMENT.test(line)) {
        this.comments++;
      } else {
        this.lines.push(line);
        (isCode(line) ? this.code : /^\s*#/.test(line) ? this.hashes : this.others).push(line);
      }
    }
    this.size = this.lines.length + this.comments || 1;
  }

  count(pattern: RegExp): number {
    return countIn(this.lines, pattern);
  }

  scoreOf({ score }: BuiltInFormat): number {
    if (!this.scores.has(score)) this.scores.set(score, score?.(this) ?? 0);
    return this.scores.get(score) as number;
  }
}
