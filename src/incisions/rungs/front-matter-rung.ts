import { HARD } from "../../core/sequence.js";
import type { Cut } from "../../core/sequence.js";
import { dropFront, indexAbove } from "../../core/sorted.js";
import { BYTE_ORDER_MARK, matchEnd } from "../../text/characters.js";
import { FENCE_LINE, fenceAfter } from "../../text/fences.js";
import { LONGEST_FRONT_MATTER, frontMatterEnd } from "../../text/front-matter.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";
import type { Releasable } from "./rung.js";

const STEP = 4096;
const FENCE_OR_DELIMITER = new RegExp(
  String.raw`${FENCE_LINE.source}|(?:^|(?<=[\f\ufeff]))(?:---|\+\+\+)`,
  "gm",
);
const BLANK_LINES = /(?:[ \t]{0,8}(?:\r\n?|\n)){0,8}/y;

/** Hard cuts that leave out each block of front matter. One that a fence shows as an example stays. */
export class FrontMatterRung extends Rung implements Releasable {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private searched = 0;
  private openFence: string[] | undefined = undefined;

  constructor(private readonly source: TextSource) {
    super(HARD);
  }

  /** The first hard cut in a window is always the one that is taken, so this gives the first too. */
  last(from: number, to: number): Cut | undefined {
    return this.first(from, to);
  }

  first(from: number, to: number): Cut | undefined {
    this.extendTo(to);
    const index = indexAbove(this.ends, from);
    const end = this.starts[index];
    return end <= to ? { end, next: this.ends[index], level: HARD } : undefined;
  }

  release(position: number): void {
    this.extendTo(position);
    dropFront(indexAbove(this.ends, position - 1), this.starts, this.ends);
  }

  private extendTo(to: number): void {
    for (const last = this.source.clamp(to); this.searched <= last;) this.searchStep();
  }

  private searchStep(): void {
    const { source, searched } = this;
    source.spend(STEP);
    // One character before the step shows whether the step starts a line.
    const offset = Math.max(0, searched - 1);
    const view = source.slice(offset, source.clamp(searched + 2 * STEP + LONGEST_FRONT_MATTER));
    const pattern = FENCE_OR_DELIMITER;
    this.searched += STEP;
    pattern.lastIndex = searched - offset;
    for (let line = pattern.exec(view); line !== null; line = pattern.exec(view)) {
      const start = offset + line.index;
      if (start >= this.searched) break;
      if (line[1] !== undefined) {
        this.openFence = fenceAfter(line, this.openFence);
      } else if (this.openFence === undefined) {
        const isFirst = start === 0 || (start === 1 && view.charCodeAt(0) === BYTE_ORDER_MARK);
        const end = frontMatterEnd(view, line.index, isFirst);
        if (end < 0) continue;
        pattern.lastIndex = matchEnd(BLANK_LINES, view, end);
        this.starts.push(isFirst ? 0 : start);
        this.ends.push(offset + pattern.lastIndex);
        this.searched = Math.max(this.searched, offset + pattern.lastIndex);
      }
    }
  }
}
