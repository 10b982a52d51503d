import { getSystemErrorMap } from "node:util";

const PROGRESS_EVERY_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

/**
 * Writes control characters and Unicode line separators as JSON escapes, so that a terminal does
 * not act on them.
 */
export function escapeControls(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u2027\u202a-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code?.startsWith("ERR_PARSE_ARGS")) return `${error.message.split(/\.\s/)[0]}; see --help`;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? error.message;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Standard error: problems always, progress and a summary only on a terminal. */
export class Terminal {
  removedLines = 0;
  private readonly start = performance.now();
  private lastProgress = this.start;
  private chunks = 0;
  private oversized = 0;

  /**
   * `showsProgress` is false if the chunks go to the same terminal, where a progress line would
   * garble them.
   */
  constructor(private readonly showsProgress: boolean) {}

  say(message: string): void {
    this.print(`segment-text: ${escapeControls(message)}\n`);
  }

  countChunk(source: string, isOversized: boolean): void {
    this.chunks++;
    if (isOversized) this.oversized++;
    if (!this.showsProgress || !process.stderr.isTTY) return;
    if (performance.now() - this.lastProgress < PROGRESS_EVERY_MILLISECONDS) return;
    this.lastProgress = performance.now();
    const line = `${counted(this.chunks, "chunk")}, now in ${escapeControls(source)}`;
    this.print(line.slice(0, (process.stderr.columns || 80) - 1));
  }

  summarize(split: number, failed: number): void {
    if (!process.stderr.isTTY) return;
    const seconds = ((performance.now() - this.start) / 1000).toFixed(1);
    const parts = [
      `${counted(this.chunks, "chunk")} from ${counted(split, "file")} in ${seconds} s`,
    ];
    if (this.oversized > 0) parts.push(`${this.oversized} oversized`);
    if (this.removedLines > 0) parts.push(`${counted(this.removedLines, "running line")} removed`);
    if (failed > 0) parts.push(`${counted(failed, "file")} failed`);
    this.print(`${parts.join(", ")}\n`);
  }

  clear(): void {
    this.print("");
  }

  private print(text: string): void {
    process.stderr.write((process.stderr.isTTY && this.showsProgress ? CLEAR_LINE : "") + text);
  }
}
