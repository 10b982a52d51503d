import { randomUUID } from "node:crypto";
import {
  createWriteStream,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  chmodSync,
} from "node:fs";
import type { Stats } from "node:fs";
import { dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { sourceOf, statOf } from "./input.js";

const BATCH_LENGTH = 65_536;

/** Writing failed, so no other input is worth reading. */
export class OutputError extends Error {}

function refuseInputs(target: Stats | undefined, files: string[]): void {
  if (target === undefined || !target.isFile()) return;
  for (const file of files) {
    let input: Stats;
    try {
      input = statOf(file);
    } catch {
      continue;
    }
    if (input.dev === target.dev && input.ino === target.ino) {
      throw new Error(`would overwrite the input ${sourceOf(file)}`);
    }
  }
}

/**
 * The file that already exists at the output's path, if any. Without a path, that is standard
 * output.
 */
export function statOfOutput(path: string | undefined): Stats | undefined {
  return path === undefined ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
}

/** Standard output, or a file that is put in place only once it is complete. */
export class Output {
  readonly replacesFile: boolean;
  private readonly stream: Writable;
  private readonly move: { from: string; to: string } | undefined;
  private batch = "";
  private isFlushPlanned = false;
  private written: Promise<void> = Promise.resolve();
  private failure: Error | undefined;

  constructor(path: string | undefined, files: string[]) {
    const existing = statOfOutput(path);
    refuseInputs(existing, files);
    this.replacesFile = path !== undefined && existing?.isFile() === true;
    if (path === undefined) {
      this.stream = process.stdout;
    } else if (existing !== undefined && !existing.isFile()) {
      this.stream = createWriteStream(path, { fd: openSync(path, "w") });
    } else {
      const to = existing === undefined ? path : realpathSync(path);
      const from = join(dirname(to), `.segment-text-${randomUUID()}`);
      this.stream = createWriteStream(from, { fd: openSync(from, "wx") });
      if (existing !== undefined) chmodSync(from, existing.mode);
      this.move = { from, to };
      process.once("exit", () => rmSync(from, { force: true }));
    }
    this.stream.on("error", (error) => (this.failure ??= error));
  }

  /** Waits while the reader is behind. A short batch goes out as soon as the splitter pauses. */
  async write(text: string): Promise<void> {
    this.batch += text;
    if (this.batch.length >= BATCH_LENGTH) this.flush();
    else if (!this.isFlushPlanned) {
      this.isFlushPlanned = true;
      setImmediate(() => {
        this.isFlushPlanned = false;
        this.flush();
      });
    }
    await this.settle();
  }

  async close(isKept: boolean): Promise<void> {
    this.flush();
    await this.settle();
    if (this.stream === process.stdout) return;
    await finished(this.stream.end());
    if (isKept && this.move !== undefined) renameSync(this.move.from, this.move.to);
  }

  private flush(): void {
    const { batch } = this;
    if (batch === "" || this.failure !== undefined) return;
    this.batch = "";
    this.written = new Promise((resolve) => {
      this.stream.write(batch, (error) => {
        this.failure ??= error ?? undefined;
        resolve();
      });
    });
  }

  private async settle(): Promise<void> {
    await this.written;
    if (this.failure !== undefined)
      throw new OutputError(this.failure.message, { cause: this.failure });
  }
}
