/** How long work goes on before the event loop gets a turn. */
const SLICE_IN_MILLISECONDS = 8;

/** How much work, in characters, is done between two looks at the clock. */
export const WORK_PER_LOOK = 16_384;

/** What planning a chunk, writing a Document or reading an item costs at the least. */
export const WORK_PER_CHUNK = 256;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    // Browsers slow down chained timers, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Keeps long work from stalling the event loop, and stops it on a signal. */
export class Pacer {
  private work = 0;
  private sliceStart = performance.now();

  constructor(private readonly signal?: AbortSignal) {
    this.check();
  }

  check(): void {
    this.signal?.throwIfAborted();
  }

  /** Counts `work`, and says whether it is time to `pause`. */
  isDue(work: number): boolean {
    this.work += work;
    if (this.work < WORK_PER_LOOK) return false;
    this.work = 0;
    this.check();
    return performance.now() - this.sliceStart >= SLICE_IN_MILLISECONDS;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.sliceStart = performance.now();
    this.check();
  }

  /** Waits for `promise`, but no longer than the signal allows. */
  async wait<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    if (signal === undefined) return promise;
    let onAbort = (): void => undefined;
    const aborted = new Promise<void>((resolve) => (onAbort = resolve));
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    try {
      await Promise.race([promise, aborted]);
    } finally {
      signal.removeEventListener("abort", onAbort);
    }
    this.check();
    return promise;
  }
}
