import { LINE_FEED } from "./characters.js";
import type { TextSource } from "./source.js";

function countFeeds(text: string): number {
  let count = 0;
  for (let index = text.indexOf("\n"); index >= 0; index = text.indexOf("\n", index)) {
    do {
      count++;
      index++;
    } while (index < text.length && text.charCodeAt(index) === LINE_FEED);
  }
  return count;
}

/** Line numbers for positions that lie close to the one asked for before. */
export class LineCounter {
  private position = 0;
  private line = 1;
  /** The text before this position is known to hold no carriage return. */
  private returnFreeUntil = 0;

  constructor(private readonly source: TextSource) {}

  lineAt(position: number): number {
    if (position > this.position) this.line += this.breaksBetween(this.position, position);
    else if (position < this.position) this.line -= this.breaksBetween(position, this.position);
    this.position = position;
    return this.line;
  }

  private breaksBetween(start: number, end: number): number {
    const { source } = this;
    const text = source.slice(start, end);
    let count = countFeeds(text);
    if (end <= this.returnFreeUntil) return count;
    if (start <= this.returnFreeUntil) {
      const index = source.text.indexOf("\r", this.returnFreeUntil - source.base);
      this.returnFreeUntil = index < 0 ? source.end : source.base + index;
    }
    for (let index = text.indexOf("\r"); index >= 0; index = text.indexOf("\r", index + 1)) {
      if (source.code(start + index + 1) !== LINE_FEED) count++;
    }
    return count;
  }
}
