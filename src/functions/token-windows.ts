import { IncisionList } from "../core/incision-list.js";
import { Planner } from "../core/planner.js";
import { ANY_LEVEL, HARD, cutAt, justAbove } from "../core/sequence.js";
import type { Budget, Cut, Incisions } from "../core/sequence.js";
import { dropFront, indexAbove } from "../core/sorted.js";
import type { TokenRuns } from "./token-runs.js";

const INSIDE_CHARACTER = 0;
const BETWEEN_TOKENS = 1;
const BETWEEN_PARAGRAPHS = 2;

export interface Window {
  start: number;
  end: number;
  oversized: boolean;
}

/** Every position between two tokens is an incision; only the stronger and weaker are stored. */
export class TokenIncisions implements Incisions {
  isFinished = false;
  private readonly paragraphs = new IncisionList();
  private readonly insides: number[] = [];

  constructor(readonly runs: TokenRuns) {}

  markParagraph(position: number): void {
    this.paragraphs.add(position, BETWEEN_PARAGRAPHS);
  }

  markInsideCharacter(position: number): void {
    this.insides.push(position);
  }

  release(position: number): void {
    this.runs.release(position);
    this.paragraphs.release(position);
    dropFront(indexAbove(this.insides, position - 1), this.insides);
  }

  begin(): number {
    return 0;
  }

  endsAt(position: number): boolean {
    return this.isFinished && position >= this.runs.length;
  }

  lastStrongest(from: number, to: number, floor: number): Cut | undefined {
    if (this.endsAt(to)) return cutAt(this.runs.length, HARD);
    const paragraph = this.paragraphs.lastStrongest(from, to, floor);
    if (paragraph !== undefined || floor > BETWEEN_TOKENS) return paragraph;
    let position = to;
    while (position > from && this.isInside(position)) position--;
    if (position > from) return cutAt(position, BETWEEN_TOKENS);
    return to > from && floor <= INSIDE_CHARACTER ? cutAt(to, INSIDE_CHARACTER) : undefined;
  }

  /** Overlap is a number of tokens, wherever paragraphs end. */
  firstStrongest(from: number, to: number): Cut | undefined {
    return this.nearest(from, to, BETWEEN_TOKENS);
  }

  nearest(from: number, to: number, floor: number): Cut | undefined {
    let position = from + 1;
    if (floor > BETWEEN_TOKENS)
      position = this.paragraphs.nearest(from, to, floor)?.end ?? this.runs.length;
    else if (floor > INSIDE_CHARACTER) while (position <= to && this.isInside(position)) position++;
    if (position > to) return undefined;
    if (position >= this.runs.length)
      return this.isFinished ? cutAt(this.runs.length, HARD) : undefined;
    const level = this.isInside(position) ? INSIDE_CHARACTER : BETWEEN_TOKENS;
    return this.paragraphs.nearest(position - 1, position, floor) ?? cutAt(position, level);
  }

  overlapFloor(): number {
    return ANY_LEVEL;
  }

  outerFloor(level: number): number {
    return justAbove(level);
  }

  private isInside(position: number): boolean {
    return (
      this.insides.length > 0 && this.insides[indexAbove(this.insides, position) - 1] === position
    );
  }
}

/** The windows of some tokens. Each step of `feed` adds a few more of them. */
export function* windowsOf(
  incisions: TokenIncisions,
  feed: Iterator<void>,
  budget: Budget,
): Generator<Window> {
  const { runs } = incisions;
  const planner = new Planner(incisions, runs, { ...budget, mayRepeatWholeChunk: true });
  for (;;) {
    while (!incisions.isFinished && !runs.covers(planner.position, budget.size)) {
      incisions.isFinished = feed.next().done === true;
    }
    const piece = planner.next();
    if (piece === undefined) return;
    const [start, end] = runs.offsetsOf(piece.start, piece.end);
    incisions.release(planner.anchor);
    yield { start, end, oversized: piece.size > budget.size };
  }
}
