import { HARD } from "../core/sequence.js";
import type { TokenIndex } from "../measures/token-index.js";
import { GapRung } from "./rungs/gap-rung.js";
import { LineGaps, LineRung } from "./rungs/line-rung.js";
import type { LineKind } from "./rungs/line-rung.js";
import { LiteralRung, isPlainLiteral } from "./rungs/literal-rung.js";
import { PatternRung, compilePattern } from "./rungs/pattern-rung.js";
import { RunRung } from "./rungs/run-rung.js";
import { ScannerRung, TiedRung } from "./rungs/rung.js";
import type { Releasable, Rung } from "./rungs/rung.js";
import { ListRung, ShieldedRung } from "./rungs/structure-rungs.js";
import { TokenRung } from "./rungs/token-rung.js";
import { codePoints, graphemes } from "../text/scanners/graphemes.js";
import type { Scanner } from "../text/scanners/scanner.js";
import { clauses, sentences } from "../text/scanners/sentences.js";
import { spacelessWords, words } from "../text/scanners/words.js";
import { LINES, PARAGRAPHS, PROSE, SENTENCES, TOKENS, WORDS, sideOf } from "./separators.js";
import type { CheckedSeparator, Separator } from "./separators.js";
import type { TextSource } from "../text/source.js";
import { WEAK_LEVEL } from "./structure.js";
import type { Structure } from "./structure.js";

/** What the rungs of one text share. */
interface Site {
  source: TextSource;
  tokens: TokenIndex | undefined;
  lineGaps: LineGaps | undefined;
  indexes: Releasable[];
}

/** Makes a rung for one text. */
type Step = (site: Site, level: number) => Rung;

/** The rungs for one text, strongest first. */
export interface Rungs {
  hard: Rung | undefined;
  soft: Rung[];
  /** The weakest level that does not cut inside a word. */
  wordLevel: number;
  indexes: Releasable[];
}

function scanning(scanner: Scanner): Step {
  return (site, level) => new ScannerRung(level, site.source, scanner);
}

function lineEnds(kind: LineKind): Step {
  return (site, level) => {
    if (site.lineGaps === undefined) {
      site.lineGaps = new LineGaps(site.source);
      site.indexes.push(site.lineGaps);
    }
    return new LineRung(level, site.source, site.lineGaps, kind);
  };
}

const tokenBoundaries: Step = (site, level) =>
  new TokenRung(level, site.source, site.tokens as TokenIndex);

const WORD_STEPS = [scanning(words), scanning(spacelessWords)];
const FALLBACK_STEPS = [scanning(sentences), ...WORD_STEPS];

const BUILT_IN = new Map<Separator, Step[]>([
  [
    PROSE,
    [
      lineEnds("paragraph"),
      lineEnds("closing"),
      scanning(sentences),
      lineEnds("unwrapped"),
      lineEnds("any"),
      scanning(clauses),
      ...WORD_STEPS,
    ],
  ],
  [PARAGRAPHS, [lineEnds("paragraph")]],
  [SENTENCES, [scanning(sentences)]],
  [LINES, [lineEnds("any")]],
  [WORDS, WORD_STEPS],
]);

function tie(steps: Step[]): Step {
  if (steps.length === 1) return steps[0];
  return (site, level) => new TiedRung(steps.map((step) => step(site, level)));
}

function matching({ pattern, keep }: CheckedSeparator, trimsBlanks: boolean): Step {
  let step: Step;
  if (typeof pattern === "string" && isPlainLiteral(pattern)) {
    step = (site, level) => new LiteralRung(level, site.source, pattern, sideOf(keep, pattern));
  } else {
    const compiled = compilePattern(pattern, trimsBlanks);
    step = (site, level) => {
      const rung = new PatternRung(level, site.source, compiled, keep);
      site.indexes.push(rung);
      return rung;
    };
  }
  const isTrimmed = trimsBlanks && typeof pattern === "string" && pattern.trim() === "";
  if (keep !== false || isTrimmed) return step;
  return (site, level) => new RunRung(step(site, level), site.source, trimsBlanks);
}

function builtIn({ keep }: CheckedSeparator, steps: Step[], trimsBlanks: boolean): Step[] {
  if (trimsBlanks) return steps;
  const side = keep === "end" ? "end" : "start";
  return steps.map((step) => (site, level) => new GapRung(step(site, level), site.source, side));
}

/** Separators and fallbacks in order of strength, compiled once for any number of texts. */
export class Ladder {
  private readonly hard: Step[] = [];
  /** These keep words whole, or were asked for. */
  private readonly upper: Step[] = [];
  /** These cut inside words. */
  private readonly lower: Step[] = [];

  constructor(separators: CheckedSeparator[], allowFallback: boolean, trimsBlanks: boolean) {
    const ties: Step[][] = [];
    let tiedLevel = NaN;
    for (const separator of [...separators].sort((first, second) => second.level - first.level)) {
      const steps = BUILT_IN.get(separator.given);
      if (steps !== undefined) {
        ties.push(...builtIn(separator, steps, trimsBlanks).map((step) => [step]));
        tiedLevel = NaN;
      } else if (separator.pattern === "") {
        continue;
      } else if (separator.hard) {
        this.hard.push(matching(separator, trimsBlanks));
      } else {
        if (separator.level !== tiedLevel) ties.push([]);
        ties[ties.length - 1].push(matching(separator, trimsBlanks));
        tiedLevel = separator.level;
      }
    }
    this.upper.push(...ties.map(tie));

    const has = (marker: Separator): boolean => separators.some(({ given }) => given === marker);
    // With "" alone the caller wants plain windows, which no sentence or word may move.
    const wantsWindows = separators.length === 1 && this.upper.length + this.hard.length === 0;
    if (has(TOKENS)) this.lower.push(tokenBoundaries);
    else if (wantsWindows && !allowFallback) this.lower.push(scanning(graphemes));
    if (!allowFallback) return;
    if (!wantsWindows && !has(PROSE) && !has(WORDS)) {
      const fallback = { given: "", pattern: "", level: 0, keep: true, hard: false };
      this.upper.push(...builtIn(fallback, FALLBACK_STEPS, trimsBlanks));
    }
    this.lower.push(scanning(graphemes), scanning(codePoints));
  }

  /** From the top: a parser's incisions, separators, its weak incisions, and the last resorts. */
  rungsFor(source: TextSource, structure?: Structure, tokens?: TokenIndex): Rungs {
    const site: Site = { source, tokens, lineGaps: undefined, indexes: [] };
    const hard = this.hard.map((step) => step(site, HARD));
    let soft = this.upper.map((step, index) => step(site, WEAK_LEVEL + this.upper.length - index));
    let lower = this.lower;
    if (structure !== undefined) {
      hard.push(new ListRung(HARD, structure.hard));
      if (structure.spans.starts.length > 0) {
        soft = soft.map((rung) => new ShieldedRung(rung, structure.spans));
        lower = [...this.upper, ...lower];
      }
      soft.unshift(new ListRung(Number.MAX_VALUE, structure.strong));
      soft.push(new ListRung(WEAK_LEVEL + 1, structure.weak));
    }
    lower.forEach((step, index) => soft.push(step(site, WEAK_LEVEL - 1 - index)));
    return {
      hard: hard.length > 1 ? new TiedRung(hard) : hard[0],
      soft,
      wordLevel: this.upper.length > 0 ? WEAK_LEVEL + 1 : WEAK_LEVEL - 1,
      indexes: site.indexes,
    };
  }
}
